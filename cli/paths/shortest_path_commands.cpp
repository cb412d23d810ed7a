/// `meancycle find-negative-cycle` and `shortest-paths`.
#include <compare>
#include <cstddef>
#include <functional>
#include <iostream>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "analysis/output.hpp"
#include "meancycle/io/rates.hpp"
#include "meancycle/io/text.hpp"
#include "meancycle/paths/verify.hpp"
#include "paths/commands.hpp"
#include "paths/path_output.hpp"
#include "progress.hpp"
#include "units.hpp"

namespace meancycle::cli {
namespace {

struct route_arguments : path_arguments {
  std::optional<std::string> source;
  std::optional<std::string> target;
};

class route_run {
 public:
  explicit route_run(const route_arguments& arguments)
      : arguments_(arguments),
        file_(read_input(arguments.input)),
        units_(file_, objective::min_mean),
        source_(vertex_named(arguments.source, "--source")),
        target_(vertex_named(arguments.target, "--target")) {}

  int seek_cycle() {
    return with_graph(file_, [this](const auto& graph) {
      const auto found = find_negative_cycle(graph, source_, {.on_progress = activity_.watcher()});
      if (!passes(verify(graph, found))) return exit_unproved;
      found ? print_cycle(as_fraction(found.value), found.vertices, found.edges) : print_no_cycle();
      return exit_answer;
    });
  }

  int seek_paths() {
    return with_graph(file_, [this](const auto& graph) {
      const auto found = shortest_paths(graph, *source_, {.on_progress = activity_.watcher()});
      if (!passes(verify(graph, found))) return exit_unproved;
      if (!found) {
        print_cycle(as_fraction(found.value), found.vertices, found.edges);
        return exit_answer;
      }
      distance_ = [&](vertex_id v) { return as_fraction(found.distance[v]); };
      const bool has_path = target_ && found.distance.contains(*target_);
      print_paths(found.parent, found.tree,
                  has_path ? found.path(*target_) : std::vector<vertex_id>());
      return exit_answer;
    });
  }

 private:
  [[nodiscard]] std::optional<vertex_id> vertex_named(const std::optional<std::string>& name,
                                                      const std::string& flag) const {
    if (!name) return std::nullopt;
    for (vertex_id v = 0; v < file_.vertex_count; ++v) {
      if (file_.names[v] == *name) return v;
    }
    throw error(flag + ": there is no vertex " + io::excerpt(*name));
  }

  bool passes(const verdict& checked) {
    activity_.clear();
    return is_verified(checked);
  }

  void begin_json(feasibility outcome) const {
    begin_path_json(file_, outcome);
    json_key("source");
    std::cout << (source_ ? json_name(file_, *source_) : "null");
  }

  void print_no_cycle() const {
    const std::string verdict =
        source_ ? shown_name(file_, *source_) + " reaches no negative cycle" : "no negative cycle";
    if (arguments_.dot) return print_picture(file_, {verdict});
    if (arguments_.json) {
      begin_json(feasibility::feasible);
      std::cout << R"(, "value": null, "exact": null, "cycle": [], "edges": []})" << '\n';
    } else {
      std::cout << verdict << " (verified)\n";
    }
  }

  void print_cycle(const fraction<>& weight, const std::vector<vertex_id>& vertices,
                   const std::vector<edge_id>& edges) const {
    if (arguments_.input.reading.product &&
        std::is_gteq(io::product_of(file_, edges).against_one)) {
      std::cerr << "meancycle: this cycle's product is not below 1: only the rounding of the "
                   "logarithms makes it negative\n";
    }
    const std::string title =
        "negative cycle of weight " + number_text(units_, weight, units_.weight);
    if (arguments_.dot) return print_picture(file_, {title, false, vertices, edges});
    if (arguments_.json) {
      begin_json(feasibility::infeasible);
      json_key("value");
      std::cout << shortest_text(static_cast<double>(weight * units_.weight));
      json_key("exact");
      std::cout << (units_.exact ? number_json(units_, weight, units_.weight) : "null");
      print_json_route(file_, "cycle", vertices, "edges", edges);
      std::cout << "}\n";
      return;
    }
    std::cout << title << " (verified): " << route_text(file_, vertices, true) << '\n';
    print_cycle_table(file_, edges, false);
  }

  /// `path` leads to the target, and is empty if there is none or it is not reached.
  void print_paths(const std::vector<vertex_id>& parent, const std::vector<edge_id>& tree,
                   const std::vector<vertex_id>& path) const {
    const auto is_reached = [&](vertex_id v) { return v == source_ || parent[v] != no_parent; };
    const auto distance_text = [&](vertex_id v) {
      return is_reached(v) ? number_text(units_, distance_(v), units_.weight) : "";
    };
    std::vector<edge_id> path_edges;
    for (std::size_t i = 1; i < path.size(); ++i) path_edges.push_back(tree[path[i]]);
    const std::string from = "from " + shown_name(file_, *source_);
    if (arguments_.dot) {
      return print_picture(file_,
                           {"distances " + from, false, path.empty() ? std::vector{*source_} : path,
                            path_edges, tree, distance_text});
    }
    if (arguments_.json) {
      begin_json(feasibility::feasible);
      print_json_by_vertex(file_, "distance", [&](vertex_id v) {
        return is_reached(v) ? number_json(units_, distance_(v), units_.weight) : "";
      });
      print_json_by_vertex(file_, "parent", [&](vertex_id v) {
        return parent[v] == no_parent ? "" : json_name(file_, parent[v]);
      });
      if (target_) print_json_route(file_, "path", path, "path_edges", path_edges);
      std::cout << "}\n";
      return;
    }
    std::vector<vertex_id> rows = path;
    for (vertex_id v = 0; !target_ && v < file_.vertex_count; ++v) {
      if (is_reached(v)) rows.push_back(v);
    }
    if (!target_) {
      std::cout << "shortest paths " << from << " reach " << grouped(rows.size()) << " of "
                << counted(file_.vertex_count, "vertex", "vertices") << " (verified)\n\n";
    } else if (path.empty()) {
      std::cout << "no path " << from << " to " << shown_name(file_, *target_) << " (verified)\n";
      return;
    } else {
      std::cout << "shortest path of weight " << distance_text(*target_)
                << " (verified): " << route_text(file_, path, false) << "\n\n";
    }
    print_table({"vertex", "distance", "parent", "edge"}, rows.size(), [&](std::size_t i) {
      const vertex_id v = rows[i];
      return table_row{shown_name(file_, v), distance_text(v),
                       v == source_ ? "-" : shown_name(file_, parent[v]),
                       v == source_ ? "-" : std::to_string(tree[v])};
    });
  }

  const route_arguments& arguments_;
  io::graph_file file_;
  io::file_units units_;
  std::optional<vertex_id> source_;
  std::optional<vertex_id> target_;
  std::function<fraction<>(vertex_id)> distance_;
  progress_line activity_;
};

argument add_vertex_option(command& subcommand, const std::string& flag, const std::string& help,
                           std::optional<std::string>& name) {
  return subcommand.option(flag, "VERTEX", help, [&name](const std::string& text) { name = text; });
}

}  // namespace

void add_negative_cycle_command(command& program) {
  const auto arguments = std::make_shared<route_arguments>();
  command subcommand =
      program.subcommand("find-negative-cycle",
                         "Find a cycle whose total weight is below zero, or prove that none is");
  add_vertex_option(subcommand, "--source", "Only a cycle that this vertex reaches",
                    arguments->source);
  add_path_options(subcommand, *arguments, true);
  subcommand.footer("Times are ignored. The exit status is 0 with a cycle and without.");
  subcommand.action([arguments] { return route_run(*arguments).seek_cycle(); });
}

void add_shortest_paths_command(command& program) {
  const auto arguments = std::make_shared<route_arguments>();
  command subcommand = program.subcommand(
      "shortest-paths",
      "Find the shortest paths from a vertex, or a negative cycle that it reaches");
  add_vertex_option(subcommand, "--source", "Where the paths begin", arguments->source).required();
  add_vertex_option(subcommand, "--target", "Show the path to this vertex", arguments->target);
  add_path_options(subcommand, *arguments, true);
  subcommand.footer("Weights may be negative. Times are ignored.");
  subcommand.action([arguments] { return route_run(*arguments).seek_paths(); });
}

}  // namespace meancycle::cli
