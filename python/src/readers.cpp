// Reads graphs made of Python objects into columns. A loop in Python would cost several solves.

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "arrays.hpp"
#include "attribute_reader.hpp"
#include "module.hpp"
#include "node_table.hpp"
#include "number_column.hpp"

namespace bindings {
namespace {

using namespace nb::literals;

void look_for_signals(std::size_t edges_read) {
  constexpr std::size_t edges_between_looks = 1U << 16U;
  if (edges_read % edges_between_looks == 0 && PyErr_CheckSignals() != 0) throw nb::python_error();
}

/// A networkx graph holds dicts, and a view of one holds other mappings.
template <class Visit>
void for_each_item(nb::handle mapping, Visit visit) {
  if (PyDict_CheckExact(mapping.ptr())) {
    PyObject* key = nullptr;
    PyObject* value = nullptr;
    for (Py_ssize_t place = 0; PyDict_Next(mapping.ptr(), &place, &key, &value) != 0;) {
      visit(nb::borrow(key), nb::borrow(value));
    }
  } else {
    for (const nb::handle item : mapping.attr("items")()) {
      visit(nb::object(item[0]), nb::object(item[1]));
    }
  }
}

/// `rows` has (source, {target: data}), or if `keyed` (source, {target: {key: data}}).
nb::tuple read_adjacency(nb::handle all_nodes, nb::handle rows, bool keyed, nb::handle wanted) {
  attribute_reader attributes(wanted);
  node_table nodes(nb::len(all_nodes));
  for (const nb::handle node : all_nodes) nodes.number_of(node);
  std::vector<std::int32_t> sources;
  std::vector<std::int32_t> targets;
  nb::list keys;
  constexpr std::size_t batch_size = 64;
  std::vector<nb::object> batch;
  std::int32_t from = -1;
  for (const nb::handle row : rows) {
    const nb::object source = row[0];
    from = nodes.is_number_of(source, from + 1) ? from + 1 : nodes.number_of(source);
    for_each_item(nb::object(row[1]), [&](nb::handle target, nb::handle between) {
      const auto add = [&](nb::handle key, nb::handle data) {
        if (!attributes.add(source, target, data)) return;
        look_for_signals(sources.size());
        sources.push_back(from);
        if (keyed) keys.append(key);
        batch.push_back(nb::borrow(target));
        if (batch.size() < batch_size) return;
        nodes.number_all(batch, targets);
        batch.clear();
      };
      keyed ? for_each_item(between, add) : add(nb::none(), between);
    });
  }
  nodes.number_all(batch, targets);
  return nb::make_tuple(nodes.nodes(), to_array(std::move(sources)), to_array(std::move(targets)),
                        keyed ? nb::object(keys) : nb::none(), attributes.finish());
}

/// `ends` is (sources, targets), or None if no function needs them.
nb::tuple read_attributes(nb::handle all_data, nb::handle ends, nb::handle wanted) {
  attribute_reader attributes(wanted);
  nb::list hidden;
  std::size_t position = 0;
  for (const nb::handle data : all_data) {
    look_for_signals(position);
    const auto end = [&](int k) {
      return ends.is_none() ? nb::none() : nb::object(ends[k][position]);
    };
    if (!attributes.add(end(0), end(1), data)) hidden.append(position);
    ++position;
  }
  return nb::make_tuple(hidden, attributes.finish());
}

[[noreturn]] void refuse_row(PyObject* type, std::size_t position, nb::handle row,
                             const char* cause) {
  const nb::object shown = nb::module_::import_("reprlib").attr("repr")(row);
  PyErr_Format(type, "edge %zu is %U: %s", position, shown.ptr(), cause);
  throw nb::python_error();
}

nb::tuple fields_of(nb::handle row, std::size_t position, bool needs_weight) {
  constexpr const char* expected =
      "expected (from, to, weight) or (from, to, weight, time); whole columns go in a tuple of "
      "arrays or lists, and a matrix in a NumPy array";
  if (PySequence_Check(row.ptr()) == 0 || PyUnicode_Check(row.ptr()) || PyBytes_Check(row.ptr())) {
    refuse_row(PyExc_TypeError, position, row, expected);
  }
  nb::tuple fields(row);
  if (fields.size() < (needs_weight ? 3U : 2U) || fields.size() > 4) {
    refuse_row(PyExc_ValueError, position, row, expected);
  }
  return fields;
}

/// Not by `handle::equal`, for which any object does.
bool equals_itself(nb::handle node) {
  const nb::object equal = nb::steal(PyObject_RichCompare(node.ptr(), node.ptr(), Py_EQ));
  const int truth = equal ? PyObject_IsTrue(equal.ptr()) : -1;
  if (truth < 0) throw nb::python_error();
  return truth != 0;
}

nb::tuple read_edge_list(nb::handle rows, bool timed, bool needs_weights) {
  const nb::int_ zero(0);
  const nb::int_ one(1);
  node_table nodes(0);
  std::vector<std::int32_t> sources;
  std::vector<std::int32_t> targets;
  number_column weights;
  number_column times;
  for (const nb::handle row : rows) {
    const std::size_t position = sources.size();
    look_for_signals(position);
    const nb::tuple fields = fields_of(row, position, needs_weights);
    const auto number_of = [&](nb::handle node) {
      const std::size_t known = nodes.nodes().size();
      try {
        const std::int32_t number = nodes.number_of(node);
        // A table's missing values would each be a node of their own.
        if (static_cast<std::size_t>(number) < known || equals_itself(node)) return number;
      } catch (const nb::python_error& fault) {
        if (!fault.matches(PyExc_TypeError)) throw;
        refuse_row(PyExc_TypeError, position, row, "a node must be hashable and comparable");
      }
      refuse_row(PyExc_ValueError, position, row, "a node does not equal itself (NaN)");
    };
    sources.push_back(number_of(fields[0]));
    targets.push_back(number_of(fields[1]));
    weights.add(fields.size() > 2 ? nb::handle(fields[2]) : nb::handle(zero));
    if (timed) times.add(fields.size() > 3 ? nb::handle(fields[3]) : nb::handle(one));
  }
  return nb::make_tuple(nodes.nodes(), to_array(std::move(sources)), to_array(std::move(targets)),
                        weights.finish(), timed ? times.finish() : nb::none());
}

nb::object read_numbers(nb::handle numbers) {
  number_column gathered;
  for (const nb::handle number : numbers) gathered.add(number);
  return gathered.finish();
}

}  // namespace

void bind_readers(nb::module_& module) {
  module.def("read_adjacency", read_adjacency);
  module.def("read_attributes", read_attributes, "data"_a, "ends"_a.none(), "wanted"_a);
  module.def("read_edge_list", read_edge_list);
  module.def("read_numbers", read_numbers, "numbers"_a);
}

}  // namespace bindings
