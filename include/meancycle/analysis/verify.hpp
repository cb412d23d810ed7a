/// Checks a result against its graph, in exact arithmetic and without any of the solvers' code.
///
/// The cycle shows that the mean can be reached. The potentials show that it cannot be beaten:
/// summed around any cycle they cancel, which leaves  weight <= bound * time.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/edge_inequality.hpp"
#include "meancycle/analysis/detail/edge_screen.hpp"
#include "meancycle/analysis/detail/quick_inequality.hpp"
#include "meancycle/core/detail/edge_checks.hpp"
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
        minimise_(minimises(claim.objective)),
        timed_(is_ratio(claim.objective) && may_have_times(graph)) {}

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
  /// 128 bits hold any cycle of 64-bit numbers.
  using sum = std::conditional_t<floating<W>, exact_sum,
                                 std::conditional_t<builtin_integer<W>, wide_int, I>>;

  static constexpr auto passes_none = [](vertex_id /*from*/) {
    return [](const auto&... /*edge*/) { return false; };
  };

  void fail(const char* fault) {
    if (verdict_) verdict_.fault = fault;
  }
  void fail(edge_id position, const char* fault) {
    if (verdict_) verdict_ = {"edge " + std::to_string(position) + " " + fault, position};
  }

  /// Visits the edges that exist and that `test` does not pass, with the objective's times.
  template <class Test, class Visit>
  void for_each_open_edge(const Test& test, Visit visit) {
    screen_edges(graph_, timed_, test, [&](const listed_edge<W>& next) {
      const edge_kind kind = kind_of(next, vertices_, minimise_);
      if (kind == edge_kind::invalid) fail(next.position, "is not valid input");
      if (kind == edge_kind::real && verdict_) visit(next);
    });
  }

  [[nodiscard]] bool meets(const edge_inequality<W>& rule, const listed_edge<W>& next) const {
    const I steps(claim_.potentials.multiple(next.to) - claim_.potentials.multiple(next.from));
    return rule.left_side(next.weight, next.time, steps) <= I(0);
  }

  void check_potentials(const mean_t<W>& bound) {
    const edge_inequality<W> rule(exactly(bound), claim_.potentials.unit(), minimise_);
    const auto judge = [&](const listed_edge<W>& next) {
      if (!meets(rule, next)) fail(next.position, "violates the potentials");
    };
    const auto screen = [&](const auto& test) { for_each_open_edge(test, judge); };
    const auto& multiples = potentials_access::storage(claim_.potentials).narrow;
    if constexpr (floating<W>) {
      if (!multiples.empty() &&
          with_floating_test(multiples, claim_.potentials.unit(), bound, minimise_, timed_, screen))
        return;
    } else if constexpr (builtin_integer<W>) {
      if (!multiples.empty() && with_whole_test(multiples, rule, range_of(graph_), screen)) return;
    }
    screen(passes_none);
  }

  /// Checks that the claim's cycle is one, and adds it up. The edges must be valid.
  void check_cycle() {
    if (claim_.edges.empty() || claim_.vertices.size() != claim_.edges.size()) {
      return fail("the cycle is empty, or has not one vertex for each edge");
    }
    with_edge_finder(graph_, timed_, [&](const auto& find) { follow_cycle(find); });
  }

  template <class Find>
  void follow_cycle(const Find find) {
    constexpr std::size_t look_ahead = 12;
    const std::span vertices(claim_.vertices);
    const std::span edges(claim_.edges);
    const std::size_t length = edges.size();
    std::vector<bool> seen(vertices_);
    sum weight{};
    sum time{};
    if constexpr (!floating<W>) weight = time = sum(0);
    double largest = 0;
    for (std::size_t i = 0; i < length; ++i) {
      const vertex_id u = vertices[i];
      if (u >= vertices_ || seen[u]) {
        return fail("the cycle repeats a vertex or has one that is not in the graph");
      }
      seen[u] = true;
      const auto out = find(u, edges[i], edges[std::min(i + look_ahead, length - 1)]);
      const char* const astray = "an edge of the cycle does not leave the vertex listed for it";
      if (!out) return fail(astray);
      if constexpr (floating<W>) {
        if (std::isinf(out->weight)) return fail(astray);
        largest = std::max(largest, std::abs(double{out->weight}));
      }
      if (out->to != vertices[i + 1 < length ? i + 1 : 0]) {
        return fail(edges[i], "does not lead to the cycle's next vertex");
      }
      add(weight, out->weight);
      if (timed_) add(time, out->time);
    }
    weight_ = total(weight);
    time_ = timed_ ? total(time) : static_cast<std::int64_t>(length);
    largest_ = largest;
  }

  static void add(sum& so_far, const W& term) {
    if constexpr (floating<W>) {
      so_far.add(term);
    } else {
      so_far = sum(so_far + sum(term));
    }
  }
  static fraction<I> total(const sum& so_far) {
    if constexpr (floating<W>) {
      return so_far.value();
    } else {
      return convert<I>(so_far);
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
    check_potentials(minimise_ ? claim_.lower : claim_.upper);
    if (verdict_) check_cycle();
    if (!verdict_) return;
    if (time_ == 0) return fail("the cycle's total time is 0");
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
    for_each_open_edge(passes_none, [](const listed_edge<W>& /*next*/) {});
    if (verdict_) check_cycle();
    if (time_ != 0) fail("the cycle's total time is not 0, so it is not unbounded");
    if (minimise_ ? weight_ >= 0 : weight_ <= 0)
      fail("the cycle's weight does not make the ratio infinite");
  }

  void check_levels() {
    if (claim_.levels.size() != vertices_) return fail("there is not one level a vertex");
    if (!claim_.edges.empty()) return fail("an acyclic result holds a cycle");
    const bool has_potentials = claim_.potentials.size() == vertices_;
    const edge_inequality<W> rule(0, claim_.potentials.unit(), minimise_);
    const auto descends = [levels = claim_.levels.data()](vertex_id from) {
      return [=](std::size_t to, [[maybe_unused]] const auto& weight, const auto& /*time*/) {
        if constexpr (floating<W>) {
          if (!std::isfinite(weight)) return false;
        }
        return levels[to] < levels[from];
      };
    };
    for_each_open_edge(descends, [&](const listed_edge<W>& next) {
      if (claim_.levels[next.to] > claim_.levels[next.from] || next.time != W(0) ||
          !has_potentials || !meets(rule, next)) {
        fail(next.position, "does not lead to a lower level");
      }
    });
  }

  const G& graph_;
  const result<W>& claim_;
  std::size_t vertices_;
  bool minimise_;
  bool timed_;  // Otherwise every time counts as 1.
  fraction<I> weight_;
  fraction<I> time_;
  double largest_ = 0;  // Of the cycle's floating weights.
  verdict verdict_;
};

}  // namespace detail

/// Whether `claim` is the right answer to its objective on this graph. O(n + m).
template <weighted_graph G>
[[nodiscard]] verdict verify(const G& graph, const result<weight_t<G>>& claim) {
  detail::require_ieee_rules<weight_t<G>>();
  return detail::verifier<G>(graph, claim).run();
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"
