// Policies, the critical graph and max-plus algebra.

#include <nanobind/stl/string_view.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "arrays.hpp"
#include "graph.hpp"
#include "meancycle/analysis/critical.hpp"
#include "meancycle/analysis/discounted.hpp"
#include "meancycle/analysis/max_plus.hpp"
#include "meancycle/analysis/optimal_cycles.hpp"
#include "meancycle/analysis/policy.hpp"
#include "meancycle/analysis/verify_policy.hpp"
#include "module.hpp"
#include "proof.hpp"
#include "watcher.hpp"

namespace bindings {
namespace {

using numbers = std::vector<std::optional<rational>>;

nb::tuple optimal_policy(const graph& problem, mc::objective goal, const settings& chosen) {
  const units& scale = problem.units;
  watcher watch(chosen, scale);
  const numbers lags = problem.lags();
  return problem.visit([&](const auto& edges) {
    const auto plan = watch.run([&] { return mc::optimal_policy(edges, goal, watch.options()); });
    std::vector<mc::edge_id> taken;
    numbers gains;
    numbers biases;
    for (std::size_t v = 0; v < plan.size(); ++v) {
      if (!plan.edge(v)) continue;
      taken.push_back(*plan.edge(v));
      gains.push_back(plan.gain(v));
      biases.push_back(plan.bias(v));
      if (!lags.empty() && gains.back()) *biases.back() -= *gains.back() * *lags[v];
    }
    return nb::make_tuple(to_python(name_of(plan.status)), to_array(std::move(taken)),
                          scale.list(std::move(gains), scale.of_mean()),
                          scale.list(std::move(biases), scale.weight));
  });
}

/// The lists have an entry for each of `vertices`, which are in the graph.
nb::tuple verify_policy(const graph& problem, mc::objective goal, std::string_view status,
                        const column<mc::vertex_id>& vertices, const column<mc::vertex_id>& next,
                        const column<mc::edge_id>& taken, nb::handle given_gains,
                        nb::handle given_biases) {
  const numbers lags = problem.lags();
  const numbers gains = to_rationals(given_gains, problem.units.of_mean());
  const numbers biases = to_rationals(given_biases, problem.units.weight);
  return to_python(problem.visit([&]<class W>(const mc::digraph<W>& edges) {
    std::vector<std::optional<mc::policy_choice<W>>> choices(edges.vertex_count());
    for (std::size_t k = 0; k < vertices.size(); ++k) {
      rational bias = biases.at(k).value_or(0);
      if (!lags.empty() && gains.at(k)) bias += *gains[k] * *lags.at(vertices(k));
      choices.at(vertices(k)) = mc::policy_choice<W>{taken(k), next(k), gains.at(k), bias};
    }
    const released_lock unlocked;
    mc::policy<W> claim = mc::make_policy(edges, goal, choices);
    claim.status = named(status, mc::status::cancelled);
    return mc::verify(edges, claim);
  }));
}

/// Python gives it weights of int64 or double, in units of 1.
nb::tuple discounted(const graph& problem, double discount, mc::objective goal,
                     const settings& chosen) {
  watcher watch(chosen);
  const auto plan_for = [&]<class W>(const mc::digraph<W>& edges) -> mc::discounted_policy {
    if constexpr (std::is_same_v<W, mc::big_int>) {
      throw mc::error("a discounted policy needs weights of 64 bits");
    } else {
      return mc::optimal_discounted_policy(edges, discount, goal, watch.options());
    }
  };
  const mc::discounted_policy plan = watch.run([&] { return problem.visit(plan_for); });
  std::vector<mc::edge_id> taken;
  std::vector<double> values;
  for (const auto& choice : plan.vertices) {
    if (!choice) continue;
    taken.push_back(choice->edge);
    values.push_back(choice->value);
  }
  return nb::make_tuple(to_python(name_of(plan.status)), to_array(std::move(taken)),
                        to_array(std::move(values)));
}

/// Python keeps the graph alive, and names only edges that it has.
class critical {
 public:
  critical(const graph& problem, mc::objective goal, const settings& chosen)
      : problem_(&problem), found_(find(problem, goal, chosen)) {}

  [[nodiscard]] nb::tuple summary() const {
    const auto describe = [&](const auto& found) {
      nb::list parts;
      for (const mc::critical_component& part : found.components) {
        parts.append(nb::make_tuple(to_array(part.vertices), to_array(part.edges), part.cyclicity));
      }
      const units& scale = problem_->units;
      const bool optimal = found.status == mc::status::optimal;
      return nb::make_tuple(to_python(name_of(found.status)),
                            optimal ? scale.express(found.value, scale.of_mean()) : nb::none(),
                            parts);
    };
    return std::visit(describe, found_);
  }

  [[nodiscard]] nb::tuple cycles(std::size_t limit, const settings& chosen) const {
    watcher watch(chosen);
    const auto list = [&]<class W>(const mc::digraph<W>& edges) {
      const auto& found = std::get<mc::critical_graph<W>>(found_);
      return mc::optimal_cycles(edges, found, limit, watch.options());
    };
    mc::cycle_list listed = watch.run([&] { return problem_->visit(list); });
    nb::list all;
    for (auto& cycle : listed.cycles) all.append(to_array(std::move(cycle.edges)));
    return nb::make_tuple(all, listed.complete);
  }

  [[nodiscard]] number_list slacks(const column<mc::edge_id>& edges) const {
    numbers all;
    for (const mc::edge_id e : to_vector(edges)) {
      all.push_back(std::visit([e](const auto& found) { return found.slack(e); }, found_));
    }
    return problem_->units.list(std::move(all), problem_->units.weight);
  }

  [[nodiscard]] nb::object margin(mc::edge_id e, const settings& chosen) const {
    watcher watch(chosen);
    const auto margin_in = [&](const auto& found) { return found.margin(e, watch.options()); };
    const std::optional<rational> room = watch.run([&] { return std::visit(margin_in, found_); });
    return room ? problem_->units.express(*room, problem_->units.weight) : nb::none();
  }

 private:
  using any_critical_graph = for_any_weight<mc::critical_graph>;

  static any_critical_graph find(const graph& problem, mc::objective goal, const settings& chosen) {
    watcher watch(chosen, problem.units);
    const auto find_in = [&](const auto& edges) {
      return any_critical_graph(mc::find_critical_graph(edges, goal, watch.options()));
    };
    return watch.run([&] { return problem.visit(find_in); });
  }

  const graph* problem_;
  any_critical_graph found_;
};

nb::tuple max_plus_spectrum(const graph& problem, mc::objective goal, const settings& chosen,
                            std::size_t max_vectors) {
  const units& scale = problem.units;
  watcher watch(chosen, scale);
  const auto spectrum_of = [&]<class W>(const mc::digraph<W>& matrix) {
    const auto found =
        watch.run([&] { return mc::max_plus_spectrum<W>(matrix, goal, watch.options()); });
    nb::list vectors;
    for (std::size_t k = 0; k < std::min(max_vectors, found.eigenvector_count()); ++k) {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      numbers vector = watch.run([&] { return found.eigenvector(k, watch.options()); });
      vectors.append(scale.list(std::move(vector), scale.weight));
    }
    const std::optional<rational> value = found.eigenvalue();
    return nb::make_tuple(to_python(name_of(value ? mc::status::optimal : mc::status::acyclic)),
                          value ? scale.express(*value, scale.weight) : nb::none(), vectors,
                          found.eigenvector_count(), scale.list(found.cycle_times(), scale.weight),
                          to_python(found.cyclicity()));
  };
  try {
    return problem.visit(spectrum_of);
  } catch (const mc::error&) {
    if (!watch.stopped()) throw;
    return nb::make_tuple("cancelled", nb::none(), nb::list(), 0, number_list{}, 1);
  }
}

}  // namespace

void bind_analysis(nb::module_& module) {
  module.def("optimal_policy", optimal_policy);
  module.def("verify_policy", verify_policy);
  module.def("discounted", discounted);
  module.def("max_plus_spectrum", max_plus_spectrum);
  nb::class_<critical>(module, "Critical")
      .def(nb::init<const graph&, mc::objective, const settings&>(), nb::keep_alive<1, 2>())
      .def("summary", &critical::summary)
      .def("cycles", &critical::cycles)
      .def("slacks", &critical::slacks)
      .def("margin", &critical::margin);
}

}  // namespace bindings
