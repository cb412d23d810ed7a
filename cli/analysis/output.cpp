#include "analysis/output.hpp"

#include <algorithm>
#include <iostream>

#include "meancycle/io/text.hpp"
#include "units.hpp"

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace meancycle::cli {
namespace {

bool prints_to_terminal() {
#if __has_include(<unistd.h>)
  return isatty(STDOUT_FILENO) != 0;
#else
  return false;
#endif
}

std::size_t width_of(const std::string& utf8) {
  return static_cast<std::size_t>(std::count_if(utf8.begin(), utf8.end(), [](char c) {
    return (static_cast<unsigned char>(c) & 0xC0U) != 0x80;
  }));
}

}  // namespace

void print_table(const table_row& headings, std::size_t rows,
                 const std::function<table_row(std::size_t)>& row_at) {
  constexpr std::size_t most_on_terminal = 40;
  constexpr std::size_t most_measured = 1000;
  constexpr std::size_t widest = 40;
  const std::size_t shown = prints_to_terminal() ? std::min(rows, most_on_terminal) : rows;
  std::vector<std::size_t> widths(headings.size());
  const auto measure = [&](const table_row& cells) {
    for (std::size_t k = 0; k < cells.size(); ++k) {
      widths[k] = std::max(widths[k], std::min(width_of(cells[k]), widest));
    }
  };
  const auto print = [&](const table_row& cells) {
    std::string line;
    for (std::size_t k = 0; k + 1 < cells.size(); ++k) {
      line.append(cells[k]).append(widths[k] + 2 - std::min(widths[k], width_of(cells[k])), ' ');
    }
    std::cout << line << cells.back() << '\n';
  };
  measure(headings);
  for (std::size_t i = 0; i < shown; i += shown / most_measured + 1) measure(row_at(i));
  print(headings);
  for (std::size_t i = 0; i < shown && std::cout; ++i) print(row_at(i));
  if (shown < rows) {
    std::cout << "... and " << grouped(rows - shown) << " more, which a file or a pipe gets\n";
  }
}

std::string shown_name(const io::graph_file& file, vertex_id v) {
  return shown_name(file.names[v]);
}

std::string shown_name(const std::string& name) {
  const bool is_plain = !name.empty() && name != "-" &&
                        name.find_first_of(" \"") == std::string::npos &&
                        io::terminal_text(name) == name;
  return is_plain ? name : io::json_string(name);
}

std::string json_name(const io::graph_file& file, vertex_id v) {
  return io::json_string(file.names[v]);
}

std::string json_fraction(const std::optional<fraction<>>& value, const fraction<>& unit) {
  if (!value) return "null";
  return '"' + (unit == 1 ? *value : *value * unit).to_string() + '"';
}

void begin_json(const io::graph_file& file, status outcome, objective goal) {
  std::cout << R"({"status": ")" << name_of(outcome) << R"(", "objective": ")" << name_of(goal)
            << R"(", "rounded": )" << (file.is_exact() ? "false" : "true");
}

void print_json_array(std::size_t count, const std::function<void(std::size_t)>& print_item) {
  std::cout << '[';
  for (std::size_t i = 0; i < count && std::cout; ++i) {
    if (i != 0) std::cout << ", ";
    print_item(i);
  }
  std::cout << ']';
}

void json_key(std::string_view name) { std::cout << ", \"" << name << "\": "; }

}  // namespace meancycle::cli
