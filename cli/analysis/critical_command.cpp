/// `meancycle critical`.
#include <iostream>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "analysis/analyses.hpp"
#include "analysis/commands.hpp"
#include "analysis/output.hpp"
#include "meancycle/analysis/optimal_cycles.hpp"
#include "meancycle/io/numbers.hpp"
#include "report.hpp"
#include "units.hpp"

namespace meancycle::cli {
namespace {

struct edge_margin {
  edge_id edge;
  std::optional<fraction<>> margin;
};

/// What was asked for beside the critical graph itself.
struct critical_extras {
  std::optional<cycle_list> cycles;
  std::optional<std::vector<edge_margin>> margins;
};

void print_json_names(const io::graph_file& file, const std::vector<vertex_id>& list) {
  print_json_array(list.size(), [&](std::size_t i) { std::cout << json_name(file, list[i]); });
}

void print_json_positions(const std::vector<edge_id>& list) {
  print_json_array(list.size(), [&](std::size_t i) { std::cout << list[i]; });
}

/// Opens an object.
void print_json_subgraph(const io::graph_file& file, const std::vector<vertex_id>& vertices,
                         const std::vector<edge_id>& edges) {
  std::cout << R"({"vertices": )";
  print_json_names(file, vertices);
  json_key("edges");
  print_json_positions(edges);
}

void print_json_component(const io::graph_file& file, const critical_component& part) {
  print_json_subgraph(file, part.vertices, part.edges);
  json_key("cycle");
  print_json_names(file, part.cycle_vertices);
  json_key("cycle_edges");
  print_json_positions(part.cycle_edges);
  json_key("cyclicity");
  std::cout << part.cyclicity << '}';
}

void print_json_cycles(const io::graph_file& file, const cycle_list& listed) {
  json_key("cycles");
  print_json_array(listed.cycles.size(), [&](std::size_t i) {
    print_json_subgraph(file, listed.cycles[i].vertices, listed.cycles[i].edges);
    std::cout << '}';
  });
  json_key("cycles_complete");
  std::cout << (listed.complete ? "true" : "false");
}

template <class W>
void print_as_json(const io::graph_file& file, const time_shift& shift,
                   const critical_graph<W>& found, std::size_t edges,
                   const critical_extras& extras) {
  const io::file_units units(file, found.objective);
  const bool optimal = found.status == status::optimal;
  begin_json(file, found.status, found.objective);
  json_key("mean");
  std::cout << (optimal ? json_fraction(found.value, units.mean) : "null");
  json_key("components");
  print_json_array(found.components.size(),
                   [&](std::size_t i) { print_json_component(file, found.components[i]); });
  if (extras.cycles) print_json_cycles(file, *extras.cycles);
  if (extras.margins) {
    json_key("margins");
    print_json_array(extras.margins->size(), [&](std::size_t i) {
      const auto& [edge, margin] = (*extras.margins)[i];
      std::cout << R"({"edge": )" << edge << R"(, "margin": )"
                << json_fraction(margin, units.weight) << '}';
    });
  }
  json_key("vertices");
  print_json_array(found.potentials.size(), [&](std::size_t v) {
    const auto potential =
        shift.undone(found.potentials[v], found.value, static_cast<vertex_id>(v));
    std::cout << R"({"name": )" << json_name(file, static_cast<vertex_id>(v))
              << R"(, "potential": )" << json_fraction(potential, units.weight) << '}';
  });
  json_key("slack");
  print_json_array(optimal ? edges : 0, [&](std::size_t e) {
    std::cout << json_fraction(found.slack(static_cast<edge_id>(e)), units.weight);
  });
  std::cout << "}\n";
}

std::string cycle_text(const io::graph_file& file, const std::vector<vertex_id>& cycle,
                       std::size_t most_shown = 12) {
  std::string text;
  for (std::size_t i = 0; i < std::min(cycle.size(), most_shown); ++i) {
    text += shown_name(file, cycle[i]) + " -> ";
  }
  return text + (cycle.size() > most_shown ? "... -> " : "") + shown_name(file, cycle.front());
}

/// In full, since two cycles may differ in one edge alone.
void print_cycles(const io::graph_file& file, const cycle_list& listed) {
  std::cout << '\n'
            << counted(listed.cycles.size(), "optimal cycle", "optimal cycles")
            << (listed.complete ? ", and no other:\n" : ", and there are more:\n");
  for (const simple_cycle& each : listed.cycles) {
    std::cout << cycle_text(file, each.vertices, each.vertices.size())
              << (each.edges.size() == 1 ? "  (edge" : "  (edges");
    for (const edge_id e : each.edges) std::cout << ' ' << e;
    std::cout << ")\n";
  }
}

template <class W>
void print_as_text(const io::graph_file& file, const critical_graph<W>& found, std::size_t edges,
                   const critical_extras& extras) {
  const io::file_units units(file, found.objective);
  const bool optimal = found.status == status::optimal;
  const auto& parts = found.components;
  std::cout << describe(found.objective) << ": "
            << (optimal ? units.show(found.value * units.mean) : std::string(name_of(found.status)))
            << '\n';
  if (parts.empty()) return;
  std::cout << '\n';
  print_table({"component", "vertices", "edges", "one cycle"}, parts.size(), [&](std::size_t i) {
    return table_row{std::to_string(i), grouped(parts[i].vertices.size()),
                     grouped(parts[i].edges.size()), cycle_text(file, parts[i].cycle_vertices)};
  });
  if (!optimal) return;
  const auto show = [&](const std::optional<fraction<>>& room) {
    return room ? units.show(*room * units.weight) : "none";
  };
  const auto edge_row = [&](edge_id e, std::string last) {
    const auto ends = std::visit(
        [&](const auto& list) { return std::pair(list[e].from, list[e].to); }, file.edges);
    return table_row{std::to_string(e), shown_name(file, ends.first), shown_name(file, ends.second),
                     show(found.slack(e)), std::move(last)};
  };
  if (extras.cycles) print_cycles(file, *extras.cycles);
  if (const auto& asked = extras.margins) {
    std::cout << '\n';
    print_table({"edge", "from", "to", "slack", "margin"}, asked->size(), [&](std::size_t i) {
      return edge_row((*asked)[i].edge, show((*asked)[i].margin));
    });
  }
  if (extras.cycles || extras.margins) return;

  // Critical edges come first, so that a table which is cut short shows them.
  std::vector<std::pair<edge_id, std::string>> rows;
  std::vector<bool> is_critical(edges);
  for (std::size_t i = 0; i < parts.size(); ++i) {
    for (const edge_id e : parts[i].edges) {
      rows.emplace_back(e, std::to_string(i));
      is_critical[e] = true;
    }
  }
  for (edge_id e = 0; e < edges; ++e) {
    if (!is_critical[e]) rows.emplace_back(e, "-");
  }
  std::cout << '\n';
  print_table({"edge", "from", "to", "slack", "component"}, edges,
              [&](std::size_t i) { return edge_row(rows[i].first, rows[i].second); });
}

struct critical_arguments : analysis_arguments {
  std::size_t cycles = 0;
  std::vector<edge_id> margins;
  bool all_margins = false;
};

/// The edges whose margins are wanted, if any are.
std::optional<std::vector<edge_margin>> asked_margins(const critical_arguments& arguments,
                                                      std::size_t edges) {
  if (!arguments.all_margins && arguments.margins.empty()) return std::nullopt;
  std::vector<edge_margin> asked;
  for (const edge_id e : arguments.margins) {
    if (e >= edges) {
      throw error("--margin: there is no edge " + std::to_string(e) + ": the graph has " +
                  counted(edges, "edge", "edges") + ", numbered from 0");
    }
    if (!arguments.all_margins) asked.push_back({e, {}});
  }
  for (edge_id e = 0; arguments.all_margins && e < edges; ++e) asked.push_back({e, {}});
  return asked;
}

int run_critical(const critical_arguments& arguments) {
  const io::graph_file file = read_input(arguments.input, arguments.flags.ratio);
  const objective goal = arguments.flags.goal();
  if (arguments.dot) {
    print_dot(file, goal, arguments.threads);
    return exit_answer;
  }
  with_analysed_graph(file, goal, [&](const auto& graph, const time_shift& shift) {
    critical_extras extras{{}, asked_margins(arguments, graph.edge_count())};
    progress_line activity;
    const auto found =
        find_critical_graph(graph, goal, watched(activity, file, goal, arguments.threads));
    if (arguments.cycles != 0) {
      activity.show("listing cycles");
      extras.cycles = optimal_cycles(graph, found, arguments.cycles);
    }
    for (std::size_t i = 0; extras.margins && i < extras.margins->size(); ++i) {
      activity.show("margin " + grouped(i + 1) + " of " + grouped(extras.margins->size()));
      auto& [edge, margin] = (*extras.margins)[i];
      margin = found.margin(edge);
    }
    activity.clear();
    if (arguments.json) return print_as_json(file, shift, found, graph.edge_count(), extras);
    print_as_text(file, found, graph.edge_count(), extras);
  });
  return exit_answer;
}

}  // namespace

void add_critical_command(command& program) {
  const auto arguments = std::make_shared<critical_arguments>();
  command subcommand = program.subcommand(
      "critical", "Find all that lies on an optimal cycle, and edges' slacks and margins");
  add_goal_flags(subcommand, arguments->flags);
  add_analysis_options(subcommand, *arguments);
  add_dot_flag(subcommand, arguments->dot);
  subcommand.whole("--cycles", "N", "List up to N distinct optimal cycles", arguments->cycles, 1)
      .excludes("--dot");
  subcommand
      .option("--margin", "EDGE|all",
              "How far this edge's weight can improve before the optimum changes. Edges count from "
              "0, and each takes one shortest-path search",
              [arguments](const std::string& text) {
                if (text == "all") {
                  arguments->all_margins = true;
                } else {
                  arguments->margins.push_back(
                      static_cast<edge_id>(parse_whole(text, 0, max_graph_size)));
                }
              })
      .repeatable()
      .excludes("--dot");
  subcommand.action([arguments] { return run_critical(*arguments); });
}

}  // namespace meancycle::cli
