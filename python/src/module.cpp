#include "module.hpp"

#include <nanobind/stl/string.h>

#include <exception>
#include <string>
#include <string_view>

#include "arrays.hpp"
#include "meancycle/core/errors.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/paths/retime.hpp"
#include "numbers.hpp"

namespace bindings {
namespace {

/// Only Python knows an edge's name, so the position travels with the error.
void translate_error(const std::exception_ptr& thrown, void* invalid_edge_type) {
  try {
    std::rethrow_exception(thrown);
  } catch (const mc::invalid_edge& fault) {
    const std::string text = fault.what();
    const auto* const cycle = dynamic_cast<const mc::negative_time_cycle*>(&fault);
    const nb::tuple arguments =
        nb::make_tuple(fault.position(), text.substr(text.find(": ") + 2),
                       cycle == nullptr ? nb::none() : to_array(cycle->edges()));
    PyErr_SetObject(static_cast<PyObject*>(invalid_edge_type), arguments.ptr());
  } catch (const mc::error& fault) {
    const std::string text = fault.what();
    const nb::object message = nb::steal(
        PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace"));
    PyErr_SetObject(PyExc_ValueError, message.ptr());
  }
}

void bind_errors(nb::module_& module) {
  PyObject* type = PyErr_NewException("meancycle._core.InvalidEdge", PyExc_ValueError, nullptr);
  if (type == nullptr) throw nb::python_error();
  module.attr("InvalidEdge") = nb::handle(type);
  nb::register_exception_translator(translate_error, type);
}

void bind_names(nb::module_& module) {
  nb::enum_<mc::objective>(module, "Objective")
      .value("max_mean", mc::objective::max_mean)
      .value("min_mean", mc::objective::min_mean)
      .value("max_ratio", mc::objective::max_ratio)
      .value("min_ratio", mc::objective::min_ratio);

  nb::list names;
  for (const std::string_view name : mc::solver_names) names.append(to_python(name));
  module.attr("SOLVERS") = nb::tuple(names);
}

}  // namespace
}  // namespace bindings

NB_MODULE(_core, module) {
  // A daemon thread or a stored traceback may rightly hold objects at exit.
  nb::set_leak_warnings(false);
  module.attr("__version__") = MEANCYCLE_PYTHON_VERSION;
  bindings::bind_errors(module);
  bindings::bind_names(module);
  bindings::bind_numbers(module);
  bindings::bind_readers(module);
  bindings::bind_files(module);
  bindings::bind_graph(module);
  bindings::bind_proof(module);
  bindings::bind_solve(module);
  bindings::bind_analysis(module);
  bindings::bind_paths(module);
  bindings::bind_ranking(module);
  bindings::bind_paper(module);
  bindings::bind_dataflow(module);
}
