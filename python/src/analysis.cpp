// Policies, the critical graph and max-plus algebra.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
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
#include "module.hpp"
#include "watcher.hpp"

namespace bindings {
namespace {

/// A list of numbers in the caller's terms. Equal neighbours share one object, as gains mostly do.
class number_list {
 public:
  number_list(const units& scale, rational unit, nb::handle missing = nb::none())
      : scale_(scale), unit_(std::move(unit)), missing_(missing), made_(nb::borrow(missing)) {}

  void add(const std::optional<rational>& number) {
    if (number != last_) {
      made_ = number ? scale_.express(*number, unit_) : nb::borrow(missing_);
      last_ = number;
    }
    list_.append(made_);
  }

  nb::list of(const std::vector<std::optional<rational>>& numbers) && {
    for (const auto& number : numbers) add(number);
    return list_;
  }

  [[nodiscard]] const nb::list& list() const { return list_; }

 private:
  const units& scale_;
  rational unit_;
  nb::handle missing_;
  std::optional<rational> last_;
  nb::object made_;
  nb::list list_;
};

nb::tuple optimal_policy(const graph& problem, mc::objective goal, const settings& chosen) {
  const units& scale = problem.units;
  watcher watch(chosen, scale.of_mean());
  const auto plan_for = [&](const auto& edges) {
    const auto plan = watch.run([&] { return mc::optimal_policy(edges, goal, watch.options()); });
    std::vector<mc::edge_id> taken;
    number_list gains(scale, scale.of_mean());
    number_list biases(scale, scale.weight);
    for (std::size_t v = 0; v < plan.size(); ++v) {
      if (!plan.edge(v)) continue;
      taken.push_back(*plan.edge(v));
      gains.add(plan.gain(v));
      biases.add(plan.bias(v));
    }
    return nb::make_tuple(to_python(name_of(plan.status)), to_array(std::move(taken)), gains.list(),
                          biases.list());
  };
  return std::visit(plan_for, problem.edges);
}

/// Python gives it weights of int64 or double, in units of 1.
nb::tuple discounted(const graph& problem, double discount, mc::objective goal,
                     const settings& chosen) {
  watcher watch(chosen);
  const auto plan_for = [&](const auto& edges) {
    return mc::optimal_discounted_policy(edges, discount, goal, watch.options());
  };
  const mc::discounted_policy plan = watch.run([&] {
    const auto* const floats = std::get_if<mc::digraph<double>>(&problem.edges);
    return floats != nullptr ? plan_for(*floats)
                             : plan_for(std::get<mc::digraph<std::int64_t>>(problem.edges));
  });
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

nb::tuple critical_graph(const graph& problem, mc::objective goal, const settings& chosen,
                         std::size_t max_cycles) {
  const units& scale = problem.units;
  watcher watch(chosen, scale.of_mean());
  const auto critical_of = [&](const auto& edges) {
    auto found = watch.run([&] { return mc::find_critical_graph(edges, goal, watch.options()); });
    mc::cycle_list listed = watch.run([&] { return mc::optimal_cycles(edges, found, max_cycles); });
    nb::list components;
    for (mc::critical_component& part : found.components) {
      components.append(nb::make_tuple(to_array(std::move(part.vertices)),
                                       to_array(std::move(part.edges)), part.cyclicity));
    }
    nb::list cycles;
    for (auto& cycle : listed.cycles) cycles.append(to_array(std::move(cycle.edges)));
    const bool optimal = found.status == mc::status::optimal;
    return nb::make_tuple(to_python(name_of(found.status)),
                          optimal ? scale.express(found.mean, scale.of_mean()) : nb::none(),
                          components, cycles, listed.complete);
  };
  return std::visit(critical_of, problem.edges);
}

/// Empty if it was stopped.
template <class W>
std::optional<mc::max_plus_spectrum<W>> find_spectrum(const mc::digraph<W>& matrix,
                                                      mc::objective goal, watcher& watch) {
  try {
    return mc::max_plus_spectrum<W>(matrix, goal, watch.options());
  } catch (const mc::error&) {
    if (!watch.stopped()) throw;
    return std::nullopt;
  }
}

nb::tuple max_plus_spectrum(const graph& problem, mc::objective goal, const settings& chosen,
                            std::size_t max_vectors, nb::handle no_edge) {
  const units& scale = problem.units;
  watcher watch(chosen, scale.weight);
  const auto express = [&](const std::vector<std::optional<rational>>& numbers) {
    return number_list(scale, scale.weight, no_edge).of(numbers);
  };
  const auto spectrum_of = [&](const auto& matrix) {
    const auto found = watch.run([&] { return find_spectrum(matrix, goal, watch); });
    if (!found) return nb::make_tuple("cancelled", nb::none(), nb::list(), 0, nb::list(), 1);
    nb::list vectors;
    for (std::size_t k = 0; k < std::min(max_vectors, found->eigenvector_count()); ++k) {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      vectors.append(express(watch.run([&] { return found->eigenvector(k); })));
    }
    const std::optional<rational> value = found->eigenvalue();
    return nb::make_tuple(to_python(name_of(value ? mc::status::optimal : mc::status::acyclic)),
                          value ? scale.express(*value, scale.weight) : nb::none(), vectors,
                          found->eigenvector_count(), express(found->cycle_times()),
                          to_python(found->cyclicity()));
  };
  return std::visit(spectrum_of, problem.edges);
}

}  // namespace

void bind_analysis(nb::module_& module) {
  module.def("optimal_policy", optimal_policy);
  module.def("discounted", discounted);
  module.def("critical_graph", critical_graph);
  module.def("max_plus_spectrum", max_plus_spectrum);
}

}  // namespace bindings
