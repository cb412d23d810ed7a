/// Checks a policy against its graph, in exact arithmetic and without solving.
///
/// No edge leads to a better gain or beats a bias, so no cycle within reach beats a gain. The
/// chosen edges keep the gain and meet the bias, so the cycle that they end in has that gain.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/edge_inequality.hpp"
#include "meancycle/analysis/detail/edge_screen.hpp"
#include "meancycle/analysis/policy.hpp"
#include "meancycle/analysis/verify.hpp"
#include "meancycle/core/detail/edge_checks.hpp"
#include "meancycle/solvers/detail/policy_cycles.hpp"

namespace meancycle {
namespace detail {

template <weighted_graph G>
class policy_verifier {
  using W = weight_t<G>;
  using I = exact_t<W>;

 public:
  policy_verifier(const G& graph, const policy<W>& claim)
      : graph_(graph),
        claim_(claim),
        table_(policy_access::table(claim)),
        vertices_(static_cast<std::size_t>(graph.vertex_count())),
        sign_(minimises(claim.objective) ? -1 : 1) {}

  verdict run() {
    check_gains();
    if (!verdict_) return verdict_;
    chosen_.resize(vertices_);
    for_each_edge(graph_, [&](listed_edge<W> next) {
      if (!is_ratio(claim_.objective)) next.time = W(1);
      if (verdict_) check_edge(next);
    });
    if (verdict_) check_cycles();
    return verdict_;
  }

 private:
  struct choice {
    bool seen = false;
    W weight{};
    W time{};
  };

  void fail(std::string fault) {
    if (verdict_) verdict_.fault = std::move(fault);
  }
  void fail(const listed_edge<W>& culprit, const char* fault) {
    verdict_ = {"edge " + std::to_string(culprit.position) + " " + fault, culprit.position};
  }

  /// After this, ranks can stand for gains.
  void check_gains() {
    if (claim_.status == status::cancelled) return fail("the search was stopped before its end");
    if (claim_.size() != vertices_) return fail("the policy has not one entry a vertex");
    if (table_.bias.unit() * sign_ <= 0) return fail("the biases are for another objective");
    for (std::uint32_t rank = 0; rank < table_.gains.size(); ++rank) {
      if (rank > 1 && table_.gain_of(rank) * sign_ <= table_.gain_of(rank - 1) * sign_) {
        return fail("the gains are out of order");
      }
      rules_.emplace_back(table_.gain_of(rank), table_.bias_unit_of(rank), sign_ < 0);
    }
    std::uint32_t best = no_gain;
    for (const std::uint32_t rank : table_.rank) best = std::max(best, rank);
    const status bounded = best == no_gain ? status::acyclic : status::optimal;
    if (claim_.status != (best == unbounded_gain ? status::unbounded : bounded)) {
      fail("the status does not agree with the gains");
    }
  }

  void check_edge(const listed_edge<W>& next) {
    const edge_kind kind = kind_of(next, vertices_, sign_ < 0);
    if (kind == edge_kind::absent) return;
    if (kind == edge_kind::invalid) return fail(next, "is not valid input");
    const std::uint32_t rank = table_.rank[next.from];
    if (table_.rank[next.to] > rank) return fail(next, "leads to a better gain");
    if (table_.rank[next.to] < rank) return;
    if (rank == no_gain) {
      const auto from = table_.levels[next.from];
      const auto to = table_.levels[next.to];
      if (to > from || (to == from && (next.time != W(0) || advantage(next) > I(0)))) {
        fail(next, "may lie on a cycle that has been given no gain");
      }
      return;
    }
    const I ahead = rank == unbounded_gain ? I(0) : advantage(next);
    if (ahead > I(0)) return fail(next, "beats the bias of its start");
    if (table_.edge[next.from] != next.position) return;
    if (table_.next[next.from] != next.to) return fail(next, "does not lead to the next vertex");
    if (ahead != I(0)) return fail(next, "is chosen but falls short of the bias of its start");
    chosen_[next.from] = {true, next.weight, next.time};
  }

  /// Above zero if weight - gain * time + bias(to) is better than bias(from).
  [[nodiscard]] I advantage(const listed_edge<W>& next) const {
    const I steps(table_.bias.multiple(next.to) - table_.bias.multiple(next.from));
    return rules_[table_.rank[next.from]].left_side(next.weight, next.time, steps);
  }

  void check_cycles() {
    for (vertex_id v = 0; v < vertices_; ++v) {
      if (table_.rank[v] != no_gain && !chosen_[v].seen) {
        return fail("vertex " + std::to_string(v) + " has no chosen edge that keeps its gain");
      }
    }
    buffer<vertex_id> walker;
    for_each_policy_cycle(
        static_cast<vertex_id>(vertices_),
        [&](vertex_id v) { return table_.rank[v] == no_gain ? none : table_.next[v]; }, walker,
        [&](vertex_id lowest) { check_cycle(lowest); });
  }

  void check_cycle(vertex_id start) {
    const bool unbounded = table_.rank[start] == unbounded_gain;
    fraction<I> weight;
    bool takes_time = false;
    vertex_id v = start;
    do {
      takes_time = takes_time || chosen_[v].time != W(0);
      if (unbounded) weight = weight + exact_value(chosen_[v].weight);
      v = table_.next[v];
    } while (v != start);
    if (unbounded ? takes_time || weight * sign_ <= 0 : !takes_time) {
      fail("the chosen cycle through vertex " + std::to_string(start) + " does not have its gain");
    }
  }

  const G& graph_;
  const policy<W>& claim_;
  const policy_table<I>& table_;
  std::size_t vertices_;
  int sign_;
  std::vector<edge_inequality<W>> rules_;  // For each rank.
  std::vector<choice> chosen_;
  verdict verdict_;
};

}  // namespace detail

/// What a policy says of one vertex that reaches a cycle.
template <edge_weight W>
struct policy_choice {
  edge_id edge = 0;  ///< An input position.
  vertex_id next = 0;
  std::optional<fraction<detail::exact_t<W>>> gain{};  ///< Empty if it is unbounded.
  fraction<detail::exact_t<W>> bias{};
};

/// A policy from plain numbers, such as stored ones, for `verify` to check. A vertex with no choice
/// is claimed to reach no cycle that counts. The proof of that is found by solving the graph among
/// those vertices; the rest takes O(m + n log n). Throws `error` unless there is one entry a
/// vertex.
template <weighted_graph G>
[[nodiscard]] policy<weight_t<G>> make_policy(
    const G& graph, objective goal,
    const std::vector<std::optional<policy_choice<weight_t<G>>>>& choices) {
  using W = weight_t<G>;
  using I = detail::exact_t<W>;
  const auto& own = detail::compact(graph);
  if (choices.size() != own.vertex_count()) {
    throw error("there are " + std::to_string(choices.size()) + " choices for " +
                std::to_string(own.vertex_count()) + " vertices");
  }
  std::vector<timed_edge<W>> without_gain;
  detail::for_each_edge(own, [&](const detail::listed_edge<W>& next) {
    if (choices[next.from] || choices[next.to] || !detail::is_present(next.weight)) return;
    without_gain.push_back({next.from, static_cast<vertex_id>(next.to), next.weight, next.time});
  });
  const result<W> rest = meancycle::solve(digraph<W>(choices.size(), without_gain), goal);

  policy<W> claim;
  claim.objective = goal;
  auto& table = detail::policy_access::table(claim);
  table.reset(choices.size());
  table.levels = rest.levels;
  table.levels.resize(choices.size());
  table.gain_unit = minimises(goal) ? -1 : 1;
  auto& gains = table.gains;
  for (const auto& choice : choices) {
    if (choice && choice->gain) gains.push_back(*choice->gain * table.gain_unit);
  }
  std::sort(gains.begin() + 1, gains.end());
  gains.erase(std::unique(gains.begin() + 1, gains.end()), gains.end());
  if (gains.size() > 1) claim.status = status::optimal;

  std::vector<fraction<I>> biases(choices.size());
  I common(1);  // A multiple of their denominators.
  for (vertex_id v = 0; v < choices.size(); ++v) {
    if (!choices[v]) {
      if (!rest.potentials.empty()) biases[v] = rest.potentials[v];
    } else if (!choices[v]->gain) {
      table.rank[v] = detail::unbounded_gain;
      claim.status = status::unbounded;
    } else {
      const auto found =
          std::lower_bound(gains.begin() + 1, gains.end(), *choices[v]->gain * table.gain_unit);
      table.rank[v] = static_cast<std::uint32_t>(found - gains.begin());
      biases[v] = choices[v]->bias * found->denominator();
    }
    if (choices[v]) table.choose(v, choices[v]->edge, choices[v]->next);
    common = I(common * (biases[v] * common).denominator());
  }
  detail::set_unit(table.bias, table.gain_unit / common);
  for (vertex_id v = 0; v < choices.size(); ++v) {
    detail::set_multiple(table.bias, v, (biases[v] / table.bias.unit()).numerator());
  }
  return claim;
}

/// Whether every gain, bias and edge of `claim` is right for this graph. O(n + m).
template <weighted_graph G>
[[nodiscard]] verdict verify(const G& graph, const policy<weight_t<G>>& claim) {
  detail::require_ieee_rules<weight_t<G>>();
  return detail::policy_verifier<G>(graph, claim).run();
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"
