/// The part of `best_cycles` that knows the weight type: it reads the edges, solves pieces of the
/// graph, and turns the list into the caller's numbers.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/analysis/detail/editable_graph.hpp"
#include "meancycle/analysis/detail/exact_optimum.hpp"
#include "meancycle/analysis/detail/exact_problem.hpp"
#include "meancycle/analysis/detail/exact_weights.hpp"
#include "meancycle/ranking/detail/piece_ranking.hpp"
#include "meancycle/ranking/result.hpp"
#include "meancycle/solve.hpp"

namespace meancycle::detail {

template <class W>
class ranking_problem {
  using I = exact_t<W>;

 public:
  /// `watch` counts the solves' work too, and they report its state.
  ranking_problem(const digraph<W>& graph, objective goal, monitor& watch)
      : exact_(graph, goal), watch_(watch), edges_(graph.edge_count()) {
    rows_.edges.reserve(graph.edge_count());
    rows_.starts.reserve(graph.vertex_count() + 1);
    edge_range<W> range;
    for (vertex_id u = 0; u < graph.vertex_count(); ++u) {
      for (std::size_t k = 0, degree = graph.out_degree(u); k < degree; ++k) {
        const auto out = graph.out_edge(u, k);
        refuse_infinite_optimum(out.position, out.weight, goal);
        if (is_infinite_weight(out.weight)) continue;
        edges_.at(out.position) = {u, out.weight, is_ratio(goal) ? out.time : W(1)};
        range.admit(out.position, out.weight, out.time);
        rows_.edges.push_back({u, out.to, out.position});
      }
      rows_.end_row();
    }
    const auto size = [&](const W& weight) { return absolute(exact_.template weight<I>(weight)); };
    largest_ = {std::max({size(range.lowest), size(range.highest), I(1)}),
                std::max(exact_.template time<I>(range.longest), I(1))};
  }

  /// Throws `cancellation` or `list_too_large`, with the cycles so far in place.
  void rank(const ranking_request& request, const std::optional<mean_t<W>>& given,
            std::vector<ranked_cycle<W>>& cycles) const {
    const std::optional<totals<I>> bound = given ? in_units(*given) : std::nullopt;
    if constexpr (std::is_same_v<I, big_int> && has_int128) {
      const std::size_t bits = bits_needed(bound);
      try {
        if (bits <= usable_bits<wide_int>) return rank_in<wide_int>(request, bound, cycles);
        if constexpr (floating<W>) {
          if (bits <= usable_bits<int256>) return rank_in<int256>(request, bound, cycles);
        }
      } catch (const accumulator_too_narrow&) {
        cycles.clear();
      }
    }
    rank_in<I>(request, bound, cycles);
  }

 private:
  struct stored_edge {
    vertex_id from;
    W weight;
    W time;
  };

  template <class Value>
  class numbers_in final : public edge_numbers<Value> {
   public:
    explicit numbers_in(const ranking_problem& problem) : problem_(problem) {}

    [[nodiscard]] totals<Value> of(edge_id position) const override {
      const exact_problem<W>& exact = problem_.exact_;
      const stored_edge& given = problem_.edges_[position];
      const Value weight = exact.template weight<Value>(given.weight);
      return {exact.sign() < 0 ? negated(weight) : weight, exact.template time<Value>(given.time)};
    }
    [[nodiscard]] vertex_id tail(edge_id position) const override {
      return problem_.edges_[position].from;
    }
    [[nodiscard]] totals<Value> largest() const override {
      return {convert<Value>(problem_.largest_.reward), convert<Value>(problem_.largest_.time)};
    }
    [[nodiscard]] std::unique_ptr<piece_solver<I>> solver_for(
        const graph_piece& piece) const override {
      return std::make_unique<shrinking_piece>(problem_, piece);
    }

   private:
    const ranking_problem& problem_;
  };

  struct piece_edges {
    const graph_piece& piece;
    const buffer<stored_edge>& stored;

    [[nodiscard]] std::size_t size() const { return piece.edges.size(); }
    timed_edge<W> operator[](std::size_t e) const {
      const auto [from, to, position] = piece.edges[e];
      return {from, to, stored[position].weight, stored[position].time};
    }
  };

  class shrinking_piece final : public piece_solver<I> {
   public:
    shrinking_piece(const ranking_problem& problem, const graph_piece& piece)
        : problem_(problem),
          graph_(digraph<W>(piece.vertex_count(), piece_edges{piece, problem.edges_})) {}

    void remove(edge_id place) override {
      auto out = graph_[place];
      out.on = false;
      graph_.replace(out);
    }

    piece_optimum<I> solve(bool exactly) override {
      piece_optimum<I> found = problem_.solve(graph_.rows(), exactly);
      for (edge_id& e : found.cycle) e = graph_.name_at(e);
      return found;
    }

   private:
    const ranking_problem& problem_;
    editable_graph<W> graph_;
  };

  /// Empty for a bound that every cycle meets.
  [[nodiscard]] std::optional<totals<I>> in_units(const mean_t<W>& bound) const {
    fraction<I> ratio;
    if constexpr (floating<W>) {
      if (std::isinf(bound)) {
        return bound * exact_.sign() < 0 ? std::nullopt : std::optional(totals<I>{1, 0});
      }
      ratio = exact_value(bound) / exact_.gain_unit();
    } else {
      ratio = bound / exact_.gain_unit();
    }
    return totals<I>{ratio.numerator(), ratio.denominator()};
  }

  /// For a path's cost at any threshold, summed over as many paths as there are vertices.
  [[nodiscard]] std::size_t bits_needed(const std::optional<totals<I>>& bound) const {
    const I n = std::size_t{rows_.vertex_count()} + 1;
    I an_edge = 2 * n * largest_.reward * largest_.time;
    if (bound) an_edge += absolute(bound->reward) * largest_.time + bound->time * largest_.reward;
    return (an_edge * n * n).bit_width();
  }

  [[nodiscard]] piece_optimum<I> solve(const digraph<W>& part,
                                       [[maybe_unused]] bool exactly) const {
    options settings{.threads = watch_.settings().threads};
    if (const auto& report = watch_.settings().on_progress) {
      settings.on_progress = [&](const progress& /*own*/) { return report(watch_.state()); };
    }
    result<W> found = meancycle::solve(part, exact_.goal(), settings);
    if (found.status != status::cancelled) watch_.scanned(found.edge_scans);
    if constexpr (floating<W>) {
      if (exactly) {
        auto best = make_exact(exact_.restricted_to(part), std::move(found), settings);
        const totals<I> upper{best.gain.numerator(), best.gain.denominator()};
        set_unit(best.potential, fraction<I>(1, upper.time));
        return {best.status, std::move(best.cycle.edges), upper, std::move(best.potential), {}};
      }
    }
    totals<I> upper{I(1), I(0)};
    if (found) upper = in_units(exact_.sign() < 0 ? found.lower : found.upper).value();
    if (found.status == status::unbounded) found.potentials = {};
    if (found.status != status::acyclic) found.levels.clear();
    set_unit(found.potentials, found.potentials.unit() / exact_.reward_unit());
    return {found.status, std::move(found.edges), upper, std::move(found.potentials),
            std::move(found.levels)};
  }

  template <class Value>
  void rank_in(const ranking_request& request, const std::optional<totals<I>>& bound,
               std::vector<ranked_cycle<W>>& cycles) const {
    const numbers_in<Value> numbers(*this);
    std::optional<threshold<Value>> least;
    if (bound) least = {{convert<Value>(bound->reward), convert<Value>(bound->time)}, true};
    best_list<Value> list(numbers, request, least);
    const auto hand_over = [&] {
      for (cycles.reserve(list.size()); list.size() > 0;) {
        auto [sum, positions] = list.take_first();
        cycles.push_back(describe(sum, std::move(positions)));
      }
    };
    try {
      rank_cycles(rows_, numbers, list, watch_);
    } catch (const cancellation&) {
      hand_over();
      throw;
    } catch (const list_too_large&) {
      hand_over();
      throw;
    }
    hand_over();
  }

  template <class Value>
  [[nodiscard]] ranked_cycle<W> describe(const totals<Value>& sum,
                                         std::vector<edge_id> positions) const {
    ranked_cycle<W> cycle{.edges = std::move(positions), .unbounded = sum.time == Value(0)};
    cycle.vertices.reserve(cycle.edges.size());
    for (const edge_id position : cycle.edges) cycle.vertices.push_back(edges_[position].from);
    if constexpr (floating<W>) {
      cycle.value = cycle.unbounded ? exact_.sign() * std::numeric_limits<double>::infinity()
                                    : nearest_ratio(sum);
    } else if (!cycle.unbounded) {
      cycle.value = {I(convert<I>(sum.reward) * gain_unit_.numerator()), convert<I>(sum.time)};
    }
    return cycle;
  }

  /// For floating weights, whose unit is a power of two.
  template <class Value>
  [[nodiscard]] double nearest_ratio(const totals<Value>& sum) const {
    const I& above = gain_unit_.numerator();
    const I& below = gain_unit_.denominator();
    if constexpr (!std::is_class_v<Value>) {
      // A quotient of 60 bits or more whose lowest notes a remainder rounds as the whole one would.
      const auto rough = static_cast<double>(sum.reward);
      if (sum.reward != 0 && sum.time <= INT64_MAX) {
        const int places = 124 - std::ilogb(rough);
        const Value top = absolute(sum.reward) << places;
        const Value quotient = top / sum.time;
        const auto size = static_cast<double>(quotient | (quotient * sum.time == top ? 0 : 1));
        const int exponent = static_cast<int>(above.bit_width() - below.bit_width()) - places;
        const double ratio = std::ldexp(std::copysign(size, rough * exact_.sign()), exponent);
        if (std::isnormal(ratio)) return ratio;
      }
    }
    return nearest_double(convert<I>(sum.reward) * above, convert<I>(sum.time) * below);
  }

  exact_problem<W> exact_;
  fraction<I> gain_unit_ = exact_.gain_unit();
  monitor& watch_;
  buffer<stored_edge> edges_;  // By position.
  graph_piece rows_;
  totals<I> largest_;
};

}  // namespace meancycle::detail
