/// Solves floating weights by solving whole numbers, on finer and finer grids.
///
/// The proof on the grid bounds the optimum from one side, and the cycle's exact floating total
/// from the other. If they are not close enough, the grid is refitted to the weights on that cycle.
/// The finest grid rounds nothing, so this ends; the first is nearly always enough.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>

#include "meancycle/core/detail/exact_sum.hpp"
#include "meancycle/core/detail/views.hpp"
#include "meancycle/solvers/detail/reward_sizes.hpp"
#include "meancycle/solvers/detail/rounded_weights.hpp"
#include "meancycle/solvers/detail/solve_exact.hpp"

namespace meancycle::detail {

template <class View, class W>
class floating_solve {
 public:
  floating_solve(const View& graph, monitor& watch, workspace& space, result<W>& answer)
      : graph_(graph),
        watch_(watch),
        space_(space),
        answer_(answer),
        sign_(minimises(answer.objective) ? -1 : 1) {}

  void run() {
    swap_cycle_and_proof(whole_, answer_);
    if (!solve_in_place()) solve_copies();
    swap_cycle_and_proof(whole_, answer_);
    if (answer_.edges.empty() || answer_.status == status::unbounded) return;
    const fraction<> mean = reward_ / time_;
    answer_.mean = static_cast<double>(mean * sign_);
    const double reached = round_down(mean);
    const double proved = answer_.status == status::optimal ? round_up(bound_) : round_up(mean);
    if (!std::isfinite(reached) || !std::isfinite(proved)) {
      throw limit_exceeded(
          "the best ratio is too large for a double: rescale the weights or times");
    }
    answer_.lower = sign_ > 0 ? reached : 0.0 - proved;
    answer_.upper = sign_ > 0 ? proved : 0.0 - reached;
  }

 private:
  /// A few tries without a copy, each with the grid fitted to one size of weight. Poorer edges are
  /// raised to a floor, but the richest must fit.
  bool solve_in_place() {
    if (graph_.timed() && !graph_.range().has_small_whole_times) return false;
    const reward_sizes sizes(graph_, sign_);
    double size = sizes.likely;
    bool from_last_cycle = false;
    for (int tries = 0; tries < 3 && sizes.allows(size); ++tries) {
      exponent_ = std::ilogb(size) - rounded_weight_bits;
      solve_on_grid(rounded_view<View>(graph_, std::ldexp(sign_, -exponent_)), 0, true,
                    from_last_cycle);
      if (has_infinite_edge()) {
        clear(whole_);
        return whole_.status == status::cancelled && keep_earlier_cycle_if_cancelled();
      }
      if (is_settled()) return true;
      const bool used_floor = lowest_on_cycle_ < std::ldexp(rounded_view<View>::floor, exponent_);
      if (whole_.status == status::unbounded || (used_floor && tries > 0)) return false;
      size = used_floor && sizes.allows(sizes.largest) ? sizes.largest : largest_on_cycle_;
      if (!sizes.allows(size) || std::ilogb(size) - rounded_weight_bits == exponent_) return false;
      // Knowing a long cycle would only lure the active set into work that it gives up.
      from_last_cycle = !used_floor && whole_.edges.size() < graph_.vertex_count() / 16 &&
                        watch_.settings().solver == solver::automatic;
    }
    return false;
  }

  /// Raised to the floor, what is no edge may have got onto the cycle.
  [[nodiscard]] bool has_infinite_edge() const {
    if (std::isfinite(graph_.range().lowest) && std::isfinite(graph_.range().highest)) return false;
    for (std::size_t i = 0; i < whole_.edges.size(); ++i) {
      if (std::isinf(graph_.weight(whole_.vertices[i], whole_.edges[i]))) return true;
    }
    return false;
  }

  void solve_copies() {
    const rounded_copy copy(graph_, sign_ < 0);
    const auto fit = [&](double size) {
      const int lossless = copy.lossless_exponent();
      return size == 0 ? lossless : std::max(lossless, std::ilogb(size) - rounded_weight_bits);
    };
    exponent_ = fit(whole_.edges.empty() ? copy.largest_size() : largest_on_cycle_);
    for (bool use_floor = true;;) {
      const double floor =
          use_floor ? copy.hopeless_reward(exponent_) : -std::numeric_limits<double>::infinity();
      copy.with_graph(exponent_, floor, [&](const auto& rounded) {
        with_view(rounded, true, [&](const auto& view) {
          solve_on_grid(view, copy.time_exponent(),
                        !graph_.timed() && exponent_ > copy.lossless_exponent());
        });
      });
      for (edge_id& e : whole_.edges) e = copy.original_slot(e);
      if (is_settled()) return;
      if (lowest_on_cycle_ < floor) {
        use_floor = false;
        exponent_ = fit(largest_on_cycle_);
      } else if (whole_.status == status::unbounded) {
        exponent_ = copy.lossless_exponent();  // The sign of its weight has to be exact.
      } else {
        exponent_ =
            std::max(copy.lossless_exponent(), std::min(exponent_ - 8, fit(largest_on_cycle_)));
      }
    }
  }

  template <class Whole>
  void solve_on_grid(const Whole& rounded, int time_exponent, bool may_round_bound,
                     bool from_last_cycle = false) {
    clear_proof(whole_);
    if (!from_last_cycle) clear(whole_);
    task<big_int> job{watch_, whole_, space_, false, may_round_bound};
    if (from_last_cycle) job.add_up(rounded);
    watch_.set_unit(std::ldexp(sign_, exponent_ - time_exponent));
    for (const std::int64_t value : watch_.settings().initial_values) {
      job.initial_values.push_back(whole_multiple(sign_ * static_cast<double>(value), exponent_));
    }
    solve_exact(rounded, job);
    bound_ = times_power_of_two({job.bound.reward, job.bound.time}, exponent_ - time_exponent);
    auto& unit = potentials_access::storage(whole_.potentials).unit;
    if (!whole_.potentials.empty()) unit = times_power_of_two(unit * sign_, exponent_);
  }

  /// Adds up the cycle's floating weights, and tells whether the answer holds for them.
  bool is_settled() {
    if (whole_.edges.empty()) return keep_earlier_cycle_if_cancelled();
    const fraction<> earlier_reward = reward_;
    const fraction<> earlier_time = time_;
    add_up();
    if (whole_.status == status::cancelled) {
      if (time_ == 0 || (earlier_time > 0 && earlier_reward / earlier_time > reward_ / time_)) {
        return keep_earlier_cycle_if_cancelled();
      }
      return true;
    }
    if (whole_.status == status::unbounded) return reward_ > 0;
    // 2^-40 is 9% under 1e-12, which leaves room to round both bounds outward.
    const fraction<> allowed =
        times_power_of_two(exact_value(largest_on_cycle_) * whole_.edges.size(), -40);
    const fraction<> gap = bound_ * time_ - reward_;
    if (gap == 0 || (gap <= allowed && std::isfinite(round_up(bound_)))) return true;
    earlier_edges_ = whole_.edges;
    earlier_vertices_ = whole_.vertices;
    return false;
  }

  bool keep_earlier_cycle_if_cancelled() {
    if (whole_.status != status::cancelled) return true;
    whole_.edges = earlier_edges_;
    whole_.vertices = earlier_vertices_;
    add_up();
    return true;
  }

  void add_up() {
    exact_sum reward;
    exact_sum time;
    largest_on_cycle_ = lowest_on_cycle_ = 0;
    for (std::size_t i = 0; i < whole_.edges.size(); ++i) {
      const double earned = sign_ * double{graph_.weight(whole_.vertices[i], whole_.edges[i])};
      reward.add(earned);
      if (graph_.timed()) time.add(graph_.time(whole_.vertices[i], whole_.edges[i]));
      largest_on_cycle_ = std::max(largest_on_cycle_, std::abs(earned));
      lowest_on_cycle_ = std::min(lowest_on_cycle_, earned);
    }
    reward_ = reward.value();
    time_ = graph_.timed() ? time.value() : fraction<>(whole_.edges.size());
  }

  const View& graph_;
  monitor& watch_;
  workspace& space_;
  result<W>& answer_;
  int sign_;
  int exponent_ = 0;  // The grid's step is 2^exponent_.
  result<big_int> whole_;
  fraction<> bound_;
  fraction<> reward_;
  fraction<> time_;
  double largest_on_cycle_ = 0;
  double lowest_on_cycle_ = 0;
  std::vector<edge_id> earlier_edges_;  // From a coarser grid, in case of a cancellation.
  std::vector<vertex_id> earlier_vertices_;
};

}  // namespace meancycle::detail
