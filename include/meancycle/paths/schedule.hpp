/// Periodic schedules: start[to] >= start[from] + weight - period * time  on every edge.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <sstream>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/core/result.hpp"
#include "meancycle/paths/answers.hpp"
#include "meancycle/paths/detail/balance.hpp"
#include "meancycle/paths/detail/read_answer.hpp"
#include "meancycle/paths/retime.hpp"
#include "meancycle/solve.hpp"

namespace meancycle {

/// An edge's slack is  start[to] - start[from] - weight + period * time.
enum class schedule_kind {
  earliest,  ///< The least starts that are all 0 or more.
  latest,    ///< The greatest starts that are all at most the largest earliest start.
  balanced,  ///< The least slack is as large as it can be, then the next least, and so on.
};

constexpr std::string_view name_of(schedule_kind kind) {
  constexpr std::array<std::string_view, 3> names{"earliest", "latest", "balanced"};
  return names.at(static_cast<std::size_t>(kind));
}

template <edge_weight W>
struct schedule_result {
  feasibility status = feasibility::cancelled;
  schedule_kind kind = schedule_kind::earliest;

  /// The period that was given, or else the least that works, which is 0 or more. For floating
  /// weights that is the least such double. It is 0 if none was given and none works.
  mean_t<W> period{};

  /// Whether no period was given.
  bool is_least = false;

  /// For floating weights, each is the double nearest to the exact start at this period.
  vertex_values<mean_t<W>> start{};

  /// For each vertex, the input position of the edge that fixes its start: one that enters it in
  /// the earliest schedule, or leaves it in the latest. `no_parent` stands for no edge. It is empty
  /// in a balanced schedule.
  std::vector<edge_id> tree{};

  /// The exact starts of a balanced schedule of floating weights, which are its proof.
  vertex_values<fraction<>> unrounded{};

  /// When infeasible, a simple cycle that forbids the period, or every period if none was given.
  /// With a least period above 0, a cycle that forbids every smaller one. As in `result`.
  std::vector<edge_id> edges{};
  std::vector<vertex_id> vertices{};

  /// Whether there is a schedule.
  explicit operator bool() const { return status == feasibility::feasible; }

  /// Reaches the members of a schedule, and throws `error` on any other status.
  const schedule_result* operator->() const {
    detail::require_status(status, feasibility::feasible, "schedule");
    return this;
  }
};

namespace detail {

template <>
inline constexpr bool formats_by_name<schedule_kind> = true;

template <class Period>
[[noreturn]] MEANCYCLE_NOINLINE void reject_period([[maybe_unused]] const Period& period) {
  std::ostringstream text;
  text << "the period must be a finite number, 0 or more";
  if constexpr (std::is_same_v<Period, double> || std::is_same_v<Period, fraction<>>) {
    text << ", not " << period;
  }
  throw error(text.str());
}

template <class W>
class scheduler {
  using I = exact_t<W>;

 public:
  /// `shifted` is the graph itself, unless that has negative times.
  scheduler(const digraph<W>& graph, const digraph<W>& shifted, schedule_kind kind,
            const options& settings, fixed_mean_solver<I>& engine, schedule_result<W>& answer)
      : graph_(graph), shifted_(shifted), watch_(settings), engine_(engine), answer_(answer) {
    clear_outcome(answer);
    answer.kind = kind;
    values_access::storage(answer.start).clear();
    values_access::storage(answer.unrounded).clear();
  }

  void run_at(const mean_t<W>& period) {
    if constexpr (floating<W>) {
      if (!std::isfinite(period) || period < 0) reject_period(period);
    } else {
      if (period.numerator() < I(0)) reject_period(period);
    }
    answer_.is_least = false;
    answer_.period = period;
    search();
    if (answer_) set_starts();
  }

  void run_at_least_period() {
    answer_.is_least = true;
    answer_.period = {};
    // Naming no solver spares the compiler all but the default one.
    const options& settings = watch_.settings();
    result<W> best = meancycle::max_ratio_cycle(
        shifted_, {.threads = settings.threads, .on_progress = settings.on_progress});
    if (best.status == status::cancelled) return;
    take_cycle(best.edges, best.vertices, answer_);
    // A floating solve's cycle may be a hair short of the best, which the search then finds.
    do {
      answer_.status = feasibility::infeasible;
      if (!fit_period_to_cycle()) return;
      search();
    } while (answer_.status == feasibility::infeasible);
    if (answer_) set_starts();
  }

 private:
  /// False if the cycle forbids every period.
  bool fit_period_to_cycle() {
    const auto [weight, time] = totals_of(graph_, answer_);
    answer_.period = {};
    if (weight.numerator() <= I(0)) {
      answer_.edges.clear();
      answer_.vertices.clear();
      return true;
    }
    if (time.numerator() == I(0)) return false;
    if constexpr (floating<W>) {
      answer_.period = require_finite(round_up(weight / time), "the period");
    } else {
      answer_.period = weight / time;
    }
    return true;
  }

  void search() {
    const auto search_at = [&](const fraction<I>& period) {
      const fixed_mean_request<I> request{.goal = objective::max_ratio,
                                          .mean = period,
                                          .direction = answer_.kind == schedule_kind::latest
                                                           ? path_direction::against
                                                           : path_direction::along,
                                          .has_negative_times = &graph_ != &shifted_};
      answer_.status = feasibility::cancelled;
      take_outcome(engine_.run(graph_, request, watch_), engine_, answer_);
    };
    if constexpr (floating<W>) {
      search_at(exact_value(answer_.period));
    } else {
      search_at(answer_.period);
    }
  }

  void set_starts() {
    if (answer_.kind == schedule_kind::balanced) return balance_starts();
    engine_.with_values([&]<class Value>(buffer<Value>& lengths) {
      if (answer_.kind == schedule_kind::latest && !lengths.empty()) {
        // The longest of all paths is also the largest earliest start.
        const Value horizon = *std::max_element(lengths.begin(), lengths.end());
        for (Value& length : lengths) length = Value(horizon - length);
      }
      store_values(
          lengths, engine_.scale(), [](std::size_t /*v*/) { return true; }, answer_.start);
    });
  }

  MEANCYCLE_NOINLINE void balance_starts() {
    answer_.tree.clear();
    std::vector<I> earliest;
    engine_.with_values([&](const auto& lengths) {
      for (const auto& length : lengths) earliest.push_back(convert<I>(length));
    });
    std::vector<slack_edge<I>> edges;
    const edge_length<I> length(engine_.scale());
    with_view(graph_, engine_.scale().per_time != I(0), [&](const auto& view) {
      for (vertex_id u = 0; u < view.vertex_count(); ++u) {
        for (edge_id e = view.first(u); e < view.first(u + 1); ++e) {
          if (is_absent(view, e)) continue;
          const vertex_id v = view.target(e);
          edges.push_back({u, v, I(I(earliest[v] - earliest[u]) - length.of(view, e))});
        }
      }
    });
    try {
      store_balanced(balance(earliest, edges, watch_));
    } catch (const cancellation&) {
      clear_outcome(answer_);
    }
  }

  void store_balanced(balanced_starts<I> starts) {
    const fraction<I> unit = engine_.scale().unit() / starts.denominator;
    const auto store_exactly = [&](vertex_values<fraction<I>>& values) {
      auto& data = values_access::storage(values);
      data.unit = unit;
      data.listed.reserve(starts.multiples.size());
      for (I& multiple : starts.multiples) data.listed.emplace_back(std::move(multiple));
    };
    if constexpr (floating<W>) {
      for (const I& multiple : starts.multiples) {
        const double nearest = nearest_double(multiple * unit.numerator(), unit.denominator());
        values_access::storage(answer_.start)
            .listed.emplace_back(require_finite(nearest, "a start"));
      }
      store_exactly(answer_.unrounded);
    } else {
      store_exactly(answer_.start);
    }
  }

  const digraph<W>& graph_;
  const digraph<W>& shifted_;
  monitor watch_;
  fixed_mean_solver<I>& engine_;
  schedule_result<W>& answer_;
};

template <weighted_graph G, class W = weight_t<G>>
void schedule_into(const G& graph, const std::optional<mean_t<W>>& period, schedule_kind kind,
                   const options& settings, fixed_mean_solver<exact_t<W>>& engine,
                   schedule_result<W>& answer) {
  const digraph<W>& rows = compact(graph);
  scheduler<W> job(with_given_times(graph, rows), rows, kind, settings, engine, answer);
  period ? job.run_at(*period) : job.run_at_least_period();
}

}  // namespace detail

/// Start times that repeat with `period`, or a cycle that forbids it. With no period, they repeat
/// with the least that works. Edges of weight -infinity are ignored.
///
/// Throws `error` for a period that is negative or not finite, and `invalid_edge` for a weight of
/// +infinity. The earliest or latest schedule at a given period takes O(nm) time, and close to
/// linear time in practice.
template <weighted_graph G>
[[nodiscard]] schedule_result<weight_t<G>> schedule(
    const G& graph, const std::optional<mean_t<weight_t<G>>>& period = std::nullopt,
    schedule_kind kind = schedule_kind::earliest, const options& settings = {}) {
  schedule_result<weight_t<G>> answer;
  detail::fixed_mean_solver<detail::exact_t<weight_t<G>>> engine;
  detail::schedule_into(graph, period, kind, settings, engine, answer);
  return answer;
}

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"
