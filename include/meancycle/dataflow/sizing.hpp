/// What to ask of `size_buffers`, and its answer.
///
/// A capacity c on a channel is a channel back, with the same rates, that starts with c less the
/// channel's initial tokens. So a firing claims room when it starts, and frees room when it ends.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meancycle/dataflow/detail/counts.hpp"
#include "meancycle/dataflow/model.hpp"
#include "meancycle/dataflow/result.hpp"

namespace meancycle::dataflow {

/// One capacity for each channel of a model, in tokens. An empty one means no limit.
using capacities = std::vector<std::optional<std::int64_t>>;

/// What one channel's buffer costs, and which capacities it may have.
struct buffer_rule {
  std::int64_t weight = 1;  ///< The cost of room for one token, such as its size. At least 1.
  std::optional<std::int64_t> capacity{};      ///< Fixes the capacity.
  std::optional<std::int64_t> max_capacity{};  ///< Caps it.
};

/// A search so far. For a front, the totals are those of the next point.
struct sizing_progress {
  std::int64_t lower_bound = 0;
  std::optional<std::int64_t> total{};  ///< Of the best sizing, once there is one.
  std::size_t points = 0;               ///< Of the front.
};

struct sizing_options {
  /// The longest period to accept. By default, the least period that the rules allow.
  std::optional<fraction<>> period{};

  /// Also list each smaller total at which the period falls, from the least that avoids deadlock.
  bool front = false;

  /// Empty, or one for each channel. A self-loop gets no capacity, so its weight is not used.
  std::vector<buffer_rule> rules{};

  /// After this time the search returns its best sizing, as soon as it has one.
  std::optional<std::chrono::duration<double>> time_limit{};

  /// The most bytes to take for the firings, and again for the search tree.
  std::uint64_t memory_limit = options{}.memory_limit;

  /// Called many times a second. Returning false ends the search with its best sizing.
  std::function<bool(const sizing_progress&)> on_progress{};
};

enum class sizing_status {
  optimal,       ///< No smaller total reaches the period. A front is complete.
  feasible,      ///< The search was stopped. The sizing is valid, and may not be the smallest.
  unreachable,   ///< No capacities that the rules allow reach the period.
  deadlock,      ///< The model deadlocks even with no limits.
  inconsistent,  ///< The model's rates cannot balance.
  cancelled,     ///< Stopped by the caller before there was a sizing.
  too_large,     ///< Out of memory before there was a sizing.
};

constexpr std::string_view name_of(sizing_status outcome) {
  constexpr std::array<std::string_view, 7> names{
      "optimal", "feasible", "unreachable", "deadlock", "inconsistent", "cancelled", "too_large"};
  return names.at(static_cast<std::size_t>(outcome));
}

struct sizing {
  std::int64_t total = 0;        ///< The sum of the capacities, each times its weight.
  std::int64_t lower_bound = 0;  ///< No smaller total reaches this period.
  fraction<> period{};           ///< The exact period with these capacities, checked by `verify`.
  capacities capacity{};         ///< Only self-loops have none.
};

/// The members of `sizing` are set when the status is `optimal` or `feasible`.
struct sizing_result : sizing {
  sizing_status status = sizing_status::optimal;

  /// If it was asked for: totals rise and periods fall, and the last point is the sizing above.
  std::vector<sizing> front{};

  /// The least period that the rules allow, or nothing if they cause a deadlock. A zero with the
  /// status `unreachable` means that larger buffers shorten the period without end.
  std::optional<fraction<>> least_period{};

  /// Positions in the model, in rising order: the cycle that forces the least period or deadlocks,
  /// or the loop whose rates cannot balance.
  std::vector<std::size_t> critical_actors{};
  std::vector<std::size_t> critical_channels{};

  /// The channels whose fixed or capped capacity is part of that cycle.
  std::vector<std::size_t> full_channels{};

  /// Whether the search was stopped because the system refused memory within `memory_limit`.
  bool out_of_memory = false;

  /// Whether there is a sizing.
  explicit operator bool() const {
    return status == sizing_status::optimal || status == sizing_status::feasible;
  }

  /// These reach the members of a sizing, and throw `error` if there is none.
  const sizing_result* operator->() const {
    if (!*this) throw error("there is no sizing: the status is " + std::string(name_of(status)));
    return this;
  }
  const sizing_result& operator*() const& { return *operator->(); }
  sizing_result operator*() && {
    operator->();
    return std::move(*this);
  }
};

/// The model, and after its own channels one channel back for each capacity, named `NAME_room`.
/// Throws `error` for a malformed model, or a capacity below its channel's initial tokens.
[[nodiscard]] inline model with_capacities(const model& system, const capacities& capacity) {
  detail::check_model(system);
  if (capacity.size() != system.channels.size()) {
    throw error("there are " + std::to_string(capacity.size()) + " capacities for " +
                std::to_string(system.channels.size()) + " channels");
  }
  model sized = system;
  for (std::size_t c = 0; c < capacity.size(); ++c) {
    if (!capacity[c]) continue;
    const channel& link = system.channels[c];
    if (*capacity[c] < link.tokens) {
      throw error("a capacity of " + std::to_string(*capacity[c]) + " is less than the " +
                  std::to_string(link.tokens) + " initial tokens of the channel '" + link.name +
                  "'");
    }
    sized.channels.push_back({link.name + "_room", link.to, link.from, link.consumed, link.produced,
                              *capacity[c] - link.tokens});
  }
  return sized;
}

}  // namespace meancycle::dataflow

template <>
inline constexpr bool meancycle::detail::formats_by_name<meancycle::dataflow::sizing_status> = true;

#include "meancycle/core/detail/restore_macros.inc"
