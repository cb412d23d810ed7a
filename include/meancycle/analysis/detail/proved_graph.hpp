/// A copy of a graph with its exact optimum, which the answers that are computed on demand share.
#pragma once

#include <cstddef>
#include <functional>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "meancycle/analysis/detail/exact_optimum.hpp"
#include "meancycle/analysis/detail/margin_search.hpp"

namespace meancycle::detail {

template <class W>
class proved_graph {
  using I = exact_t<W>;

 public:
  proved_graph(digraph<W> graph, objective goal, const options& settings)
      : graph_(std::move(graph)),
        problem_(graph_, goal),
        best_(solve_exactly(problem_, settings)) {}

  [[nodiscard]] const exact_problem<W>& problem() const { return problem_; }
  [[nodiscard]] const exact_optimum<I>& best() const { return best_; }

  // The next two need an optimum, and count in multiples of the potentials' unit.

  [[nodiscard]] std::optional<I> slack(edge_id position) const {
    if (position >= graph_.edge_count()) {
      throw std::out_of_range("there is no edge " + std::to_string(position) + ": the graph has " +
                              std::to_string(graph_.edge_count()) + ", numbered from 0");
    }
    const timed_edge<W> given = graph_.edge_at(position);
    if (!is_present(given.weight)) return std::nullopt;
    const I drop(best_.potential.multiple(given.from) - best_.potential.multiple(given.to));
    return I(drop - excess_over<I, W>(problem_,
                                      best_.gain)({given.to, given.weight, given.time, position}));
  }

  /// Throws `cancellation`.
  [[nodiscard]] std::optional<I> margin(edge_id position, const options& settings) const {
    const std::optional<I> own = slack(position);
    if (!own) return std::nullopt;
    monitor watch(settings);
    watch.enter("margin");
    const std::lock_guard lock(mutex_);
    if (!distance_) prepare_search(watch);
    const timed_edge<W> given = graph_.edge_at(position);
    const std::optional<I> back = distance_(given.to, given.from, watch);
    if (!back) return std::nullopt;
    return I(*own + *back);
  }

 private:
  void prepare_search(monitor& watch) const {
    with_slacks(problem_, best_.gain, best_.potential, [&](const auto& slacks) {
      distance_ = [search = margin_search(problem_, slacks, best_.cycle.vertices, watch)](
                      vertex_id from, vertex_id to, monitor& own) mutable -> std::optional<I> {
        const auto found = search.distance(from, to, own);
        if (!found) return std::nullopt;
        return convert<I>(*found);
      };
    });
  }

  digraph<W> graph_;
  exact_problem<W> problem_;
  exact_optimum<I> best_;
  mutable std::mutex mutex_;
  mutable std::function<std::optional<I>(vertex_id, vertex_id, monitor&)> distance_;
};

}  // namespace meancycle::detail
