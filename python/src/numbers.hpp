/// Values between C++ and Python: `big_int` is `int`, and `fraction` is `Fraction`.
#pragma once

#include <nanobind/nanobind.h>

#include <optional>
#include <string_view>
#include <vector>

#include "meancycle/core/big_int.hpp"
#include "meancycle/core/fraction.hpp"

namespace mc = meancycle;
namespace nb = nanobind;

namespace bindings {

using rational = mc::fraction<>;

/// Each throws `nb::python_error` for an object of another type. `to_rationals` gives multiples of
/// `unit`, and takes None for a missing number.
mc::big_int to_big_int(nb::handle whole);
std::vector<mc::big_int> to_big_ints(nb::handle wholes);
rational to_rational(nb::handle number);
std::optional<rational> to_optional_rational(nb::handle number);
std::vector<std::optional<rational>> to_rationals(nb::handle numbers, const rational& unit = 1);

inline nb::str to_python(std::string_view text) { return nb::str(text.data(), text.size()); }
nb::object to_python(const mc::big_int& whole);
nb::list to_python(const std::vector<mc::big_int>& wholes);
nb::object to_python(const rational& number);
nb::object to_python(const std::optional<rational>& number);

/// The enumerator up to `last` that has this name, or else `last`.
template <class Enum>
Enum named(std::string_view name, Enum last) {
  for (int i = 0; i < static_cast<int>(last); ++i) {
    if (name_of(static_cast<Enum>(i)) == name) return static_cast<Enum>(i);
  }
  return last;
}

/// How the caller gets a number: exactly, as the nearest float, or as e to its power.
enum class number_form { fraction, nearest_float, factor };

nb::object express(const rational& number, number_form form);

/// Exact numbers in the caller's units, some of which may be missing. They stay in C++ until they
/// are asked for, since Python's objects can cost more to make than the answer did.
struct number_list {
  number_form form = number_form::fraction;
  std::vector<std::optional<rational>> items{};
  std::vector<double> floats{};  ///< In place of `items`, with NaN for a missing number.
};

/// What a stored weight or time of 1 stands for. Both are 1 for doubles.
struct units {
  rational weight = 1;
  rational time = 1;
  number_form form = number_form::fraction;

  [[nodiscard]] rational of_mean() const { return weight / time; }

  [[nodiscard]] nb::object express(const rational& number, const rational& unit) const {
    return bindings::express(number * unit, form);
  }

  /// Multiplies each number by `unit`.
  [[nodiscard]] number_list list(std::vector<std::optional<rational>> numbers,
                                 const rational& unit) const;
};

}  // namespace bindings
