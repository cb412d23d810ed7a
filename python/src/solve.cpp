// Solving once, and again after edits.

#include "meancycle/solve.hpp"

#include <type_traits>
#include <utility>
#include <variant>

#include "arrays.hpp"
#include "graph.hpp"
#include "meancycle/analysis/incremental.hpp"
#include "module.hpp"
#include "proof.hpp"
#include "released_lock.hpp"
#include "watcher.hpp"

namespace bindings {
namespace {

template <class W>
nb::tuple describe(mc::result<W> found, const units& scale) {
  const auto value = [&](const mc::mean_t<W>& mean) -> nb::object {
    if constexpr (std::is_same_v<W, double>) {
      return nb::float_(mean);
    } else {
      return to_python(mean * scale.of_mean());
    }
  };
  return nb::make_tuple(to_python(name_of(found.status)),
                        nb::make_tuple(value(found.value), value(found.lower), value(found.upper)),
                        to_array(std::move(found.edges)),
                        proof{std::move(found.potentials), std::move(found.levels), scale.weight},
                        found.iterations, found.edge_scans);
}

nb::tuple solve(const graph& problem, mc::objective goal, const settings& chosen) {
  watcher watch(chosen, problem.units);
  const auto best_of = [&](const auto& edges) {
    return describe(watch.run([&] { return mc::solve(edges, goal, watch.options()); }),
                    problem.units);
  };
  return problem.visit(best_of);
}

/// Python keeps its settings alive, keeps two threads from using it at once, and gives it numbers
/// in the graph's units.
class incremental {
 public:
  incremental(const graph& problem, mc::objective goal, const settings& chosen)
      : units_(problem.units), watch_(chosen, units_), solver_(start(problem, goal)) {}

  void set_weight(mc::edge_id e, nb::handle value) {
    std::visit([&]<class W>(solver<W>& own) { own.set_weight(e, stored<W>(value)); }, solver_);
  }
  void set_time(mc::edge_id e, nb::handle value) {
    std::visit([&]<class W>(solver<W>& own) { own.set_time(e, stored<W>(value)); }, solver_);
  }
  void set_enabled(mc::edge_id e, bool on) {
    std::visit([&](auto& own) { own.set_enabled(e, on); }, solver_);
  }

  void add_edge(mc::vertex_id from, mc::vertex_id to, nb::handle weight, nb::handle time) {
    const auto add = [&]<class W>(solver<W>& own) {
      own.add_edge(from, to, stored<W>(weight), stored<W>(time));
    };
    std::visit(add, solver_);
  }

  nb::tuple solve() {
    return std::visit(
        [&](auto& own) { return describe(watch_.run([&] { return own.solve(); }), units_); },
        solver_);
  }

  [[nodiscard]] nb::tuple verify() const {
    const auto check = [](const auto& own) {
      const released_lock unlocked;
      return own.verify();
    };
    return to_python(std::visit(check, solver_));
  }

 private:
  template <class W>
  using solver = mc::incremental_solver<W>;

  template <class W>
  static W stored(nb::handle value) {
    if constexpr (std::is_same_v<W, double>) {
      return nb::cast<double>(value);
    } else {
      return static_cast<W>(to_big_int(value));
    }
  }

  for_any_weight<solver> start(const graph& problem, mc::objective goal) {
    const auto make = [&]<class W>(const mc::digraph<W>& edges) {
      return for_any_weight<solver>(std::in_place_type<solver<W>>, edges, goal, watch_.options());
    };
    return problem.visit(make);
  }

  units units_;
  watcher watch_;
  for_any_weight<solver> solver_;
};

}  // namespace

void bind_solve(nb::module_& module) {
  module.def("solve", solve);
  nb::class_<incremental>(module, "Incremental")
      .def(nb::init<const graph&, mc::objective, const settings&>())
      .def("set_weight", &incremental::set_weight)
      .def("set_time", &incremental::set_time)
      .def("set_enabled", &incremental::set_enabled)
      .def("add_edge", &incremental::add_edge)
      .def("solve", &incremental::solve)
      .def("verify", &incremental::verify);
}

}  // namespace bindings
