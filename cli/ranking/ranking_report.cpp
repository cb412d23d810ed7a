#include "ranking/ranking_report.hpp"

#include <cmath>
#include <cstddef>
#include <iostream>

#include "analysis/output.hpp"
#include "meancycle/io/dot.hpp"
#include "report.hpp"
#include "units.hpp"

namespace meancycle::cli {
namespace {

std::string ranking_title(const ranking_report& report) {
  const bool is_proved = report.stopped_by == ranking_stop::none;
  return counted(report.cycles.size(), "cycle", "cycles") + " by " + describe(report.objective) +
         (report.multiplies ? " (geometric)" : "") +
         (is_proved ? "" : ", not proved to be the best");
}

std::string route_text(const io::graph_file& file, const std::vector<vertex_id>& vertices) {
  constexpr std::size_t longest_in_full = 12;
  constexpr std::size_t shown_at_each_end = 4;
  std::string text;
  for (std::size_t k = 0; k < vertices.size(); ++k) {
    if (vertices.size() > longest_in_full && k == shown_at_each_end) {
      text += "... -> ";
      k = vertices.size() - shown_at_each_end;
    }
    text += shown_name(file, vertices[k]) + " -> ";
  }
  return text + shown_name(file, vertices.front());
}

/// JSON has no infinity.
std::string json_double(std::optional<double> value) {
  return value && std::isfinite(*value) ? shortest_text(*value) : "null";
}

void print_cycle_json(const io::graph_file& file, const cycle_row& row) {
  std::cout << R"({"value": )" << json_double(row.value);
  json_key("exact");
  std::cout << (row.exact ? '"' + *row.exact + '"' : "null");
  json_key("unbounded");
  std::cout << (row.value ? "false" : "true");
  if (row.product) {
    json_key("product");
    std::cout << (std::isnormal(row.product->value) ? json_double(row.product->value) : "null");
    json_key("gains");
    std::cout << (std::is_gt(row.product->against_one) ? "true" : "false");
  }
  json_key("cycle");
  print_json_array(row.vertices.size(),
                   [&](std::size_t k) { std::cout << json_name(file, row.vertices[k]); });
  json_key("edges");
  print_json_array(row.edges.size(), [&](std::size_t k) { std::cout << row.edges[k]; });
  std::cout << '}';
}

}  // namespace

void print_ranking_table(const io::graph_file& file, const ranking_report& report) {
  std::cout << ranking_title(report) << '\n';
  if (report.cycles.empty()) return;
  std::cout << '\n';
  table_row headings{"rank", is_ratio(report.objective) ? "ratio" : "mean", "length", "cycle"};
  if (report.multiplies) headings.insert(headings.begin() + 2, {"product", "gains"});
  print_table(headings, report.cycles.size(), [&](std::size_t k) {
    const cycle_row& row = report.cycles[k];
    const std::string value = row.value ? shortest_text(*row.value) : "unbounded";
    table_row cells{std::to_string(k + 1), row.exact.value_or(value),
                    std::to_string(row.edges.size()), route_text(file, row.vertices)};
    if (row.product) {
      cells.insert(cells.begin() + 2, {shortest_text(row.product->value),
                                       std::is_gt(row.product->against_one) ? "yes" : "no"});
    }
    return cells;
  });
}

void print_ranking_json(const io::graph_file& file, const ranking_report& report) {
  const bool is_proved = report.stopped_by == ranking_stop::none;
  std::cout << R"({"proved": )" << (is_proved ? "true" : "false");
  json_key("stopped_by");
  std::cout << (is_proved ? "null" : '"' + std::string(name_of(report.stopped_by)) + '"');
  json_key("objective");
  std::cout << '"' << name_of(report.objective) << '"';
  json_key("rounded");
  std::cout << (file.is_exact() ? "false" : "true");
  json_key("cycles");
  print_json_array(report.cycles.size(),
                   [&](std::size_t k) { print_cycle_json(file, report.cycles[k]); });
  std::cout << "}\n";
}

void print_ranking_dot(const io::graph_file& file, const ranking_report& report) {
  io::drawing picture = io::drawing_of(file, report.objective);
  picture.title = ranking_title(report) + " (red: the best, blue: the others)";
  std::vector<bool> is_drawn(picture.edges.size());
  for (const cycle_row& row : report.cycles) {
    for (const edge_id e : row.edges) {
      if (is_drawn[e]) continue;
      is_drawn[e] = true;
      (&row == report.cycles.data() ? picture.marked_edges : picture.bold_edges).push_back(e);
      picture.marked_vertices.push_back(picture.edges[e].first);
    }
  }
  io::write_dot(std::cout, picture);
}

}  // namespace meancycle::cli
