#include "paper/trace_views.hpp"

#include <algorithm>
#include <cstddef>
#include <nlohmann/json.hpp>
#include <ostream>

#include "meancycle/io/text.hpp"

namespace meancycle::cli {
namespace {

using io::dot_string;
using io::terminal_text;

std::size_t characters_in(const std::string& utf8) {
  return static_cast<std::size_t>(
      std::count_if(utf8.begin(), utf8.end(), [](char byte) { return (byte & 0xc0) != 0x80; }));
}

std::vector<std::string> cells_of(const trace& steps, vertex_id v) {
  std::vector<std::string> row{terminal_text(steps.names[v])};
  for (const trace::iteration& step : steps.iterations) {
    row.push_back(step.values[v].empty() ? "none" : step.values[v]);
    if (step.policy[v] == trace::no_edge) continue;
    row.back() += " via " + terminal_text(steps.names[steps.edges[step.policy[v]].to]);
  }
  return row;
}

void print_cycles(std::ostream& out, const trace& steps, std::size_t t) {
  if (steps.iterations[t].cycles.empty()) out << "t=" << t << "  no cycle\n";
  for (const trace::cycle& cycle : steps.iterations[t].cycles) {
    out << "t=" << t << "  mean " << cycle.mean << "  "
        << terminal_text(steps.names[steps.edges[cycle.edges.front()].from]);
    for (const edge_id e : cycle.edges)
      out << " -> " << terminal_text(steps.names[steps.edges[e].to]);
    out << '\n';
  }
}

void print_iteration(std::ostream& out, const trace& steps, std::size_t t) {
  const trace::iteration& step = steps.iterations[t];
  std::vector<bool> on_cycle(steps.edges.size());
  for (const trace::cycle& cycle : step.cycles) {
    for (const edge_id e : cycle.edges) on_cycle[e] = true;
  }
  const auto node = [&](vertex_id v) { return 't' + std::to_string(t) + 'v' + std::to_string(v); };
  out << "  subgraph cluster_" << t << " {\n    label=\"t=" << t << "\";\n";
  for (vertex_id v = 0; v < steps.names.size(); ++v) {
    const std::string value = step.values[v].empty() ? "none" : step.values[v];
    out << "    " << node(v) << " [label=" << dot_string(steps.names[v] + ": " + value) << "];\n";
  }
  for (edge_id e = 0; e < steps.edges.size(); ++e) {
    const trace::arc& arc = steps.edges[e];
    out << "    " << node(arc.from) << " -> " << node(arc.to)
        << " [label=" << dot_string(' ' + arc.weight);
    if (step.policy[arc.from] == e) {
      out << ", penwidth=2, color=" << (on_cycle[e] ? "firebrick" : "black");
    }
    out << "];\n";
  }
  out << "  }\n";
}

}  // namespace

void print_trace_table(std::ostream& out, const trace& steps) {
  std::vector<std::vector<std::string>> rows{{"vertex"}};
  for (std::size_t t = 0; t < steps.iterations.size(); ++t)
    rows[0].push_back("t=" + std::to_string(t));
  for (vertex_id v = 0; v < steps.names.size(); ++v) rows.push_back(cells_of(steps, v));
  std::vector<std::size_t> widths(rows[0].size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], characters_in(row[i]));
  }
  for (const auto& row : rows) {
    for (std::size_t i = 0; i + 1 < row.size(); ++i) {
      out << row[i] << std::string(widths[i] - characters_in(row[i]) + 2, ' ');
    }
    out << row.back() << '\n';
  }
  if (steps.iterations.size() > 1) out << "\ncycles of each policy\n";
  for (std::size_t t = 1; t < steps.iterations.size(); ++t) print_cycles(out, steps, t);
}

void print_trace_json(std::ostream& out, const trace& steps) {
  using json = nlohmann::ordered_json;
  const auto text_of = [](const json& value) {
    constexpr bool only_ascii = true;
    return value.dump(-1, ' ', only_ascii);
  };
  out << R"({"vertices":)" << text_of(steps.names) << R"(,"iterations":[)";
  for (std::size_t t = 0; t < steps.iterations.size(); ++t) {
    const trace::iteration& step = steps.iterations[t];
    json object{{"step", t}};
    for (const char* const list : {"values", "edges", "next", "cycles"})
      object[list] = json::array();
    for (vertex_id v = 0; v < steps.names.size(); ++v) {
      const edge_id chosen = step.policy[v];
      object["values"].push_back(step.values[v].empty() ? json() : json(step.values[v]));
      object["edges"].push_back(chosen == trace::no_edge ? json() : json(chosen));
      object["next"].push_back(
          chosen == trace::no_edge ? json() : json(steps.names[steps.edges[chosen].to]));
    }
    for (const trace::cycle& cycle : step.cycles) {
      json names = json::array();
      for (const edge_id e : cycle.edges) names.push_back(steps.names[steps.edges[e].from]);
      object["cycles"].push_back({{"mean", cycle.mean}, {"cycle", names}, {"edges", cycle.edges}});
    }
    out << (t == 0 ? "" : ",") << text_of(object);
  }
  out << "]}\n";
}

void print_trace_dot(std::ostream& out, const trace& steps) {
  out << "digraph trace {\n  graph [fontname=Helvetica, color=gray];\n"
         "  node [fontname=Helvetica];\n  edge [fontname=Helvetica, color=gray];\n";
  for (std::size_t t = 0; t < steps.iterations.size(); ++t) print_iteration(out, steps, t);
  out << "}\n";
}

}  // namespace meancycle::cli
