/// Gathers Python numbers into an array of int64 or float64, for as long as that loses nothing.
///
/// Anything else, valid or not, turns it into a list for Python to scale or to refuse.
#pragma once

#include <nanobind/nanobind.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "arrays.hpp"

namespace bindings {

class number_column {
 public:
  void add(nb::handle number) {
    if (form_ != form::objects && add_unboxed(number)) return;
    box();
    objects_.append(number);
  }

  nb::object finish() {
    // An infinity only marks a missing edge, and must not make whole weights inexact.
    if (form_ == form::floats && has_whole_ && !has_finite_float_) box();
    if (form_ == form::objects) return objects_;
    return form_ == form::floats ? to_array(std::move(floats_)) : to_array(std::move(wholes_));
  }

 private:
  enum class form { wholes, floats, objects };

  static bool fits_double(std::int64_t whole) {
    constexpr std::int64_t limit = std::int64_t{1} << 53U;
    return -limit <= whole && whole <= limit;
  }

  bool add_unboxed(nb::handle number) {
    PyObject* const object = number.ptr();
    if (PyLong_Check(object)) return add_whole(object);
    if (PyFloat_Check(object) || number.type().is(float32_type_)) {
      return add_float(PyFloat_AsDouble(object));
    }
    return nb::isinstance(number, numpy_integer_type_) && add_whole(object);
  }

  bool add_whole(PyObject* number) {
    int overflow = 0;
    const std::int64_t whole = PyLong_AsLongLongAndOverflow(number, &overflow);
    if (whole == -1 && PyErr_Occurred() != nullptr) {
      PyErr_Clear();  // A timedelta64 counts as a NumPy integer, but has no value as one.
      return false;
    }
    if (overflow != 0 || (form_ == form::floats && !fits_double(whole))) return false;
    form_ == form::floats ? floats_.push_back(static_cast<double>(whole))
                          : wholes_.push_back(whole);
    has_whole_ = true;
    return true;
  }

  bool add_float(double number) {
    if (form_ == form::wholes) {
      if (!std::all_of(wholes_.begin(), wholes_.end(), fits_double)) return false;
      for (const std::int64_t whole : std::exchange(wholes_, {})) {
        floats_.push_back(static_cast<double>(whole));
      }
      form_ = form::floats;
    }
    floats_.push_back(number);
    has_finite_float_ = has_finite_float_ || std::isfinite(number);
    return true;
  }

  void box() {
    if (std::exchange(form_, form::objects) == form::objects) return;
    for (const std::int64_t whole : std::exchange(wholes_, {})) objects_.append(whole);
    for (const double number : std::exchange(floats_, {})) {
      const bool was_whole = !has_finite_float_ && std::isfinite(number);
      was_whole ? objects_.append(static_cast<std::int64_t>(number)) : objects_.append(number);
    }
  }

  form form_ = form::wholes;
  std::vector<std::int64_t> wholes_;
  std::vector<double> floats_;
  nb::list objects_;
  bool has_whole_ = false;
  bool has_finite_float_ = false;
  nb::object float32_type_ = nb::module_::import_("numpy").attr("float32");
  nb::object numpy_integer_type_ = nb::module_::import_("numpy").attr("integer");
};

}  // namespace bindings
