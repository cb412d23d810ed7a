/// Edges as adapters hand them to the solvers, made from the forms that callers keep them in.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>

#include "meancycle/core/errors.hpp"
#include "meancycle/core/weight.hpp"

namespace meancycle::detail {

/// Stands for the times, or for one time, of a graph that has none.
struct no_time {};

template <class W>
struct untimed_out_edge {
  std::size_t to;
  W weight;
};

template <class W>
struct timed_out_edge {
  std::size_t to;
  W weight;
  W time;
};

/// The one type for weights and times of two types. `std::common_type` would not do: it turns
/// negative weights unsigned, and rounds integers to `float`.
template <edge_weight A, edge_weight B>
auto shared_weight() {
  if constexpr (std::same_as<A, B> || (exact_class<A> && builtin_integer<B>)) {
    return A();
  } else if constexpr (builtin_integer<A> && exact_class<B>) {
    return B();
  } else {
    static_assert(std::is_arithmetic_v<A> && std::is_arithmetic_v<B>,
                  "meancycle: no type holds both these weights and these times exactly");
    if constexpr (floating<A> || floating<B>) {
      return double();
    } else {
      return std::conditional_t < std::is_signed_v<A> || std::is_signed_v<B>, std::int64_t,
             std::uint64_t > ();
    }
  }
}

/// Converts to the shared type, and throws rather than change the value.
template <class W, class From>
W without_loss(const From& value) {
  if constexpr (std::same_as<W, From> || floating<From>) {
    return value;
  } else {
    using carrier = std::conditional_t<std::is_class_v<W>, std::int64_t, W>;
    const auto carried = static_cast<carrier>(value);
    if constexpr (std::numeric_limits<From>::digits > std::numeric_limits<carrier>::digits) {
      // Rounding up can leave From's range, and converting back would then be undefined.
      const bool too_high =
          floating<W> ? carried >= carrier(std::numeric_limits<From>::max()) : carried < carrier(0);
      if (too_high || static_cast<From>(carried) != value) {
        throw limit_exceeded(std::to_string(value) +
                             " does not fit the type that weights and times would share: give "
                             "both one type");
      }
    }
    return W(carried);
  }
}

/// A number that is negative or too wide becomes a huge one, which is then reported as out of
/// range.
template <class Number>
std::size_t as_size(Number number) {
  const auto size = static_cast<std::size_t>(number);
  if constexpr (std::integral<Number> && sizeof(Number) > sizeof(std::size_t)) {
    if (static_cast<Number>(size) != number) return SIZE_MAX;
  }
  return size;
}

template <std::integral Target, edge_weight W, class Time = no_time>
auto make_out_edge(Target to, const W& weight, [[maybe_unused]] const Time& time = {}) {
  if constexpr (std::same_as<Time, no_time>) {
    return untimed_out_edge<W>{as_size(to), weight};
  } else {
    using shared = decltype(shared_weight<W, Time>());
    return timed_out_edge<shared>{as_size(to), without_loss<shared>(weight),
                                  without_loss<shared>(time)};
  }
}

template <class Entry>
concept has_named_weight = requires(const Entry& entry) {
  entry.to;
  entry.weight;
};

template <class Entry>
concept has_named_time = requires(const Entry& entry) {
  entry.time;
};

template <class Entry>
concept is_triple = std::tuple_size<Entry>::value == 3;

/// Reads members named `to`, `weight` and perhaps `time`; otherwise a pair or triple in that order.
template <class Entry>
auto read_out_edge(const Entry& entry) {
  if constexpr (has_named_weight<Entry> && has_named_time<Entry>) {
    return detail::make_out_edge(entry.to, entry.weight, entry.time);
  } else if constexpr (has_named_weight<Entry>) {
    return detail::make_out_edge(entry.to, entry.weight);
  } else if constexpr (is_triple<Entry>) {
    const auto& [to, weight, time] = entry;
    return detail::make_out_edge(to, weight, time);
  } else {
    const auto& [to, weight] = entry;
    return detail::make_out_edge(to, weight);
  }
}

}  // namespace meancycle::detail
