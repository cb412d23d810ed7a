/// The parts of `meancycle._core`. Its stub, `_core.pyi`, says what each call takes and gives.
#pragma once

#include <nanobind/nanobind.h>

namespace bindings {

void bind_numbers(nanobind::module_& module);
void bind_readers(nanobind::module_& module);
void bind_files(nanobind::module_& module);
void bind_graph(nanobind::module_& module);
void bind_solve(nanobind::module_& module);
void bind_proof(nanobind::module_& module);
void bind_analysis(nanobind::module_& module);
void bind_paths(nanobind::module_& module);
void bind_ranking(nanobind::module_& module);
void bind_paper(nanobind::module_& module);
void bind_dataflow(nanobind::module_& module);

}  // namespace bindings
