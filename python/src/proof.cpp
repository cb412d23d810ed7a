// Pickling a proof, and checking one.

#include "proof.hpp"

#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <cstddef>
#include <string_view>
#include <utility>
#include <variant>

#include "arrays.hpp"
#include "graph.hpp"
#include "module.hpp"
#include "released_lock.hpp"

namespace bindings {
namespace {

std::vector<mc::big_int> multiples_of(const mc::potentials<>& potentials) {
  std::vector<mc::big_int> multiples(potentials.size());
  for (std::size_t v = 0; v < multiples.size(); ++v) multiples[v] = potentials.multiple(v);
  return multiples;
}

mc::potentials<> in_units_of(const proof& given, const rational& unit) {
  if (given.unit == unit) return given.potentials;
  return {multiples_of(given.potentials), given.potentials.unit() * given.unit / unit};
}

nb::tuple parts_of(const proof& given) {
  return nb::make_tuple(to_python(multiples_of(given.potentials)),
                        to_python(given.potentials.unit() * given.unit), given.levels);
}

void from_parts(proof* place, nb::handle multiples, nb::handle unit,
                std::vector<std::uint32_t> levels) {
  new (place) proof{{to_big_ints(multiples), to_rational(unit)}, std::move(levels)};
}

nb::tuple verify(const graph& problem, mc::objective goal, std::string_view status,
                 const nb::tuple& values, const column<mc::vertex_id>& vertices,
                 const column<mc::edge_id>& positions, const proof& given) {
  const auto check = [&]<class W>(const mc::digraph<W>& edges) {
    const auto stored = [&](nb::handle value) {
      return stored_as<mc::mean_t<W>>(to_rational(value) / problem.units.of_mean());
    };
    const mc::result<W> claim{.status = named(status, mc::status::cancelled),
                              .objective = goal,
                              .mean = stored(values[0]),
                              .lower = stored(values[1]),
                              .upper = stored(values[2]),
                              .edges = to_vector(positions),
                              .vertices = to_vector(vertices),
                              .potentials = in_units_of(given, problem.units.weight),
                              .levels = given.levels,
                              .value = stored(values[0])};
    const released_lock unlocked;
    return mc::verify(edges, claim);
  };
  return to_python(problem.visit(check));
}

}  // namespace

void bind_proof(nb::module_& module) {
  nb::class_<proof>(module, "Proof")
      .def("__init__", from_parts)
      .def("parts", parts_of)
      .def("__reduce__",
           [](const proof& own) { return nb::make_tuple(nb::type<proof>(), parts_of(own)); });
  module.def("verify", verify);
}

}  // namespace bindings
