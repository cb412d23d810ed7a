/// Checks a result against its graph, in exact arithmetic and without any of the solvers' code.
///
/// The cycle shows that the mean can be reached. The potentials show that it cannot be beaten:
/// summed around any cycle they cancel, which leaves  weight <= bound * time.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/edge_inequality.hpp"
#include "meancycle/core/detail/exact_sum.hpp"
#include "meancycle/core/graph.hpp"
#include "meancycle/core/result.hpp"

namespace meancycle {

struct verdict {
  std::string fault{};            ///< Empty if the result is right.
  std::optional<edge_id> edge{};  ///< The input position of the edge at fault, if one is.

  explicit operator bool() const { return fault.empty(); }
};

namespace detail {

template <weighted_graph G>
class verifier {
  using W = weight_t<G>;
  using I = exact_t<W>;

 public:
  verifier(const G& graph, const result<W>& claim)
      : graph_(graph),
        claim_(claim),
        vertices_(static_cast<std::size_t>(graph.vertex_count())),
        minimise_(minimises(claim.objective)) {}

  verdict run() {
    switch (claim_.status) {
      case status::optimal:
        check_optimum();
        break;
      case status::acyclic:
        check_levels();
        break;
      case status::unbounded:
        check_unbounded();
        break;
      default:
        fail("the solve was stopped before it had a proof");
    }
    return std::move(verdict_);
  }

 private:
  using sum = std::conditional_t<floating<W>, exact_sum, I>;

  void fail(const char* fault) {
    if (verdict_) verdict_.fault = fault;
  }
  void fail(edge_id position, const char* fault) {
    if (verdict_) verdict_ = {"edge " + std::to_string(position) + " " + fault, position};
  }

  /// Visits the edges that exist, with the time that the objective gives them.
  template <class Visit>
  void for_each_real_edge(Visit visit) {
    for_each_edge(graph_, [&](listed_edge<W> next) {
      if (!is_ratio(claim_.objective)) next.time = W(1);
      bool valid = next.to < vertices_;
      if constexpr (!std::is_unsigned_v<W>) valid = valid && !(next.time < W(0));
      if constexpr (floating<W>) {
        if (std::isinf(next.weight) && (next.weight > 0) == minimise_) return;
        valid = valid && std::isfinite(next.weight) && std::isfinite(next.time);
      }
      valid ? visit(next) : fail(next.position, "is not valid input");
    });
  }

  /// Checks that the claim's cycle is one, adds it up, and calls `also` on every edge.
  template <class Visit>
  void check_cycle(Visit also) {
    const std::size_t length = claim_.edges.size();
    if (length == 0 || claim_.vertices.size() != length) {
      return fail("the cycle is empty, or has not one vertex for each edge");
    }
    buffer<std::uint32_t> step_from(vertices_, 0);  // Counted from 1.
    for (std::size_t i = 0; i < length; ++i) {
      const vertex_id u = claim_.vertices[i];
      if (u >= vertices_ || step_from[u] != 0) {
        return fail("the cycle repeats a vertex or has one that is not in the graph");
      }
      step_from[u] = static_cast<std::uint32_t>(i + 1);
    }
    sum weight{};
    sum time{};
    if constexpr (!floating<W>) weight = time = I(0);
    std::size_t steps_found = 0;
    for_each_real_edge([&](const listed_edge<W>& next) {
      also(next);
      const std::size_t step = step_from[next.from];
      if (step == 0 || claim_.edges[step - 1] != next.position) return;
      if (next.to != claim_.vertices[step % length]) {
        fail(next.position, "does not lead to the cycle's next vertex");
      }
      ++steps_found;
      add(weight, next.weight);
      add(time, next.time);
      if constexpr (floating<W>) largest_ = std::max(largest_, std::abs(double{next.weight}));
    });
    if (steps_found != length) fail("an edge of the cycle does not leave the vertex listed for it");
    weight_ = total(weight);
    time_ = total(time);
  }

  static void add(sum& so_far, const W& term) {
    if constexpr (floating<W>) {
      so_far.add(term);
    } else {
      so_far = I(so_far + I(term));
    }
  }
  static fraction<I> total(const sum& so_far) {
    if constexpr (floating<W>) {
      return so_far.value();
    } else {
      return so_far;
    }
  }
  static fraction<I> exactly(const mean_t<W>& value) {
    if constexpr (floating<W>) {
      return exact_value(value);
    } else {
      return value;
    }
  }

  void check_optimum() {
    if (claim_.potentials.size() != vertices_) return fail("there is not one potential a vertex");
    if constexpr (floating<W>) {
      if (!std::isfinite(claim_.lower) || !std::isfinite(claim_.upper)) {
        return fail("a bound is not finite");
      }
    }
    const edge_inequality<W> rule(exactly(minimise_ ? claim_.lower : claim_.upper),
                                  claim_.potentials, minimise_);
    // Edges wait in a short queue while their targets' potentials are fetched.
    std::array<std::optional<listed_edge<W>>, 32> waiting;
    std::size_t seen = 0;
    const auto admit = [&](const std::optional<listed_edge<W>>& next) {
      auto& oldest = waiting[seen++ % waiting.size()];
      if (oldest && !rule.holds(oldest->from, oldest->to, oldest->weight, oldest->time)) {
        fail(oldest->position, "violates the potentials");
      }
      oldest = next;
    };
    check_cycle([&](const listed_edge<W>& next) {
      rule.expect(next.to);
      admit(next);
    });
    for (std::size_t i = 0; i < waiting.size(); ++i) admit(std::nullopt);
    if (!verdict_) return;
    if (time_ == 0) return fail("the cycle takes no time");
    check_mean(weight_ / time_);
  }

  void check_mean(const fraction<I>& mean) {
    if (static_cast<mean_t<W>>(mean) != claim_.mean) return fail("the mean is not the cycle's");
    if (mean < exactly(claim_.lower) || exactly(claim_.upper) < mean) {
      return fail("the bounds do not enclose the cycle's mean");
    }
    if (!bounds_are_tight()) fail("the bounds are too far apart to show that the cycle is optimal");
  }

  /// Floating bounds may differ by 1e-12 of the cycle's largest weight, per mean time of its edges.
  [[nodiscard]] bool bounds_are_tight() const {
    if constexpr (floating<W>) {
      const fraction<> gap = exactly(claim_.upper) - exactly(claim_.lower);
      // Where the mean is subnormal, doubles cannot lie closer than a few of their least steps.
      if (gap <= exact_value(2 * std::numeric_limits<double>::denorm_min())) return true;
      return gap * time_ * 1'000'000'000'000 <= exact_value(largest_) * claim_.edges.size();
    } else {
      return claim_.lower == claim_.upper;
    }
  }

  void check_unbounded() {
    check_cycle([](const listed_edge<W>& /*next*/) {});
    if (time_ != 0) fail("the cycle takes time, so it is not unbounded");
    if (minimise_ ? weight_ >= 0 : weight_ <= 0) fail("the cycle's weight does not win");
  }

  void check_levels() {
    if (claim_.levels.size() != vertices_) return fail("there is not one level a vertex");
    if (!claim_.edges.empty()) return fail("an acyclic result holds a cycle");
    const bool has_potentials = claim_.potentials.size() == vertices_;
    const edge_inequality<W> rule(0, claim_.potentials, minimise_);
    for_each_real_edge([&](const listed_edge<W>& next) {
      const auto from = claim_.levels[next.from];
      const auto to = claim_.levels[next.to];
      if (to < from) return;
      if (to > from || next.time != W(0) || !has_potentials ||
          !rule.holds(next.from, next.to, next.weight, next.time)) {
        fail(next.position, "does not lead to a lower level");
      }
    });
  }

  const G& graph_;
  const result<W>& claim_;
  std::size_t vertices_;
  bool minimise_;
  fraction<I> weight_;
  fraction<I> time_;
  double largest_ = 0;  // Of the cycle's floating weights.
  verdict verdict_;
};

}  // namespace detail

/// Whether `claim` is the right answer to its objective on this graph. O(n + m).
template <weighted_graph G>
[[nodiscard]] verdict verify(const G& graph, const result<weight_t<G>>& claim) {
  return detail::verifier<G>(graph, claim).run();
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"
