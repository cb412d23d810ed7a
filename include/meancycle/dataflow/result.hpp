/// How to look for a model's period, and the answer with its proof.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meancycle/core/errors.hpp"
#include "meancycle/core/fraction.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/core/potentials.hpp"

namespace meancycle::dataflow {

struct options {
  /// The most bytes to take for firings, their graphs and their schedule.
  std::uint64_t memory_limit = std::uint64_t{7} << 30U;

  /// Returning false cancels. `best_mean` is the lower bound on the period.
  std::function<bool(const progress&)> on_progress{};
};

enum class status {
  live,          ///< The cycle forces the period, and the schedule meets it.
  deadlock,      ///< The cycle's first firing waits for itself.
  inconsistent,  ///< The critical channels' rates cannot balance.
  unlimited,     ///< No cycle limits the rate: the schedule has a period of zero.
  cancelled,     ///< Stopped by the caller, with bounds.
  too_large,     ///< Stopped at the limit on memory, with bounds.
};

constexpr std::string_view name_of(status outcome) {
  constexpr std::array<std::string_view, 6> names{"live",      "deadlock",  "inconsistent",
                                                  "unlimited", "cancelled", "too_large"};
  return names.at(static_cast<std::size_t>(outcome));
}

inline constexpr std::uint32_t no_channel = std::numeric_limits<std::uint32_t>::max();

/// A firing in a chain, which cannot start before the one that it follows there.
struct firing {
  std::uint32_t actor = 0;

  /// Where it waits for that one's tokens, or `no_channel` if it is just a later firing of the same
  /// actor. A self-loop that forbids overlap may also span many firings.
  std::uint32_t channel = no_channel;

  /// Counts the actor's firings from 0 at the start of some iteration, so it may be negative.
  std::int64_t number = 0;
};

/// When one actor's firings start: a block of whole rounds, which repeats.
struct timetable {
  potentials<> starts{};  ///< In the first block, less `delay`.
  fraction<> delay{};
  fraction<> interval{};  ///< From one block to the next.

  /// Firings count from 0, and each phase is one.
  [[nodiscard]] fraction<> start(std::uint64_t number) const {
    if (starts.empty()) throw error("the timetable is empty");
    const std::uint64_t block = starts.size();
    return delay + starts[static_cast<std::size_t>(number % block)] + interval * (number / block);
  }
};

struct result {
  dataflow::status status = dataflow::status::unlimited;

  /// When live, the least time for one iteration. The throughput is one over it.
  fraction<> period{};

  /// They enclose the period. Without an upper bound, a deadlock is not ruled out.
  fraction<> lower{};
  std::optional<fraction<>> upper{};

  /// As `repetition_vector` gives them.
  std::vector<big_int> repetitions{};

  /// Positions in the model, in rising order: all that is on the cycle, or cannot balance.
  std::vector<std::size_t> critical_actors{};
  std::vector<std::size_t> critical_channels{};

  /// A chain that ends at its first actor. It forces `lower`, or for a deadlock gets no further.
  std::vector<firing> cycle{};

  /// One for each actor, when live or unlimited. No firing starts before time 0.
  std::vector<timetable> schedule{};

  /// When too large: whether the system refused memory before `memory_limit` was reached.
  bool out_of_memory = false;

  /// Whether this is a proved period.
  explicit operator bool() const { return status == dataflow::status::live; }

  /// These reach the members of a proved period, and throw `error` on any other status.
  const result* operator->() const {
    if (!*this) throw error("there is no period: the status is " + std::string(name_of(status)));
    return this;
  }
  const result& operator*() const& { return *operator->(); }
  result operator*() && {
    operator->();
    return std::move(*this);
  }
};

}  // namespace meancycle::dataflow

template <>
inline constexpr bool meancycle::detail::formats_by_name<meancycle::dataflow::status> = true;

#include "meancycle/core/detail/restore_macros.inc"
