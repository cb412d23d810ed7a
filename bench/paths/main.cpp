/// find_negative_cycle, shortest_paths and schedule beside other searches, on one thread.
///
///     paths_bench [--seed=N] [large] [small] [balanced] [GRAPH...]
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "core/table.hpp"
#include "core/workloads.hpp"
#include "meancycle/paths/reusable.hpp"
#include "meancycle/paths/verify.hpp"
#include "paths/peers.hpp"
#include "paths/timing.hpp"

namespace {

using whole = std::int64_t;
using path_peers::finding;

/// A graph to maximise, whose least period is above 0.
applied::graph as_constraints(const workload& work) {
  applied::graph made{work.vertex_count};
  for (const auto& [from, to, weight, time] : work.edges) {
    made.edges.push_back({from, to, work.minimise ? -weight : weight, work.ratio ? time : 1});
  }
  made.sort_edges();
  const auto least = static_cast<whole>(floor(mc::max_ratio_cycle(made.build())->value));
  for (auto& next : made.edges) next.weight += std::max<whole>(0, 1 - least) * next.time;
  return made;
}

/// The three calls at the least period, and at one that is less by at most 1/1000.
class large_table {
 public:
  large_table() {
    print_head({"Graph", "Call", "Feasible", "ms", "LEMON or Boost", "Goldberg-Radzik", "Tarjan"});
  }

  void add(const std::string& name, const applied::graph& constraints) {
    const mc::fraction<> least = mc::max_ratio_cycle(constraints.build())->value;
    const whole finer =
        (999 + static_cast<whole>(least.denominator())) / static_cast<whole>(least.denominator());
    const whole per_weight = static_cast<whole>(least.denominator()) * finer;
    const whole per_time = static_cast<whole>(least.numerator()) * finer;
    add_at(name, constraints, per_weight, per_time, true);
    add_at(name, constraints, per_weight, per_time - 1, false);
  }

  void finish() const {
    for (const auto& [title, ratios] :
         {std::pair<const char*, const ratio_columns*>("yes", &by_outcome_[1]),
          {"no", &by_outcome_[0]},
          {"both", &all_}}) {
      print_row(joined({"Geometric mean", "", title, ""}, ratios->geometric_means()));
    }
    print_row(joined({"Least", "", "", ""}, all_.least()));
  }

 private:
  static constexpr double peer_seconds = 0.25;

  void add_at(const std::string& name, const applied::graph& constraints, whole per_weight,
              whole per_time, bool is_feasible) {
    path_peers::problem costs{constraints.vertex_count, {}};
    std::vector<mc::edge<whole>> shifted;
    for (const auto& [from, to, weight, time] : constraints.edges) {
      costs.edges.push_back({from, to, per_time * time - per_weight * weight});
      shifted.push_back({from, to, costs.edges.back().cost});
    }
    const mc::digraph graph(constraints.vertex_count, shifted);
    const mc::digraph<whole> timed = constraints.build();
    const std::array peers{
        path_peers::by_lemon(costs, peer_seconds), path_peers::by_boost(costs, peer_seconds),
        path_peers::by_goldberg_radzik(costs), path_peers::by_subtree_disassembly(costs)};
    const auto time_peers = [&](std::uint32_t source, bool expected) {
      std::array<double, 4> seconds{};
      for (std::size_t i = 0; i < peers.size(); ++i) {
        seconds[i] = !peers[i] ? HUGE_VAL : least_seconds([&] {
          insist(peers[i](source) != (expected ? finding::negative_cycle : finding::distances),
                 name + " by peer " + std::to_string(i));
        });
      }
      return seconds;
    };
    const auto add_row = [&](const char* call, const auto& on, const auto& ask,
                             const auto& theirs) {
      insist(static_cast<bool>(mc::verify(on, ask())), name + " by " + call);
      const double ours = least_seconds([&] { static_cast<void>(ask()); });
      const std::vector ratios{std::min(theirs[0], theirs[1]) / ours, theirs[2] / ours,
                               theirs[3] / ours};
      by_outcome_[is_feasible ? 1 : 0].add(ratios);
      print_row(
          joined({name, call, is_feasible ? "yes" : "no", figure(ours * 1e3)}, all_.add(ratios)));
    };
    const auto from_anywhere = time_peers(path_peers::every_vertex, is_feasible);
    add_row(
        "find_negative_cycle", graph, [&] { return mc::find_negative_cycle(graph); },
        from_anywhere);
    const mc::fraction<> period(per_time, per_weight);
    add_row(
        "schedule", timed, [&] { return mc::schedule(timed, period); }, from_anywhere);
    // A vertex of the critical cycle reaches that cycle.
    const mc::vertex_id source = mc::max_ratio_cycle(timed)->vertices.front();
    add_row(
        "shortest_paths", graph, [&] { return mc::shortest_paths(graph, source); },
        time_peers(source, is_feasible));
  }

  ratio_columns all_;
  std::array<ratio_columns, 2> by_outcome_;
};

/// What a compiler writer would write: passes over the edges until nothing changes.
[[gnu::noinline]] bool plain_bellman_ford(const applied::graph& graph, whole period,
                                          std::vector<whole>& start) {
  start.assign(graph.vertex_count, 0);
  for (mc::vertex_id pass = 0; pass <= graph.vertex_count; ++pass) {
    bool changed = false;
    for (const auto& [from, to, weight, time] : graph.edges) {
      if (const whole needed = start[from] + weight - period * time; needed > start[to]) {
        start[to] = needed;
        changed = true;
      }
    }
    if (!changed) return true;
  }
  return false;
}

/// A loop's body: each operation needs two earlier ones, and some feed a later iteration.
applied::graph loop_body(whole n, std::uint64_t seed) {
  applied::maker make(n, seed);
  for (whole v = 1; v < n; ++v) {
    for (int k = 0; k < 2; ++k)
      make.add(v - 1 - make.below(std::min<whole>(v, 12)), v, 1 + make.below(6), 0);
    if (make.one_in(4) || v + 1 == n)
      make.add(v, make.below(v), 1 + make.below(6), 1 + make.below(3));
  }
  make.add(0, 0, 1, 1);
  return make.finish();
}

applied::graph random_constraints(whole n, std::uint64_t seed) {
  applied::maker make(n, seed);
  for (whole e = 0; e < 3 * n; ++e)
    make.add(e % n, make.below(n), 1 + make.below(100), 1 + make.below(3));
  return make.finish();
}

/// The speed-up over the plain search, on a hundred graphs in turn, at the least whole period or
/// the one below it.
double small_speed_up(applied::graph (*make)(whole, std::uint64_t), whole size, std::uint64_t seed,
                      bool is_feasible, double& nanoseconds) {
  constexpr std::size_t count = 100;
  constexpr int laps = 10;
  std::vector<applied::graph> lists;
  std::vector<mc::digraph<whole>> graphs;
  std::vector<whole> periods;
  for (std::size_t i = 0; i < count; ++i) {
    lists.push_back(make(size, seed + i));
    graphs.push_back(lists.back().build());
    periods.push_back(static_cast<whole>(ceil(mc::schedule(graphs.back())->period)) -
                      (is_feasible ? 0 : 1));
  }
  const auto time_of = [&](const auto& works) {
    return least_seconds(
        [&] {
          bool is_right = true;
          for (std::size_t i = 0; i < laps * count; ++i)
            is_right &= works(i % count) == is_feasible;
          insist(is_right, "a small graph");
        },
        9);
  };
  mc::reusable_path_solver<whole> solver;
  std::vector<whole> start;
  const double ours =
      time_of([&](auto i) { return static_cast<bool>(solver.schedule(graphs[i], periods[i])); });
  nanoseconds = ours * 1e9 / (laps * count);
  return time_of([&](auto i) { return plain_bellman_ford(lists[i], periods[i], start); }) / ours;
}

void print_small_table(std::uint64_t seed) {
  print_head({"Family", "Vertices", "ns, feasible", "Feasible", "Infeasible"});
  ratio_columns ratios;
  for (const auto& [name, make] : {std::pair<const char*, decltype(&loop_body)>("loop", loop_body),
                                   {"random", random_constraints},
                                   {"job_shop", applied::job_shop},
                                   {"firings", applied::firings}}) {
    for (const whole size : {20, 60, 200}) {
      double nanoseconds = 0;
      const double infeasible = small_speed_up(make, size, seed, false, nanoseconds);
      const double feasible = small_speed_up(make, size, seed, true, nanoseconds);
      print_row(joined({name, std::to_string(size), figure(nanoseconds)},
                       ratios.add({feasible, infeasible})));
    }
  }
  print_row(joined({"Geometric mean", "", ""}, ratios.geometric_means()));
}

void print_balanced_row(const std::string& name, const applied::graph& constraints) {
  const mc::digraph<whole> graph = constraints.build();
  const double solve = least_seconds([&] { static_cast<void>(mc::max_ratio_cycle(graph)); });
  const double earliest = least_seconds([&] { static_cast<void>(mc::schedule(graph)); });
  mc::schedule_result<whole> plan;
  const double balanced =
      least_seconds([&] { plan = mc::schedule(graph, {}, mc::schedule_kind::balanced); });
  const double check =
      least_seconds([&] { insist(static_cast<bool>(mc::verify(graph, plan)), name); });
  print_row({name, std::to_string(graph.edge_count()), figure(solve * 1e3),
             figure(earliest / solve), figure(balanced * 1e3), figure(balanced / solve),
             figure(check * 1e3)});
}

}  // namespace

int main(int argc, char** argv) {
  request asked(argc, argv);
  std::array wanted{asked.names.erase("large"), asked.names.erase("small"),
                    asked.names.erase("balanced")};
  if (wanted == decltype(wanted){}) wanted.fill(1);
  if (wanted[0] != 0) {
    large_table table;
    for (const recipe& next : users_work(asked.seed)) {
      if (asked.wants(next.name)) table.add(next.name, as_constraints(next.make()));
    }
    table.finish();
  }
  if (wanted[1] != 0) print_small_table(asked.seed);
  if (wanted[2] != 0) {
    if (asked.names.empty()) asked.names = {"b17", "timetable", "timetable_x10"};
    print_head({"Graph", "Edges", "Solve, ms", "Earliest, solves", "Balanced, ms",
                "Balanced, solves", "Its verify, ms"});
    for (const recipe& next : users_work(asked.seed)) {
      if (asked.wants(next.name)) print_balanced_row(next.name, as_constraints(next.make()));
    }
    if (asked.wants("timetable_x10")) {
      print_balanced_row("timetable_x10", applied::timetable(1'200'000, asked.seed));
    }
  }
}
