// Negative cycles, shortest paths and schedules, and checking them.

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string_view.h>

#include <cstddef>
#include <limits>
#include <optional>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "arrays.hpp"
#include "graph.hpp"
#include "meancycle/paths/negative_cycle.hpp"
#include "meancycle/paths/schedule.hpp"
#include "meancycle/paths/shortest_paths.hpp"
#include "meancycle/paths/verify.hpp"
#include "module.hpp"
#include "proof.hpp"
#include "watcher.hpp"

namespace bindings {
namespace {

template <class T>
number_list list_of(const mc::vertex_values<T>& values, const units& scale) {
  if constexpr (std::is_same_v<T, double>) {
    std::vector<double> floats(values.size(), std::numeric_limits<double>::quiet_NaN());
    for (std::size_t v = 0; v < values.size(); ++v) {
      if (values.contains(v)) floats[v] = values[v];
    }
    return {scale.form, {}, std::move(floats)};
  } else {
    std::vector<std::optional<rational>> exact(values.size());
    for (std::size_t v = 0; v < values.size(); ++v) {
      if (values.contains(v)) exact[v] = values[v];
    }
    return scale.list(std::move(exact), scale.weight);
  }
}

/// The status, the cycle, the edges of the tree, one number, and a number for each vertex.
template <class Answer>
nb::tuple describe(Answer& found, const rational& number, number_list by_vertex) {
  std::erase(found.tree, mc::no_parent);
  return nb::make_tuple(to_python(name_of(found.status)), to_array(std::move(found.edges)),
                        to_array(std::move(found.tree)), to_python(number), std::move(by_vertex));
}

nb::tuple find_negative_cycle(const graph& problem, std::optional<mc::vertex_id> source,
                              const settings& chosen) {
  watcher watch(chosen, problem.units);
  return problem.visit([&](const auto& edges) {
    auto found = watch.run([&] { return mc::find_negative_cycle(edges, source, watch.options()); });
    return describe(found, mc::to_fraction(found.value) * problem.units.weight, {});
  });
}

nb::tuple shortest_paths(const graph& problem, mc::vertex_id source, const settings& chosen) {
  watcher watch(chosen, problem.units);
  return problem.visit([&](const auto& edges) {
    auto found = watch.run([&] { return mc::shortest_paths(edges, source, watch.options()); });
    return describe(found, mc::to_fraction(found.value) * problem.units.weight,
                    list_of(found.distance, problem.units));
  });
}

/// Python sees to it that a graph of doubles gets a period that is one.
nb::tuple schedule(const graph& problem, nb::handle given_period, std::string_view kind_name,
                   const settings& chosen) {
  const units& scale = problem.units;
  watcher watch(chosen, scale);
  const mc::schedule_kind kind = named(kind_name, mc::schedule_kind::balanced);
  const auto schedule_of = [&]<class W>(const mc::retimed_graph<W>& edges) {
    std::optional<mc::mean_t<W>> period;
    if (!given_period.is_none()) {
      period = stored_as<mc::mean_t<W>>(to_rational(given_period) / scale.of_mean());
    }
    auto found = watch.run([&] { return mc::schedule(edges, period, kind, watch.options()); });
    return describe(
        found, exact_number(found.period) * scale.of_mean(),
        found.unrounded.empty() ? list_of(found.start, scale) : list_of(found.unrounded, scale));
  };
  return std::visit(schedule_of, problem.edges);
}

/// What an answer says. `tree` and `by_vertex` are empty or have an entry for each vertex.
struct path_claim {
  mc::feasibility status;
  std::vector<mc::vertex_id> vertices;
  std::vector<mc::edge_id> edges;
  std::vector<mc::edge_id> tree;
  rational number;
  std::vector<std::optional<rational>> by_vertex;

  path_claim(const nb::tuple& parts, const units& scale)
      : status(named(nb::cast<std::string_view>(parts[0]), mc::feasibility::cancelled)),
        vertices(to_vector(nb::cast<column<mc::vertex_id>>(parts[1]))),
        edges(to_vector(nb::cast<column<mc::edge_id>>(parts[2]))),
        tree(to_vector(nb::cast<column<mc::edge_id>>(parts[3]))),
        number(to_rational(parts[4])),
        by_vertex(to_rationals(parts[5], scale.weight)) {}

  template <class Answer>
  [[nodiscard]] Answer as() const {
    Answer made;
    made.status = status;
    made.vertices = vertices;
    made.edges = edges;
    made.tree = tree;
    return made;
  }

  template <class T>
  [[nodiscard]] mc::vertex_values<T> values() const {
    std::vector<std::optional<T>> stored(by_vertex.size());
    for (std::size_t v = 0; v < stored.size(); ++v) {
      if (by_vertex[v]) stored[v] = stored_as<T>(*by_vertex[v]);
    }
    return mc::vertex_values<T>(std::move(stored));
  }
};

/// With no distances it checks a negative cycle, which is all that either call claims then.
nb::tuple verify_paths(const graph& problem, std::optional<mc::vertex_id> source,
                       const nb::tuple& parts, const column<mc::vertex_id>& parents) {
  const path_claim given(parts, problem.units);
  return to_python(problem.visit([&]<class W>(const mc::digraph<W>& edges) {
    const released_lock unlocked;
    if (given.status != mc::feasibility::feasible || !source) {
      auto claim = given.as<mc::negative_cycle_result<W>>();
      claim.source = source;
      claim.value = stored_as<mc::total_t<W>>(given.number / problem.units.weight);
      return mc::verify(edges, claim);
    }
    auto claim = given.as<mc::shortest_paths_result<W>>();
    claim.source = *source;
    claim.distance = given.values<mc::total_t<W>>();
    claim.parent = to_vector(parents);
    return mc::verify(edges, claim);
  }));
}

nb::tuple verify_schedule(const graph& problem, std::string_view kind, bool is_least,
                          const nb::tuple& parts) {
  const path_claim given(parts, problem.units);
  const auto check = [&]<class W>(const mc::retimed_graph<W>& edges) {
    const released_lock unlocked;
    auto claim = given.as<mc::schedule_result<W>>();
    claim.kind = named(kind, mc::schedule_kind::balanced);
    claim.is_least = is_least;
    claim.period = stored_as<mc::mean_t<W>>(given.number / problem.units.of_mean());
    claim.start = given.values<mc::mean_t<W>>();
    if (std::is_same_v<W, double> && claim.kind == mc::schedule_kind::balanced) {
      claim.unrounded = given.values<rational>();
    }
    return mc::verify(edges, claim);
  };
  return to_python(std::visit(check, problem.edges));
}

}  // namespace

void bind_paths(nb::module_& module) {
  const nb::arg any;
  const auto optional = nb::arg().none();
  module.def("find_negative_cycle", find_negative_cycle, any, optional, any);
  module.def("shortest_paths", shortest_paths);
  module.def("schedule", schedule, any, optional, any, any);
  module.def("verify_paths", verify_paths, any, optional, any, any);
  module.def("verify_schedule", verify_schedule);
}

}  // namespace bindings
