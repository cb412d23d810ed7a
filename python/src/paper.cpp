// Value iteration one step at a time, and the generated graphs.

#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "arrays.hpp"
#include "graph.hpp"
#include "meancycle/generators/families.hpp"
#include "meancycle/generators/worst_case.hpp"
#include "meancycle/solvers/stepper.hpp"
#include "module.hpp"
#include "released_lock.hpp"

namespace bindings {
namespace {

/// Python keeps two threads from using it at once.
class any_stepper {
 public:
  any_stepper(const graph& problem, mc::objective goal, bool gauss_seidel, nb::handle initial)
      : units_(problem.units),
        steps_(start(problem, goal,
                     gauss_seidel ? mc::update_order::gauss_seidel : mc::update_order::jacobi,
                     to_rationals(initial, problem.units.weight))) {}

  nb::tuple step() {
    return std::visit([&](auto& steps) { return step_of(steps); }, steps_);
  }

 private:
  using either = std::variant<mc::stepper<double>, mc::stepper<mc::big_int>>;

  /// Exact weights get a finer unit if the initial values need one.
  either start(const graph& problem, mc::objective goal, mc::update_order order,
               const std::vector<std::optional<rational>>& initial) {
    return problem.visit([&]<class W>(const mc::digraph<W>& edges) -> either {
      if constexpr (std::is_same_v<W, double>) {
        mc::stepper_options<double> options{goal, order};
        for (const auto& value : initial) {
          options.initial_values.push_back(static_cast<double>(value.value()));
        }
        return mc::stepper<double>(edges, options);
      } else {
        mc::big_int finer = 1;
        for (const auto& value : initial) finer *= (value.value() * finer).denominator();
        units_.weight /= finer;
        mc::stepper_options<mc::big_int> options{goal, order};
        for (const auto& value : initial) {
          options.initial_values.push_back((*value * finer).numerator());
        }
        std::vector<mc::edge<mc::big_int>> scaled(edges.edge_count());
        for (mc::vertex_id u = 0; u < edges.vertex_count(); ++u) {
          for (std::size_t k = 0; k < edges.out_degree(u); ++k) {
            const auto out = edges.out_edge(u, k);
            scaled[out.position] = {u, out.to, out.weight * finer};
          }
        }
        return mc::stepper<mc::big_int>(mc::digraph(edges.vertex_count(), scaled), options);
      }
    });
  }

  template <class W>
  nb::tuple step_of(mc::stepper<W>& steps) {
    std::vector<double> floats;
    std::vector<std::optional<rational>> exact;
    std::vector<mc::edge_id> policy;
    std::vector<mc::edge_id> on_cycles;
    std::vector<std::size_t> ends;
    std::vector<std::optional<rational>> means;
    {
      const released_lock unlocked;
      steps.step();
      for (mc::vertex_id v = 0; v < steps.vertex_count(); ++v) {
        if constexpr (std::is_same_v<W, double>) {
          floats.push_back(steps.value(v).value_or(std::numeric_limits<double>::quiet_NaN()));
        } else {
          exact.emplace_back(steps.value(v));
        }
        if (const auto chosen = steps.chosen_edge(v)) policy.push_back(*chosen);
      }
      for (const mc::policy_cycle<W>& cycle : steps.cycles()) {
        on_cycles.insert(on_cycles.end(), cycle.edges.begin(), cycle.edges.end());
        ends.push_back(on_cycles.size());
        means.emplace_back(exact_number(cycle.value));
      }
    }
    number_list values = units_.list(std::move(exact), units_.weight);
    values.floats = std::move(floats);
    return nb::make_tuple(std::move(values), to_array(std::move(policy)),
                          nb::make_tuple(to_array(std::move(on_cycles)), ends,
                                         units_.list(std::move(means), units_.weight)));
  }

  units units_;
  either steps_;
};

constexpr const char* worst_case_name = "worst_case";

nb::tuple generate(const std::string& family, mc::vertex_id size, std::uint64_t seed) {
  mc::generated_graph made = [&] {
    const released_lock unlocked;
    return family == worst_case_name ? mc::worst_case_graph(size)
                                     : mc::generate_graph(family, size, seed);
  }();
  return nb::make_tuple(made.vertex_count, columns_of(made.edges),
                        to_array(std::move(made.initial_values)));
}

}  // namespace

void bind_paper(nb::module_& module) {
  nb::class_<any_stepper>(module, "Stepper")
      .def(nb::init<const graph&, mc::objective, bool, nb::handle>())
      .def("step", &any_stepper::step);
  nb::list families;
  for (const auto& name : mc::family_names()) families.append(to_python(std::string_view(name)));
  families.append(worst_case_name);
  module.attr("FAMILIES") = nb::tuple(families);
  module.def("generate", generate);
}

}  // namespace bindings
