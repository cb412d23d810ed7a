#include "module.hpp"

#include <nanobind/stl/string.h>

#include <exception>
#include <string>

#include "watcher.hpp"

namespace bindings {
namespace {

using namespace nb::literals;

/// Only Python knows an edge's name, so the position travels with the error.
void translate_error(const std::exception_ptr& thrown, void* invalid_edge_type) {
  try {
    std::rethrow_exception(thrown);
  } catch (const mc::invalid_edge& fault) {
    const std::string text = fault.what();
    const nb::tuple arguments = nb::make_tuple(fault.position(), text.substr(text.find(": ") + 2));
    PyErr_SetObject(static_cast<PyObject*>(invalid_edge_type), arguments.ptr());
  } catch (const mc::error& fault) {
    PyErr_SetString(PyExc_ValueError, fault.what());
  }
}

void bind_errors(nb::module_& module) {
  PyObject* type = PyErr_NewException("meancycle._core.InvalidEdge", PyExc_ValueError, nullptr);
  if (type == nullptr) throw nb::python_error();
  module.attr("InvalidEdge") = nb::handle(type);
  nb::register_exception_translator(translate_error, type);
}

void bind_settings(nb::module_& module) {
  nb::enum_<mc::objective>(module, "Objective")
      .value("max_mean", mc::objective::max_mean)
      .value("min_mean", mc::objective::min_mean)
      .value("max_ratio", mc::objective::max_ratio)
      .value("min_ratio", mc::objective::min_ratio);

  nb::list names;
  for (int i = 0; i <= static_cast<int>(mc::solver::yto); ++i) {
    names.append(std::string(name_of(static_cast<mc::solver>(i))));
  }
  module.attr("SOLVERS") = nb::tuple(names);

  nb::class_<settings>(module, "Settings")
      .def(
          "__init__",
          [](settings* place, const std::string& solver, unsigned threads, nb::object progress) {
            new (place) settings{mc::solver_named(solver).value(), threads, std::move(progress)};
          },
          "solver"_a, "threads"_a, "progress"_a.none());
}

}  // namespace
}  // namespace bindings

NB_MODULE(_core, module) {
  // A daemon thread or a stored traceback may rightly hold objects at exit.
  nb::set_leak_warnings(false);
  module.attr("__version__") = MEANCYCLE_PYTHON_VERSION;
  bindings::bind_errors(module);
  bindings::bind_settings(module);
  bindings::bind_readers(module);
  bindings::bind_graph(module);
  bindings::bind_proof(module);
  bindings::bind_solve(module);
  bindings::bind_analysis(module);
  bindings::bind_dataflow(module);
}
