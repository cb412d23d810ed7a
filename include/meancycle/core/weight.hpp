/// The one concept of an edge weight, which every solver shares.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <concepts>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "meancycle/core/big_int.hpp"

namespace meancycle {
namespace detail {

template <class W>
concept builtin_integer = std::integral<W> && !std::same_as<W, bool> && sizeof(W) <= 8;

template <class W>
concept floating = std::same_as<W, float> || std::same_as<W, double>;

/// A type that admits to rounding or to a limited range could give a wrong answer silently.
template <class W>
concept neither_rounds_nor_wraps =
    !std::numeric_limits<W>::is_specialized ||
    (std::numeric_limits<W>::is_exact && std::numeric_limits<W>::is_signed &&
     !std::numeric_limits<W>::is_bounded);

template <class W>
concept exact_class = std::is_class_v<W> && std::regular<W> && std::totally_ordered<W> &&
    std::constructible_from<W, std::int64_t> && neither_rounds_nor_wraps<W> &&
    requires(const W& a, const W& b) {
  W(a + b);
  W(a - b);
  W(a * b);
  W(a / b);
};

/// Integer classes are told from rational ones by `numeric_limits`, or else by having `%`.
template <class W>
concept whole_class = std::numeric_limits<W>::is_integer ||
    (!std::numeric_limits<W>::is_specialized && requires(const W& a) { W(a % a); });

/// The type in which sums and products of weights are exact.
template <class W>
using exact_t = std::conditional_t<std::is_arithmetic_v<W>, big_int, W>;

/// A variable, so that compilers name it in an error and do not list every operation tried.
template <class W>
inline constexpr bool is_integer_float_double_or_exact_class =
    builtin_integer<W> || floating<W> || exact_class<W>;

}  // namespace detail

/// A built-in integer of up to 64 bits, `float`, `double`, or a class of exact, unbounded, signed
/// integers or rationals with `+ - * /` and comparisons.
template <class W>
concept edge_weight = detail::is_integer_float_double_or_exact_class<W>;

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"
