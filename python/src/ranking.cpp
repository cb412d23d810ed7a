// The best cycles in order, and checking a list of them.

#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include <cstddef>
#include <limits>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "arrays.hpp"
#include "graph.hpp"
#include "meancycle/ranking/best_cycles.hpp"
#include "meancycle/ranking/verify.hpp"
#include "module.hpp"
#include "proof.hpp"
#include "watcher.hpp"

namespace bindings {
namespace {

/// `asked` is (count, through, max_length, bound), each perhaps None. Python sees to it that a
/// graph of doubles gets a bound that is one.
template <class W>
mc::ranking_options<W> options_of(const nb::tuple& asked, const units& scale) {
  mc::ranking_options<W> made;
  made.count = nb::cast<std::optional<std::size_t>>(asked[0]);
  made.through = nb::cast<std::optional<mc::vertex_id>>(asked[1]);
  made.max_length = nb::cast<std::optional<std::size_t>>(asked[2]);
  if (const auto bound = to_optional_rational(asked[3])) {
    made.bound = stored_as<mc::mean_t<W>>(*bound / scale.of_mean());
  }
  return made;
}

nb::tuple best_cycles(const graph& problem, mc::objective goal, const nb::tuple& asked,
                      std::optional<double> seconds, std::optional<std::size_t> memory_limit,
                      const settings& chosen) {
  const units& scale = problem.units;
  watcher watch(chosen, scale);
  return problem.visit([&]<class W>(const mc::digraph<W>& edges) {
    mc::ranking_options<W> options = options_of<W>(asked, scale);
    options.time_limit = seconds;
    options.memory_limit = memory_limit.value_or(options.memory_limit);
    options.threads = watch.options().threads;
    options.on_progress = watch.options().on_progress;
    const auto found = watch.run([&] { return mc::best_cycles(edges, goal, options); });

    std::vector<mc::edge_id> slots;
    std::vector<std::size_t> ends;
    number_list values{scale.form};
    for (const mc::ranked_cycle<W>& cycle : found.cycles) {
      slots.insert(slots.end(), cycle.edges.begin(), cycle.edges.end());
      ends.push_back(slots.size());
      if constexpr (std::is_same_v<W, double>) {
        values.floats.push_back(cycle.unbounded ? std::numeric_limits<double>::quiet_NaN()
                                                : cycle.value);
      } else {
        values.items.emplace_back();
        if (!cycle.unbounded) values.items.back() = cycle.value * scale.of_mean();
      }
    }
    return nb::make_tuple(to_array(std::move(slots)), ends, std::move(values), found.proved,
                          to_python(name_of(found.stopped_by)));
  });
}

/// The cycles' edges and vertices are laid end to end. A missing value is an unbounded one.
nb::tuple verify_cycles(const graph& problem, mc::objective goal, const nb::tuple& asked,
                        const column<mc::vertex_id>& vertices, const column<mc::edge_id>& slots,
                        const std::vector<std::size_t>& ends, nb::handle given_values) {
  const auto values = to_rationals(given_values, problem.units.of_mean());
  return to_python(problem.visit([&]<class W>(const mc::digraph<W>& edges) {
    const mc::ranking_options<W> options = options_of<W>(asked, problem.units);
    mc::cycle_ranking<W> claim{.objective = goal};
    for (std::size_t k = 0; k < ends.size(); ++k) {
      const std::size_t start = k == 0 ? 0 : ends[k - 1];
      mc::ranked_cycle<W>& cycle = claim.cycles.emplace_back();
      cycle.edges.assign(slots.data() + start, slots.data() + ends[k]);
      cycle.vertices.assign(vertices.data() + start, vertices.data() + ends[k]);
      cycle.unbounded = !values.at(k);
      cycle.value = stored_as<mc::mean_t<W>>(values[k].value_or(0));
      if constexpr (std::is_same_v<W, double>) {
        constexpr double infinity = std::numeric_limits<double>::infinity();
        if (cycle.unbounded) cycle.value = mc::minimises(goal) ? -infinity : infinity;
      }
    }
    const released_lock unlocked;
    return mc::verify(edges, claim, options);
  }));
}

}  // namespace

void bind_ranking(nb::module_& module) {
  const nb::arg any;
  const auto optional = nb::arg().none();
  module.def("best_cycles", best_cycles, any, any, any, optional, optional, any);
  module.def("verify_cycles", verify_cycles);
}

}  // namespace bindings
