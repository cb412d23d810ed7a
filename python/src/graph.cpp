// Builds a graph straight from columns, with no list of edges in between.

#include "graph.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "arrays.hpp"
#include "module.hpp"
#include "released_lock.hpp"

namespace bindings {
namespace {

using namespace nb::literals;

template <class W, class EdgeAt>
mc::retimed_graph<W> build(std::size_t vertex_count, std::size_t edge_count, EdgeAt edge_at) {
  struct edges {
    std::size_t count;
    EdgeAt at;

    [[nodiscard]] std::size_t size() const { return count; }
    auto operator[](std::size_t i) const { return at(i); }
  };
  return mc::retime(vertex_count, edges{edge_count, edge_at});
}

/// Python has checked that the columns are equally long, and that every end is a vertex.
template <class Index>
struct edge_ends {
  std::size_t vertex_count;
  std::size_t edge_count;
  const Index* sources;
  const Index* targets;

  template <class W>
  [[nodiscard]] mc::retimed_graph<W> with(const W* weights, const W* times) const {
    const auto edge_at = [from = sources, to = targets, weights](std::size_t i) {
      return mc::edge<W>{static_cast<mc::vertex_id>(from[i]), static_cast<mc::vertex_id>(to[i]),
                         weights[i]};
    };
    const auto timed_edge_at = [edge_at, times](std::size_t i) {
      mc::edge<W> next = edge_at(i);
      return mc::timed_edge<W>{next.from, next.to, std::move(next.weight), times[i]};
    };
    const released_lock unlocked;
    return times == nullptr ? build<W>(vertex_count, edge_count, edge_at)
                            : build<W>(vertex_count, edge_count, timed_edge_at);
  }

  template <class W>
  [[nodiscard]] mc::retimed_graph<W> with(const column<W>& weights, nb::handle times) const {
    if (times.is_none()) return with<W>(weights.data(), static_cast<const W*>(nullptr));
    return with<W>(weights.data(), nb::cast<column<W>>(times, false).data());
  }

  [[nodiscard]] for_any_weight<mc::retimed_graph> with_any(nb::handle weights,
                                                           nb::handle times) const {
    if (nb::isinstance<nb::list>(weights)) {
      return with(to_big_ints(weights).data(),
                  times.is_none() ? nullptr : to_big_ints(times).data());
    }
    if (column<double> floats; nb::try_cast(weights, floats, false)) return with(floats, times);
    return with(nb::cast<column<std::int64_t>>(weights, false), times);
  }
};

template <class Index>
void bind_constructor(nb::class_<graph>& type) {
  type.def(
      "__init__",
      [](graph* place, std::size_t vertex_count, const column<Index>& sources,
         const column<Index>& targets, nb::handle weights, nb::handle times, const units& scale) {
        const edge_ends<Index> ends{vertex_count, sources.size(), sources.data(), targets.data()};
        new (place) graph{ends.with_any(weights, times), scale};
      },
      "vertex_count"_a, "sources"_a.noconvert(), "targets"_a.noconvert(), "weights"_a,
      "times"_a.none(), "units"_a);
}

}  // namespace

std::vector<std::optional<rational>> graph::lags() const {
  std::vector<std::optional<rational>> all;
  const auto gather = [&](const auto& own) {
    for (mc::vertex_id v = 0; own.is_shifted() && v < own.vertex_count(); ++v) {
      all.emplace_back(mc::to_fraction(own.lag(v)));
    }
  };
  std::visit(gather, edges);
  return all;
}

void bind_graph(nb::module_& module) {
  nb::class_<graph> type(module, "Graph");
  bind_constructor<std::int32_t>(type);
  bind_constructor<std::int64_t>(type);
  type.def("has_rounded_times", [](const graph& own) {
    return std::visit([](const auto& edges) { return edges.is_rounded(); }, own.edges);
  });
  type.def("lags", [](const graph& own) {
    std::vector<std::optional<rational>> lags = own.lags();
    return lags.empty() ? nb::none() : nb::cast(own.units.list(std::move(lags), own.units.time));
  });
}

}  // namespace bindings
