// Long numbers cross in halves and not as text, which Python limits to 4,300 digits.

#include "numbers.hpp"

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "arrays.hpp"
#include "meancycle/core/result.hpp"
#include "module.hpp"

namespace bindings {
namespace {

/// Fraction's constructor is written in Python and reduces its arguments, which takes ten times as
/// long as filling the two slots of a fraction that is in lowest terms.
class fraction_maker {
 public:
  [[nodiscard]] nb::object make(nb::handle numerator, nb::handle denominator) const {
    if (!has_known_slots_) return type_(numerator, denominator);
    nb::object made =
        nb::steal(PyType_GenericAlloc(reinterpret_cast<PyTypeObject*>(type_.ptr()), 0));
    if (!made) throw nb::python_error();
    nb::setattr(made, numerator_, numerator);
    nb::setattr(made, denominator_, denominator);
    // Two integers form no reference cycle, and the collector would visit each of millions.
    PyObject_GC_UnTrack(made.ptr());
    return made;
  }

 private:
  nb::object type_ = nb::module_::import_("fractions").attr("Fraction");
  nb::object numerator_ = nb::steal(PyUnicode_InternFromString("_numerator"));
  nb::object denominator_ = nb::steal(PyUnicode_InternFromString("_denominator"));
  bool has_known_slots_ =
      nb::getattr(type_, "__slots__", nb::none()).equal(nb::make_tuple(numerator_, denominator_));
};

/// Equal neighbours share one object, as gains mostly do.
nb::list listed(const number_list& numbers, number_form form, nb::handle missing) {
  nb::list all;
  for (const double number : numbers.floats) {
    if (std::isnan(number)) {
      all.append(missing);
    } else if (form == number_form::fraction) {
      all.append(to_python(mc::to_fraction(number)));
    } else {
      all.append(form == number_form::factor ? std::exp(number) : number);
    }
  }
  const std::optional<rational>* last = nullptr;
  nb::object made;
  for (const std::optional<rational>& number : numbers.items) {
    if (last == nullptr || number != *last) {
      made = number ? express(*number, form) : nb::borrow(missing);
    }
    last = &number;
    all.append(made);
  }
  return all;
}

nb::dict keyed(const number_list& numbers, nb::handle keys) {
  const nb::list values = listed(numbers, numbers.form, nb::none());
  nb::dict all;
  auto value = values.begin();
  for (auto key = keys.begin(); key != keys.end() && value != values.end(); ++key, ++value) {
    if (!(*value).is_none()) all[*key] = *value;
  }
  return all;
}

/// A missing number has the sign 2.
nb::object signs_of(const number_list& numbers) {
  std::vector<std::int32_t> signs;
  for (const double number : numbers.floats) {
    signs.push_back(std::isnan(number) ? 2 : number < 0 ? -1 : number > 0 ? 1 : 0);
  }
  for (const std::optional<rational>& number : numbers.items) {
    signs.push_back(!number ? 2 : number->numerator() < 0 ? -1 : number->numerator() > 0 ? 1 : 0);
  }
  return to_array(std::move(signs));
}

}  // namespace

mc::big_int to_big_int(nb::handle whole) {
  int overflow = 0;
  const long long word = PyLong_AsLongLongAndOverflow(whole.ptr(), &overflow);
  if (word == -1 && PyErr_Occurred() != nullptr) throw nb::python_error();
  if (overflow == 0) return word;
  const auto half = nb::cast<std::size_t>(whole.attr("bit_length")()) / 2;
  const nb::object high = whole >> nb::int_(half);
  return (to_big_int(high) << half) + to_big_int(whole - (high << nb::int_(half)));
}

std::vector<mc::big_int> to_big_ints(nb::handle wholes) {
  std::vector<mc::big_int> numbers;
  for (const nb::handle whole : wholes) numbers.push_back(to_big_int(whole));
  return numbers;
}

rational to_rational(nb::handle number) {
  const nb::object parts = number.attr("as_integer_ratio")();
  return {to_big_int(parts[0]), to_big_int(parts[1])};
}

std::optional<rational> to_optional_rational(nb::handle number) {
  return number.is_none() ? std::nullopt : std::optional(to_rational(number));
}

std::vector<std::optional<rational>> to_rationals(nb::handle numbers, const rational& unit) {
  std::vector<std::optional<rational>> multiples;
  for (const nb::handle number : numbers) {
    multiples.push_back(to_optional_rational(number));
    if (multiples.back() && unit != 1) *multiples.back() /= unit;
  }
  return multiples;
}

nb::object to_python(const mc::big_int& whole) {
  if (whole.bit_width() < 64) return nb::int_(static_cast<std::int64_t>(whole));
  const std::size_t half = whole.bit_width() / 2;
  const mc::big_int high = whole / (mc::big_int(1) << half);
  return (to_python(high) << nb::int_(half)) + to_python(whole - (high << half));
}

nb::list to_python(const std::vector<mc::big_int>& wholes) {
  nb::list numbers;
  for (const mc::big_int& whole : wholes) numbers.append(to_python(whole));
  return numbers;
}

nb::object to_python(const rational& number) {
  // No guarded static: an import can release the interpreter lock, and two threads would deadlock.
  static const fraction_maker* maker = nullptr;
  if (maker == nullptr) maker = new fraction_maker();
  return maker->make(to_python(number.numerator()), to_python(number.denominator()));
}

nb::object to_python(const std::optional<rational>& number) {
  return number ? to_python(*number) : nb::none();
}

nb::object express(const rational& number, number_form form) {
  if (form == number_form::fraction) return to_python(number);
  const auto nearest = static_cast<double>(number);
  if (form == number_form::factor) return nb::float_(std::exp(nearest));
  if (std::isinf(nearest)) {
    throw mc::limit_exceeded("a result is too large for a float: rescale the weights");
  }
  return nb::float_(nearest);
}

number_list units::list(std::vector<std::optional<rational>> numbers, const rational& unit) const {
  if (unit != 1) {
    for (std::optional<rational>& number : numbers) {
      if (number) *number *= unit;
    }
  }
  return {form, std::move(numbers)};
}

void bind_numbers(nb::module_& module) {
  using namespace nb::literals;
  nb::enum_<number_form>(module, "Form")
      .value("fraction", number_form::fraction)
      .value("nearest_float", number_form::nearest_float)
      .value("factor", number_form::factor);
  nb::class_<units>(module, "Units")
      .def("__init__", [](units* place, nb::handle weight, nb::handle time, number_form form) {
        new (place) units{to_rational(weight), to_rational(time), form};
      });
  const auto exact = [](const number_list& own) {
    return listed(own, number_form::fraction, nb::none());
  };
  nb::class_<number_list>(module, "Numbers")
      .def("__init__",
           [](number_list* place, nb::handle numbers, number_form form) {
             new (place) number_list{form, to_rationals(numbers)};
           })
      .def(
          "tolist",
          [](const number_list& own, nb::handle missing) { return listed(own, own.form, missing); },
          "missing"_a.none())
      .def("by", keyed)
      .def("exact", exact)
      .def("signs", signs_of)
      .def("__reduce__", [exact](const number_list& own) {
        return nb::make_tuple(nb::type<number_list>(), nb::make_tuple(exact(own), own.form));
      });
}

}  // namespace bindings
