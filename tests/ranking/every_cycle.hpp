/// Checks `best_cycles` against a list of every cycle.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "meancycle/ranking/best_cycles.hpp"
#include "meancycle/ranking/verify.hpp"
#include "support/catch.hpp"
#include "support/enumeration.hpp"

template <class W>
class every_cycle {
  using exact = decltype(mc::to_fraction(W()));

  /// Whether the ratio is infinite, and if not the ratio, negated for a minimum.
  using merit = std::pair<bool, exact>;

 public:
  every_cycle(const small_graph<W>& graph, mc::objective goal)
      : graph_(graph), built_(graph.build()), goal_(goal), sign_(mc::minimises(goal) ? -1 : 1) {
    for_each_cycle(graph, [&](const std::vector<mc::edge_id>& edges) {
      if (const auto own = merit_of(edges)) cycles_.push_back({*own, edges});
    });
    std::sort(cycles_.begin(), cycles_.end(),
              [](const cycle& a, const cycle& b) { return b.worth < a.worth; });
  }

  /// A bound is some cycle's value, so that ties with it are common.
  mc::ranking_options<W> random_request(random_source& random) const {
    mc::ranking_options<W> asked{.count = random.below(random.below(2) == 0 ? 5 : 30)};
    if (random.below(4) == 0) asked.count.reset();
    if (random.below(3) == 0) asked.through = static_cast<mc::vertex_id>(random.below(graph_.n));
    if (random.below(3) == 0) asked.max_length = random.below(graph_.n + 1);
    if (random.below(3) == 0 && !cycles_.empty()) {
      const exact& ratio = cycles_[random.below(cycles_.size())].worth.second;
      asked.bound = static_cast<mc::mean_t<W>>(ratio * sign_);
    }
    return asked;
  }

  /// `verify` shows that the cycles are distinct and as asked, so their values settle the rest.
  void check(const mc::ranking_options<W>& asked) const {
    INFO(graph_.describe() << " under " << name_of(goal_) << ", count " << text(asked.count)
                           << ", through " << text(asked.through) << ", max_length "
                           << text(asked.max_length) << ", bound " << text(asked.bound));
    const mc::cycle_ranking<W> found = mc::best_cycles(built_, goal_, asked);
    REQUIRE(found.proved);
    REQUIRE(mc::verify(built_, found, asked).fault == no_fault);
    std::vector<merit> expected;
    for (const cycle& next : cycles_) {
      if (expected.size() != asked.count && is_wanted(next, asked)) expected.push_back(next.worth);
    }
    std::vector<merit> listed;
    for (const auto& next : found.cycles) listed.push_back(merit_of(next.edges).value());
    REQUIRE(listed.size() == expected.size());
    REQUIRE((listed == expected));
  }

 private:
  struct cycle {
    merit worth;
    std::vector<mc::edge_id> edges;
  };

  template <class T>
  static std::string text(const std::optional<T>& value) {
    return value ? Catch::Detail::stringify(*value) : "none";
  }

  [[nodiscard]] std::optional<merit> merit_of(const std::vector<mc::edge_id>& edges) const {
    exact reward;
    exact time;
    for (const mc::edge_id e : edges) {
      reward += mc::to_fraction(graph_.edges[e].weight) * sign_;
      time += mc::to_fraction(mc::is_ratio(goal_) ? graph_.edges[e].time : W(1));
    }
    if (time != 0) return merit(false, reward / time);
    return reward > 0 ? std::optional(merit(true, 0)) : std::nullopt;
  }

  [[nodiscard]] bool is_wanted(const cycle& next, const mc::ranking_options<W>& asked) const {
    const auto passes = [&](mc::edge_id e) { return graph_.edges[e].from == asked.through; };
    if (asked.through && std::none_of(next.edges.begin(), next.edges.end(), passes)) return false;
    if (next.edges.size() > asked.max_length.value_or(graph_.n)) return false;
    if (!asked.bound || next.worth.first) return true;
    if constexpr (std::is_floating_point_v<W>) {
      return next.worth.second >= mc::to_fraction(*asked.bound) * sign_;
    } else {
      return next.worth.second >= *asked.bound * sign_;
    }
  }

  const small_graph<W>& graph_;
  mc::digraph<W> built_;
  mc::objective goal_;
  int sign_;
  std::vector<cycle> cycles_;
};

template <class W>
void check_rankings(const small_graph<W>& graph, random_source& random, int requests) {
  const every_cycle<W> all(graph, all_objectives[random.below(4)]);
  for (int k = 0; k < requests; ++k) all.check(all.random_request(random));
}
