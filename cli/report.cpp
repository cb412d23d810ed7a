#include "report.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iomanip>
#include <nlohmann/json.hpp>
#include <sstream>

#include "command.hpp"
#include "meancycle/io/text.hpp"
#include "units.hpp"

namespace meancycle::cli {
namespace {

using json = nlohmann::ordered_json;

template <class T>
json or_null(const std::optional<T>& value) {
  return value ? json(*value) : json();
}

std::string value_text(const solve_report& report) {
  if (!report.value) return "none";
  const std::string decimal = shortest_text(*report.value);
  if (report.multiplies) return decimal + " (geometric, in floating point)";
  if (!report.exact) return decimal + " (in floating point)";
  if (report.exact->find('/') == std::string::npos || !std::isnormal(*report.value)) {
    return *report.exact;
  }
  return *report.exact + " (" + decimal + ')';
}

std::string headline(const solve_report& report) {
  switch (report.status) {
    case status::optimal:
      return value_text(report);
    case status::unbounded:
      return "unbounded: this cycle has a total time of 0";
    case status::cancelled:
      if (!report.value) return "unknown: stopped before any cycle was found";
      return "unknown: stopped, and the best so far is " + value_text(report);
    default:
      return is_ratio(report.objective)
                 ? "none: the graph is acyclic, or no cycle has a time above 0"
                 : "none: the graph is acyclic";
  }
}

/// In quotes where the name could be taken for more than one, or for none.
std::string name_text(const std::string& name) {
  const bool is_plain = io::terminal_text(name) == name && name != "..." &&
                        name.find("->") == std::string::npos && !name.starts_with('"') &&
                        !name.starts_with(' ') && !name.ends_with(' ');
  return is_plain ? name : io::json_string(name);
}

std::string proof_text(const solve_report& report) {
  if (!report.fault.empty()) return "FAILED: " + report.fault;
  if (!report.verified) return "none";
  const std::string size = counted(report.vertex_count, "vertex", "vertices") + " and " +
                           counted(report.edge_count, "edge", "edges");
  return "verified on " + size +
         (report.multiplies ? ", for the factors' logarithms as doubles" : "");
}

std::string product_text(const io::cycle_product& product) {
  const std::string size =
      std::isnormal(product.value) ? shortest_text(product.value) : "past the range of a double";
  if (std::is_eq(product.against_one)) return "exactly 1: this loop neither gains nor loses";
  return size + (std::is_gt(product.against_one) ? ", above 1: this loop gains"
                                                 : ", below 1: this loop loses");
}

std::string time_text(const solve_report& report) {
  std::ostringstream text;
  text << std::fixed;
  const char* separator = "";
  for (const auto& [stage, seconds] : report.seconds) {
    text << std::exchange(separator, ", ") << stage << ' '
         << std::setprecision(seconds < 0.01 || seconds >= 1 ? 2 : 0)
         << (seconds < 1 ? seconds * 1000 : seconds) << (seconds < 1 ? " ms" : " s");
  }
  return text.str();
}

}  // namespace

std::string describe_cycle(const std::vector<std::string>& cycle, const std::string& if_shortened) {
  constexpr std::size_t longest_in_full = 12;
  constexpr std::size_t first_shown = 6;
  constexpr std::size_t last_shown = 2;
  const bool shortened = cycle.size() > longest_in_full;
  std::string text;
  for (std::size_t k = 0; k < cycle.size(); ++k) {
    if (shortened && k == first_shown) {
      text += "... -> ";
      k = cycle.size() - last_shown;
    }
    text += name_text(cycle[k]) + " -> ";
  }
  return text + name_text(cycle.front()) + " (" + counted(cycle.size(), "edge", "edges") +
         (shortened ? if_shortened : "") + ')';
}

std::string describe(objective goal) {
  return std::string(minimises(goal) ? "minimum" : "maximum") +
         (is_ratio(goal) ? " ratio" : " mean");
}

int exit_code(const solve_report& report) { return report.verified ? exit_answer : exit_unproved; }

void print_json(std::ostream& out, const solve_report& report) {
  json object;
  object["status"] = name_of(report.status);
  object["value"] = or_null(report.value);
  object["exact"] = or_null(report.exact);
  if (report.multiplies) {
    const auto& product = report.product;
    object["product"] = product && std::isnormal(product->value) ? json(product->value) : json();
    object["gains"] = product ? json(std::is_gt(product->against_one)) : json();
  }
  object["cycle"] = json::array();
  object["edges"] = json::array();
  object["verified"] = report.verified;
  if (!report.fault.empty()) object["fault"] = report.fault;
  if (report.bounds) {
    object["lower"] = report.bounds->first;
    object["upper"] = report.bounds->second;
  }
  object["objective"] = name_of(report.objective);
  object["solver"] = report.solver;
  object["vertex_count"] = report.vertex_count;
  object["edge_count"] = report.edge_count;
  object["iterations"] = report.iterations;
  object["edge_scans"] = report.edge_scans;
  for (const auto& [name, count] : report.counts) object[name] = count;
  for (const auto& [stage, seconds] : report.seconds) object["seconds"][stage] = seconds;
  // Filled last, since an ordered object copies its members as it grows.
  object["cycle"] = report.cycle;
  object["edges"] = report.edges;
  constexpr bool only_ascii = true;  // So no name can hold a character that a terminal acts on.
  out << object.dump(-1, ' ', only_ascii) << '\n';
}

void print_text(std::ostream& out, const solve_report& report) {
  const auto row = [&](const std::string& label, const std::string& text) {
    constexpr std::size_t label_width = 15;
    out << label << std::string(label_width - std::min(label.size(), label_width - 1), ' ') << text
        << '\n';
  };
  row(describe(report.objective), headline(report));
  if (report.bounds) {
    row("bounds",
        shortest_text(report.bounds->first) + " to " + shortest_text(report.bounds->second));
  }
  if (!report.cycle.empty()) row("cycle", describe_cycle(report.cycle, "; --json lists all"));
  if (report.product) row("product", product_text(*report.product));
  row("proof", proof_text(report));
  if (!report.input.empty()) row("input", report.input);
  for (const auto& [name, count] : report.counts) row(name, grouped(count));
  if (!report.seconds.empty()) row("time", time_text(report));
}

}  // namespace meancycle::cli
