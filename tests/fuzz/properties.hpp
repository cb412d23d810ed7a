/// What must hold for any bytes at all. The fuzzers search for a breach, and a test replays them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <variant>

#include "meancycle/io/read.hpp"
#include "meancycle/io/write.hpp"

namespace fuzz {

namespace io = meancycle::io;

inline std::map<std::string, io::file_format> formats() {
  return {{"automatic", io::file_format::automatic},
          {"dimacs", io::file_format::dimacs},
          {"matrix_market", io::file_format::matrix_market},
          {"plain", io::file_format::plain},
          {"csv", io::file_format::csv},
          {"matrix", io::file_format::matrix},
          {"lgf", io::file_format::lgf},
          {"konect", io::file_format::konect},
          {"teg", io::file_format::teg},
          {"dot", io::file_format::dot},
          {"graphml", io::file_format::graphml},
          {"json", io::file_format::node_link}};
}

inline void require(bool holds, const char* property) {
  if (!holds) throw std::logic_error(property);
}

inline bool is_printable(std::string_view text) { return io::terminal_text(text) == text; }

/// The graph as text, or nothing if the file is refused.
inline std::string read_and_check(std::string_view text, const io::read_options& options,
                                  io::detail::format_reader read_document) {
  io::graph_file file;
  try {
    std::istringstream in{std::string(text)};
    file = io::detail::read_any(io::detail::bytes_of(in), text.size(), "f", options, read_document);
  } catch (const io::read_error& fault) {
    require(is_printable(fault.what()), "a message is one line of printable UTF-8");
    require(fault.line() >= 1 && fault.line() <= text.size() + 1, "a message has a line");
    return "";
  }
  require(file.vertex_count <= 4 * text.size() + 65536, "the graph is linear in the file");
  for (const std::string& note : file.notes) require(is_printable(note), "a note is printable");
  require(is_printable(file.description), "the description is printable");
  std::ostringstream out;
  out << file.vertex_count << ' ' << file.weight_scale << ' ' << file.time_scale << '\n';
  std::visit(
      [&](const auto& edges) {
        std::set<meancycle::vertex_id> touched;
        for (std::size_t k = 0; k < edges.size(); ++k) {
          touched.insert({edges[k].from, edges[k].to});
          require(file.lines[k] >= 1 && file.lines[k] <= text.size(), "an edge has a line");
          if constexpr (requires { edges[k].time; }) require(edges[k].time >= 0, "times are valid");
        }
        std::set<std::string> names;
        for (const meancycle::vertex_id vertex : touched) {
          require(vertex < file.vertex_count, "endpoints are in range");
          const std::string name = file.names[vertex];
          require(!name.empty() && io::detail::to_utf8(name) == name, "names are UTF-8");
          require(names.insert(name).second, "names are distinct");
          out << io::json_string(name);
        }
        io::write_csv(out, edges);
      },
      file.edges);
  return out.str();
}

/// A first byte that can start no UTF-8 text is no part of the file, but chooses flags.
inline io::read_options take_options(std::string_view& text, io::file_format format) {
  io::read_options options{.format = format};
  if (text.empty() || (text.front() & 0xC0) != 0x80) return options;
  const auto bits = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  if ((bits & 1U) != 0) options.decimal = (bits & 2U) != 0 ? ',' : '.';
  if ((bits & 4U) != 0) options.comments = (bits & 2U) != 0;
  if ((bits & 8U) != 0) options.columns = {"3", "1", "2"};
  if ((bits & 16U) != 0) options.columns = {"u", "v", "w", "t"};
  if ((bits & 32U) != 0) options.delimiter = (bits & 2U) != 0 ? '\t' : ' ';
  if ((bits & 7U) == 2) options.product = true;
  if ((bits & 31U) == 24) options = {.format = format, .absent = {"0", "nan"}};
  return options;
}

/// Throws if reading the bytes as `format` breaks a property.
inline void check_reader(std::string_view text, io::file_format format,
                         io::detail::format_reader read_document = io::detail::refuse_document) {
  const io::read_options options = take_options(text, format);
  const std::string graph = read_and_check(text, options, read_document);
  if (read_document != io::detail::refuse_document) return;
  // A blank line after each line keeps the fast path out, and must change nothing else.
  if (!io::detail::is_ascii(text) ||
      text.find_first_of(std::string_view("\"\0", 2)) != std::string_view::npos)
    return;
  std::string spaced;
  for (const char c : text) spaced.append(c == '\n' ? 2 : 1, c);
  require(read_and_check(spaced, options, read_document) == graph,
          "the fast path reads what the parser reads");
}

}  // namespace fuzz
