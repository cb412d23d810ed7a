/// Values between C++ and Python: `big_int` is `int`, and `fraction` is `Fraction`.
#pragma once

#include <nanobind/nanobind.h>

#include <string_view>
#include <vector>

#include "meancycle/core/big_int.hpp"
#include "meancycle/core/fraction.hpp"

namespace mc = meancycle;
namespace nb = nanobind;

namespace bindings {

using rational = mc::fraction<>;

/// Each throws `nb::python_error` for an object of another type.
mc::big_int to_big_int(nb::handle whole);
std::vector<mc::big_int> to_big_ints(nb::handle wholes);
rational to_rational(nb::handle number);

inline nb::str to_python(std::string_view text) { return nb::str(text.data(), text.size()); }
nb::object to_python(const mc::big_int& whole);
nb::list to_python(const std::vector<mc::big_int>& wholes);
nb::object to_python(const rational& number);

}  // namespace bindings
