/// The eigenproblem of a square matrix in max-plus or min-plus algebra.
///
/// Entry (i, j) is the edge from i to j, so (A x)[i] is the best of A[i][j] + x[j] over all j. Read
/// as a timetable, event i happens at least A[i][j] after event j of the round before.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstddef>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/analysis/critical.hpp"
#include "meancycle/analysis/detail/paths_to.hpp"
#include "meancycle/analysis/policy.hpp"

namespace meancycle {

/// A dense matrix as a graph, in which `std::nullopt` is no entry. Throws `error` unless square.
template <edge_weight W>
[[nodiscard]] digraph<W> matrix_graph(const std::vector<std::vector<std::optional<W>>>& rows) {
  std::vector<edge<W>> entries;
  detail::check_size(rows.size(), "vertices");
  for (vertex_id i = 0; i < rows.size(); ++i) {
    if (rows[i].size() != rows.size()) {
      throw error("the matrix is not square: it has " + std::to_string(rows.size()) +
                  " rows, and row " + std::to_string(i) + " has " + std::to_string(rows[i].size()) +
                  " entries");
    }
    for (vertex_id j = 0; j < rows.size(); ++j) {
      if (rows[i][j]) entries.push_back({i, j, *rows[i][j]});
    }
  }
  return digraph<W>(rows.size(), entries);
}

/// In a floating matrix, no entry is -infinity for a maximum and +infinity for a minimum.
template <edge_weight W>
[[nodiscard]] digraph<W> matrix_graph(const std::vector<std::vector<W>>& rows) {
  std::vector<std::vector<std::optional<W>>> entries;
  entries.reserve(rows.size());
  for (const auto& row : rows) entries.emplace_back(row.begin(), row.end());
  return meancycle::matrix_graph(entries);
}

/// An empty number stands for the algebra's zero: -infinity, or +infinity for a minimum.
template <edge_weight W>
class max_plus_spectrum {
  using I = detail::exact_t<W>;

 public:
  /// Exact for floating entries too, which count at their binary values.
  using number = fraction<I>;

  /// `goal` is `max_mean`, or `min_mean` for min-plus. It keeps no reference to the matrix.
  /// Throws what `solve` throws, and `error` if it is cancelled.
  template <weighted_graph G>
  requires std::is_same_v<weight_t<G>, W>
  explicit max_plus_spectrum(const G& matrix, objective goal = objective::max_mean,
                             const options& settings = {}) {
    if (detail::is_ratio(goal)) {
      throw unsupported_problem("a matrix has no times: ask for max_mean or min_mean");
    }
    critical_ = meancycle::find_critical_graph(matrix, goal, settings);
    if (critical_.status != status::cancelled) {
      const auto& best = proof().best();
      plan_ = detail::policy_of(
          proof().problem(), best.status, best.cycle, [&]() -> auto& { return best; }, settings);
    }
    if (critical_.status == status::cancelled || plan_.status == status::cancelled) {
      throw error("the search for the eigenvalue was cancelled");
    }
  }

  /// The greatest eigenvalue, or the least for a minimum. An irreducible matrix has no other.
  [[nodiscard]] std::optional<number> eigenvalue() const {
    if (critical_.status != status::optimal) return std::nullopt;
    return critical_.value;
  }

  /// Entry i is the limit of (A^k x)[i] / k, for any finite x.
  [[nodiscard]] std::vector<std::optional<number>> cycle_times() const {
    std::vector<std::optional<number>> times(plan_.size());
    for (std::size_t i = 0; i < times.size(); ++i) times[i] = plan_.gain(i);
    return times;
  }

  /// That of the critical graph, and 1 if there is none. For an irreducible matrix it is the least
  /// c with A^(k + c) = c * eigenvalue + A^k for all large k.
  [[nodiscard]] big_int cyclicity() const {
    big_int multiple = 1;
    for (const critical_component& part : critical_.components) {
      multiple *= part.cyclicity / detail::common_divisor(multiple, big_int(part.cyclicity));
    }
    return multiple;
  }

  /// The size of a basis for `eigenvalue()`: one vector for each critical component.
  [[nodiscard]] std::size_t eigenvector_count() const { return critical_.components.size(); }

  /// The best walks to the lowest vertex of critical component k, at which it is 0. A basis can
  /// have n^2 entries, so each vector is made when asked for, in O(n + m log n).
  /// Of `settings` it uses only `on_progress`. Throws `std::out_of_range` unless
  /// k < eigenvector_count(), and `error` if it is cancelled.
  [[nodiscard]] std::vector<std::optional<number>> eigenvector(std::size_t k,
                                                               const options& settings = {}) const {
    const vertex_id root = critical_.components.at(k).vertices.front();
    std::vector<std::optional<number>> walks(plan_.size());
    try {
      detail::monitor watch(settings);
      watch.enter("eigenvector");
      detail::with_slacks(proof().problem(), proof().best().gain, proof().best().potential,
                          [&](const auto& slack) { walk_to(root, slack, watch, walks); });
    } catch (const detail::cancellation&) {
      throw error("the search for the eigenvector was cancelled");
    }
    return walks;
  }

 private:
  [[nodiscard]] const detail::proved_graph<W>& proof() const {
    return *detail::critical_access::proof(critical_);
  }

  template <class Value>
  void walk_to(vertex_id root, const detail::slack_function<Value, W>& slack,
               detail::monitor& watch, std::vector<std::optional<number>>& walks) const {
    const auto paths = paths_to(proof().problem(), slack, {&root, 1}, watch);
    for (vertex_id v = 0; v < walks.size(); ++v) {
      if (!paths[v].reached()) continue;
      const Value best(Value(slack.potential[v] - slack.potential[root]) - paths[v].distance);
      walks[v] = critical_.potentials.unit() * detail::convert<I>(best);
      watch.scanned(256);  // Reducing a fraction can take as long as that many edges.
    }
  }

  critical_graph<W> critical_;
  policy<W> plan_;
};

template <weighted_graph G, class... Rest>
max_plus_spectrum(const G&, Rest...) -> max_plus_spectrum<weight_t<G>>;
template <weighted_graph G>
max_plus_spectrum(const G&, objective, const options&) -> max_plus_spectrum<weight_t<G>>;

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"
