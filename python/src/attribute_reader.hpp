/// Reads the wanted attributes of edges or vertices into columns, and notes what else holds
/// numbers.
#pragma once

#include <nanobind/nanobind.h>

#include <algorithm>
#include <cstddef>
#include <vector>

#include "number_column.hpp"

namespace bindings {

class attribute_reader {
 public:
  /// `wanted` lists (a name or a function, the number where the attribute is missing, whether data
  /// that is no mapping is this attribute).
  explicit attribute_reader(nb::handle wanted) {
    for (const nb::handle item : wanted) {
      const nb::object name = item[0];
      wanted_.push_back(
          {name, item[1], nb::cast<bool>(item[2]), PyCallable_Check(name.ptr()) != 0});
    }
  }

  /// False, and nothing is added, if a function hides the edge by giving None.
  bool add(nb::handle source, nb::handle target, nb::handle data) {
    const nb::object attributes = attributes_in(data);
    Py_ssize_t found = 0;
    for (attribute& each : wanted_) {
      if (each.computed) {
        each.value = each.name(source, target, data);
        if (each.value.is_none()) return false;
      } else if (attributes) {
        each.value = nb::borrow(PyDict_GetItemWithError(attributes.ptr(), each.name.ptr()));
        if (!each.value && PyErr_Occurred() != nullptr) throw nb::python_error();
        found += each.value ? 1 : 0;
      } else {
        each.value = each.takes_bare_data && !data.is_none() ? nb::borrow(data) : nb::object();
      }
    }
    for (attribute& each : wanted_) {
      each.missing += each.value ? 0U : 1U;
      each.column.add(each.value ? each.value : each.fallback);
    }
    if (attributes && PyDict_GET_SIZE(attributes.ptr()) > found) note_unused(attributes);
    return true;
  }

  /// The columns, how many entries of each were missing, and the other names that hold numbers.
  nb::tuple finish() {
    nb::list columns;
    nb::list missing;
    for (attribute& each : wanted_) {
      columns.append(each.column.finish());
      missing.append(each.missing);
    }
    return nb::make_tuple(columns, missing, unused_);
  }

 private:
  struct attribute {
    nb::object name;
    nb::object fallback;
    bool takes_bare_data;
    bool computed;
    nb::object value{};
    number_column column{};
    std::size_t missing = 0;
  };

  // A warning could not name more, and each name is looked for among those before.
  static constexpr std::size_t most_unused = 16;

  /// Null if the data is no mapping.
  [[nodiscard]] nb::object attributes_in(nb::handle data) const {
    if (PyDict_CheckExact(data.ptr())) return nb::borrow(data);
    if (PyLong_Check(data.ptr()) || PyFloat_Check(data.ptr()) || data.is_none()) return {};
    return nb::isinstance(data, mapping_type_) ? nb::handle(&PyDict_Type)(data) : nb::object();
  }

  void note_unused(nb::handle attributes) {
    PyObject* key = nullptr;
    PyObject* value = nullptr;
    for (Py_ssize_t place = 0; PyDict_Next(attributes.ptr(), &place, &key, &value) != 0;) {
      if (PyList_GET_SIZE(unused_.ptr()) == most_unused) return;
      const nb::object name = nb::borrow(key);
      if (!is_known(name) && holds_number(nb::borrow(value))) unused_.append(name);
    }
  }

  [[nodiscard]] bool is_known(nb::handle name) const {
    const auto is_it = [&](const attribute& each) { return each.name.is(name); };
    const auto equals_it = [&](const attribute& each) { return each.name.equal(name); };
    if (std::any_of(wanted_.begin(), wanted_.end(), is_it)) return true;
    const int noted = PySequence_Contains(unused_.ptr(), name.ptr());
    if (noted < 0) throw nb::python_error();
    return noted != 0 || std::any_of(wanted_.begin(), wanted_.end(), equals_it);
  }

  [[nodiscard]] bool holds_number(nb::handle value) const {
    PyObject* const object = value.ptr();
    if (PyBool_Check(object) || PyUnicode_Check(object) || PyTuple_Check(object)) return false;
    return PyLong_Check(object) || PyFloat_Check(object) || nb::cast<bool>(is_number_(value));
  }

  std::vector<attribute> wanted_;
  nb::list unused_;
  nb::object mapping_type_ = nb::module_::import_("collections.abc").attr("Mapping");
  nb::object is_number_ = nb::module_::import_("meancycle._column").attr("is_number");
};

}  // namespace bindings
