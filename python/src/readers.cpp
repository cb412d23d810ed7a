// Reads graphs made of Python objects into columns. A loop in Python would cost several solves.

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "arrays.hpp"
#include "module.hpp"
#include "node_table.hpp"
#include "number_column.hpp"

namespace bindings {
namespace {

using namespace nb::literals;

struct edge_columns {
  explicit edge_columns(std::size_t expected_nodes, bool has_times)
      : nodes(expected_nodes), timed(has_times) {}

  /// The caller adds the target.
  void add(std::int32_t source, nb::handle weight, nb::handle time) {
    constexpr std::size_t edges_between_looks = 1U << 16U;
    if (sources.size() % edges_between_looks == 0 && PyErr_CheckSignals() != 0) {
      throw nb::python_error();
    }
    sources.push_back(source);
    weights.add(weight);
    if (timed) times.add(time);
  }

  void add_targets(std::vector<nb::object>& batch) {
    nodes.number_all(batch, targets);
    batch.clear();
  }

  nb::tuple finish(nb::handle keys) {
    return nb::make_tuple(nodes.nodes(), to_array(std::move(sources)), to_array(std::move(targets)),
                          weights.finish(), timed ? times.finish() : nb::none(), keys);
  }

  node_table nodes;
  bool timed;
  std::vector<std::int32_t> sources;
  std::vector<std::int32_t> targets;
  number_column weights;
  number_column times;
};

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

/// A weight or a time, given as networkx's algorithms take it.
class attribute {
 public:
  explicit attribute(nb::handle name) : name_(name), computed_(PyCallable_Check(name.ptr()) != 0) {}

  /// Null for an edge that a function hides by giving None.
  [[nodiscard]] nb::object of(nb::handle source, nb::handle target, nb::handle data) const {
    if (name_.is_none()) return one_;
    if (computed_) {
      nb::object value = name_(source, target, data);
      return value.is_none() ? nb::object() : value;
    }
    if (!PyDict_CheckExact(data.ptr())) return data.attr("get")(name_, one_);
    PyObject* const value = PyDict_GetItemWithError(data.ptr(), name_.ptr());
    if (value != nullptr) return nb::borrow(value);
    if (PyErr_Occurred() != nullptr) throw nb::python_error();
    return one_;
  }

 private:
  nb::handle name_;
  bool computed_;
  nb::object one_ = nb::int_(1);
};

/// The adjacency of an undirected graph already lists each edge from both ends.
nb::tuple read_networkx(nb::handle graph, nb::handle weight_name, nb::handle time_name) {
  const attribute weight(weight_name);
  const attribute time(time_name);
  const bool keyed = nb::cast<bool>(graph.attr("is_multigraph")());
  edge_columns columns(nb::len(graph), !time_name.is_none());
  nb::list keys;
  for (const nb::handle node : graph) columns.nodes.number_of(node);
  constexpr std::size_t batch_size = 64;
  std::vector<nb::object> batch;
  std::int32_t from = -1;
  for (const nb::handle row : graph.attr("adjacency")()) {
    const nb::object source = row[0];
    from =
        columns.nodes.is_number_of(source, from + 1) ? from + 1 : columns.nodes.number_of(source);
    for_each_item(nb::object(row[1]), [&](nb::handle target, nb::handle between) {
      const auto add = [&](nb::handle key, nb::handle data) {
        const nb::object its_weight = weight.of(source, target, data);
        const nb::object its_time = its_weight ? time.of(source, target, data) : nb::object();
        if (!its_time) return;
        columns.add(from, its_weight, its_time);
        if (keyed) keys.append(key);
        batch.push_back(nb::borrow(target));
        if (batch.size() == batch_size) columns.add_targets(batch);
      };
      keyed ? for_each_item(between, add) : add(nb::none(), between);
    });
  }
  columns.add_targets(batch);
  return columns.finish(keyed ? nb::object(keys) : nb::none());
}

[[noreturn]] void refuse_row(PyObject* type, std::size_t position, nb::handle row,
                             const char* cause) {
  const nb::object shown = nb::module_::import_("reprlib").attr("repr")(row);
  PyErr_Format(type, "edge %zu is %U: %s", position, shown.ptr(), cause);
  throw nb::python_error();
}

nb::tuple fields_of(nb::handle row, std::size_t position) {
  constexpr const char* expected =
      "expected (from, to, weight) or (from, to, weight, time); whole columns go in a tuple of "
      "arrays or lists, and a matrix in a NumPy array";
  if (PySequence_Check(row.ptr()) == 0 || PyUnicode_Check(row.ptr()) || PyBytes_Check(row.ptr())) {
    refuse_row(PyExc_TypeError, position, row, expected);
  }
  nb::tuple fields(row);
  if (fields.size() != 3 && fields.size() != 4) {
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

nb::tuple read_edge_list(nb::handle rows, bool timed) {
  const nb::int_ one(1);
  edge_columns columns(0, timed);
  for (const nb::handle row : rows) {
    const std::size_t position = columns.sources.size();
    const nb::tuple fields = fields_of(row, position);
    const auto number_of = [&](nb::handle node) {
      const std::size_t known = columns.nodes.nodes().size();
      try {
        const std::int32_t number = columns.nodes.number_of(node);
        // A table's missing values would each be a node of their own.
        if (static_cast<std::size_t>(number) < known || equals_itself(node)) return number;
      } catch (const nb::python_error& fault) {
        if (!fault.matches(PyExc_TypeError)) throw;
        refuse_row(PyExc_TypeError, position, row, "a node must be hashable and comparable");
      }
      refuse_row(PyExc_ValueError, position, row, "a node does not equal itself (NaN)");
    };
    const std::int32_t from = number_of(fields[0]);
    columns.targets.push_back(number_of(fields[1]));
    columns.add(from, fields[2], fields.size() == 4 ? nb::handle(fields[3]) : nb::handle(one));
  }
  return columns.finish(nb::none());
}

nb::object read_numbers(nb::handle numbers) {
  number_column gathered;
  for (const nb::handle number : numbers) gathered.add(number);
  return gathered.finish();
}

}  // namespace

void bind_readers(nb::module_& module) {
  module.def("read_networkx", read_networkx, "graph"_a, "weight"_a.none(), "time"_a.none());
  module.def("read_edge_list", read_edge_list, "rows"_a, "timed"_a);
  module.def("read_numbers", read_numbers, "numbers"_a);
}

}  // namespace bindings
