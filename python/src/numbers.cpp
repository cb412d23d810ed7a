// Long numbers cross in halves and not as text, which Python limits to 4,300 digits.

#include "numbers.hpp"

#include <cstddef>
#include <cstdint>

namespace bindings {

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
  static nb::handle fraction_type;
  if (!fraction_type) {
    fraction_type = nb::object(nb::module_::import_("fractions").attr("Fraction")).release();
  }
  return fraction_type(to_python(number.numerator()), to_python(number.denominator()));
}

}  // namespace bindings
