/// Schoolbook arithmetic on unsigned numbers of any length: the slow path of `big_int`.
#pragma once

#include <algorithm>
#include <bit>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <utility>
#include <vector>

namespace meancycle::detail::magnitude {

/// Base 2^32, least significant first, no leading zero.
using limbs = std::vector<std::uint32_t>;

inline constexpr unsigned limb_bits = 32;

constexpr std::uint32_t low_limb(std::uint64_t word) { return static_cast<std::uint32_t>(word); }

inline limbs trimmed(limbs digits) {
  while (!digits.empty() && digits.back() == 0) digits.pop_back();
  return digits;
}

inline limbs from_word(std::uint64_t word) {
  return trimmed({low_limb(word), low_limb(word >> limb_bits)});
}

inline std::uint64_t limb_at(const limbs& digits, std::size_t index) {
  return index < digits.size() ? digits[index] : 0;
}

inline std::strong_ordering compare(const limbs& a, const limbs& b) {
  if (a.size() != b.size()) return a.size() <=> b.size();
  for (std::size_t i = a.size(); i-- > 0;) {
    if (a[i] != b[i]) return a[i] <=> b[i];
  }
  return std::strong_ordering::equal;
}

inline limbs add(const limbs& a, const limbs& b) {
  limbs sum(std::max(a.size(), b.size()) + 1);
  std::uint64_t carry = 0;
  for (std::size_t i = 0; i < sum.size(); ++i) {
    carry += limb_at(a, i) + limb_at(b, i);
    sum[i] = low_limb(carry);
    carry >>= limb_bits;
  }
  return trimmed(std::move(sum));
}

/// Needs a >= b.
inline limbs subtract(limbs a, const limbs& b) {
  std::uint64_t borrow = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const std::uint64_t difference = a[i] - limb_at(b, i) - borrow;
    a[i] = low_limb(difference);
    borrow = difference >> 63U;
  }
  return trimmed(std::move(a));
}

inline limbs multiply(const limbs& a, const limbs& b) {
  limbs product(a.size() + b.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    std::uint64_t carry = 0;
    for (std::size_t j = 0; j < b.size(); ++j) {
      carry += std::uint64_t{a[i]} * b[j] + product[i + j];
      product[i + j] = low_limb(carry);
      carry >>= limb_bits;
    }
    product[i + b.size()] = low_limb(carry);
  }
  return trimmed(std::move(product));
}

inline limbs shift_left(const limbs& a, std::size_t bits) {
  const std::size_t whole = bits / limb_bits;
  limbs shifted(a.size() + whole + 1);
  for (std::size_t i = 0; i < a.size(); ++i) {
    const std::uint64_t moved = std::uint64_t{a[i]} << (bits % limb_bits);
    shifted[i + whole] |= low_limb(moved);
    shifted[i + whole + 1] = low_limb(moved >> limb_bits);
  }
  return trimmed(std::move(shifted));
}

/// Quotient and remainder, by Knuth's algorithm D. Needs a divisor above zero.
inline std::pair<limbs, limbs> divide(const limbs& dividend, const limbs& divisor) {
  if (std::is_lt(compare(dividend, divisor))) return {limbs{}, dividend};
  // With the divisor's top bit set, each guessed digit is at most two too high.
  const auto shift = static_cast<unsigned>(std::countl_zero(divisor.back()));
  const limbs scaled = shift_left(divisor, shift);
  const std::size_t width = scaled.size();
  limbs rest = shift_left(dividend, shift);
  rest.resize(dividend.size() + 1);
  limbs quotient(rest.size() - width);
  for (std::size_t place = quotient.size(); place-- > 0;) {
    const std::uint64_t top =
        (std::uint64_t{rest[place + width]} << limb_bits) | rest[place + width - 1];
    std::uint64_t digit = std::min<std::uint64_t>(top / scaled.back(), UINT32_MAX);
    std::uint64_t carry = 0;
    std::uint64_t borrow = 0;
    for (std::size_t i = 0; i <= width; ++i) {
      carry += digit * limb_at(scaled, i);
      const std::uint64_t difference = std::uint64_t{rest[place + i]} - low_limb(carry) - borrow;
      rest[place + i] = low_limb(difference);
      borrow = difference >> 63U;
      carry >>= limb_bits;
    }
    while (borrow != 0) {
      --digit;
      carry = 0;
      for (std::size_t i = 0; i <= width; ++i) {
        carry += rest[place + i] + limb_at(scaled, i);
        rest[place + i] = low_limb(carry);
        carry >>= limb_bits;
      }
      borrow -= carry;
    }
    quotient[place] = low_limb(digit);
  }
  for (std::size_t i = 0; i < width; ++i) {
    rest[i] = low_limb(((std::uint64_t{rest[i + 1]} << limb_bits) | rest[i]) >> shift);
  }
  return {trimmed(std::move(quotient)), trimmed(std::move(rest))};
}

/// Replaces a >= b by two smaller numbers with the same common divisors, as many steps of Euclid's
/// algorithm at once as their leading digits decide (Lehmer). Needs b of at least 2^63.
inline void reduce_pair(limbs& a, limbs& b) {
  const std::size_t top = a.size() - 1;
  const auto spare = static_cast<unsigned>(std::countl_zero(a.back()));
  const auto leading = [&](const limbs& digits) {
    const std::uint64_t high = limb_at(digits, top) << limb_bits | limb_at(digits, top - 1);
    const std::uint64_t low = top < 2 ? 0 : limb_at(digits, top - 2);
    return static_cast<std::int64_t>((high << spare | low << spare >> limb_bits) >> 3U);
  };
  // The new numbers are p a + q b and r a + s b.
  std::int64_t p = 1;
  std::int64_t q = 0;
  std::int64_t r = 0;
  std::int64_t s = 1;
  for (std::int64_t x = leading(a), y = leading(b); y + r > 0 && y + s > 0;) {
    const std::int64_t quotient = (x + p) / (y + r);
    if (quotient != (x + q) / (y + s) || quotient > INT32_MAX) break;
    if (std::abs(q - quotient * s) > INT32_MAX) break;
    p = std::exchange(r, p - quotient * r);
    q = std::exchange(s, q - quotient * s);
    x = std::exchange(y, x - quotient * y);
  }
  if (q == 0) {
    a = std::exchange(b, divide(a, b).second);
    return;
  }
  b.resize(a.size());
  std::int64_t first = 0;
  std::int64_t second = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    first = (first >> limb_bits) + (p * a[i] + q * b[i]);
    second = (second >> limb_bits) + (r * a[i] + s * b[i]);
    a[i] = static_cast<std::uint32_t>(first);
    b[i] = static_cast<std::uint32_t>(second);
  }
  a = trimmed(std::move(a));
  b = trimmed(std::move(b));
}

}  // namespace meancycle::detail::magnitude
