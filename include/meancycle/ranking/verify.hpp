/// Checks a list of cycles against its graph, in exact arithmetic and without the search's code.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/exact_weights.hpp"
#include "meancycle/analysis/verify.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/ranking/result.hpp"

namespace meancycle {
namespace detail {

template <class W>
class ranking_verifier {
  using I = exact_t<W>;

 public:
  ranking_verifier(const digraph<W>& graph, const cycle_ranking<W>& claim,
                   const ranking_options<W>& asked)
      : graph_(graph),
        claim_(claim),
        asked_(asked),
        sign_(minimises(claim.objective) ? -1 : 1),
        last_seen_(graph.vertex_count()) {}

  verdict run() {
    if (claim_.proved && claim_.stopped_by != ranking_stop::none) {
      return {"a search that was stopped cannot be proved"};
    }
    if (asked_.count && claim_.cycles.size() > *asked_.count) {
      return {"there are more cycles than were asked for"};
    }
    for (std::size_t k = 0; k < claim_.cycles.size(); ++k) {
      const char* fault = follow(claim_.cycles[k], k + 1);
      if (fault == nullptr) fault = check_value(claim_.cycles[k]);
      if (fault != nullptr) return {"cycle " + std::to_string(k) + " " + fault};
    }
    // Each starts at the same vertex whichever way it was found, so twins have equal lists.
    std::vector<const std::vector<edge_id>*> lists;
    for (const ranked_cycle<W>& cycle : claim_.cycles) lists.push_back(&cycle.edges);
    std::sort(lists.begin(), lists.end(), [](const auto* a, const auto* b) { return *a < *b; });
    const auto same = [](const auto* a, const auto* b) { return *a == *b; };
    if (std::adjacent_find(lists.begin(), lists.end(), same) == lists.end()) return {};
    return {"a cycle is listed twice"};
  }

 private:
  // These two return the fault, or null.

  const char* follow(const ranked_cycle<W>& cycle, std::size_t stamp) {
    const std::size_t length = cycle.edges.size();
    if (length == 0 || cycle.vertices.size() != length) {
      return "is empty, or has not one vertex for each edge";
    }
    if (asked_.max_length && length > *asked_.max_length) return "has too many edges";
    exact_total<W> weight;
    exact_total<W> time;
    for (std::size_t i = 0; i < length; ++i) {
      const char* const unknown = "has an edge that is not in the graph";
      if (cycle.edges[i] >= graph_.edge_count()) return unknown;
      const timed_edge<W> next = graph_.edge_at(cycle.edges[i]);
      if (is_infinite_weight(next.weight)) return unknown;
      if (next.from != cycle.vertices[i] || next.to != cycle.vertices[(i + 1) % length]) {
        return "has an edge that does not join the vertices listed for it";
      }
      if (std::exchange(last_seen_[next.from], stamp) == stamp) return "repeats a vertex";
      weight.add(next.weight);
      time.add(is_ratio(claim_.objective) ? next.time : W(1));
    }
    weight_ = weight.value();
    time_ = time.value();
    const vertex_id start = cycle.vertices.front();
    if (asked_.through) return start == *asked_.through ? nullptr : "does not start at `through`";
    const bool from_lowest =
        start == *std::min_element(cycle.vertices.begin(), cycle.vertices.end());
    return from_lowest ? nullptr : "does not start at its lowest vertex";
  }

  const char* check_value(const ranked_cycle<W>& cycle) {
    const char* const wrong = "does not have the value listed for it";
    if (cycle.unbounded != (time_ == 0)) return wrong;
    if (cycle.unbounded) {
      mean_t<W> listed{};
      if constexpr (floating<W>) listed = sign_ * std::numeric_limits<double>::infinity();
      if (weight_ * sign_ <= 0 || cycle.value != listed) return wrong;
      return previous_ ? "is better than the one before it" : nullptr;
    }
    const fraction<I> ratio = weight_ / time_;
    if (static_cast<mean_t<W>>(ratio) != cycle.value) return wrong;
    if (previous_ && is_better(ratio, *previous_)) return "is better than the one before it";
    previous_ = ratio;
    if (!asked_.bound) return nullptr;
    bool misses = false;
    if constexpr (floating<W>) {
      misses = std::isfinite(*asked_.bound) ? is_better(exact_value(*asked_.bound), ratio)
                                            : !(*asked_.bound * sign_ < 0);
    } else {
      misses = is_better(*asked_.bound, ratio);
    }
    return misses ? "is worse than the bound" : nullptr;
  }

  [[nodiscard]] bool is_better(const fraction<I>& a, const fraction<I>& b) const {
    return sign_ > 0 ? b < a : a < b;
  }

  const digraph<W>& graph_;
  const cycle_ranking<W>& claim_;
  const ranking_options<W>& asked_;
  int sign_;
  std::vector<std::size_t> last_seen_;  // For each vertex, the last cycle that passed it, from 1.
  fraction<I> weight_;
  fraction<I> time_;
  std::optional<fraction<I>> previous_;  // The last finite ratio.
};

}  // namespace detail

/// Whether `claim` lists distinct simple cycles of this graph, with their true values, best first,
/// and as `asked`. That no better cycle is missing has no short proof, and is not checked.
/// O(log n) for each edge listed, and a sort of the list. Throws `invalid_edge` for a bad graph.
template <weighted_graph G>
[[nodiscard]] verdict verify(const G& graph, const cycle_ranking<weight_t<G>>& claim,
                             const ranking_options<weight_t<G>>& asked) {
  return detail::ranking_verifier<weight_t<G>>(detail::compact(graph), claim, asked).run();
}

/// The same without the request. A vertex at which all the cycles start is taken as `through`.
template <weighted_graph G>
[[nodiscard]] verdict verify(const G& graph, const cycle_ranking<weight_t<G>>& claim) {
  ranking_options<weight_t<G>> asked{.count = std::nullopt};
  for (const auto& cycle : claim.cycles) {
    if (cycle.vertices.empty()) break;
    if (cycle.vertices.front() != asked.through.value_or(cycle.vertices.front())) {
      asked.through.reset();
      break;
    }
    asked.through = cycle.vertices.front();
  }
  return meancycle::verify(graph, claim, asked);
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"
