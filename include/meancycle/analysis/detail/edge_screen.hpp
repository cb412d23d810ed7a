/// How `verify` reads any graph: in one pass that stops only at doubtful edges, and by position.
#pragma once

#include <cmath>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <vector>

#include "meancycle/core/detail/inlining.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/core/graph.hpp"

namespace meancycle::detail {

/// Kept apart, with the test as a copy, so that all which the loop needs stays in registers.
template <bool Timed, class Stored, class Test, class Stop>
MEANCYCLE_NOINLINE void screen_rows(const row_index& rows, const arc_table<Stored>& table,
                                    const Test& shared_test, const Stop& stop) {
  const Test test = shared_test;
  const arc<Stored>* const arcs = table.arcs.data();
  const Stored* const times = table.times.data();
  const edge_id* const offsets = rows.offsets.empty() ? nullptr : rows.offsets.data();
  const std::size_t degree = rows.degree;
  std::size_t e = 0;
  for (vertex_id u = 0, n = rows.vertex_count; u < n; ++u) {
    const auto passes = test(u);
    for (const std::size_t end = offsets == nullptr ? e + degree : offsets[u + 1]; e < end; ++e) {
      if (passes(arcs[e].to, arcs[e].weight, Timed ? times[e] : Stored(1))) [[likely]] {
        continue;
      }
      stop(u, e);
    }
  }
}

template <weighted_graph G>
bool may_have_times([[maybe_unused]] const G& graph) {
  if constexpr (std::derived_from<G, digraph<weight_t<G>>>) {
    return digraph_access::storage<weight_t<G>>(graph).timed;
  } else {
    return has_times<G>;
  }
}

template <class W>
bool has_valid_end_and_time(const listed_edge<W>& next, std::size_t vertex_count) {
  bool valid = next.to < vertex_count;
  if constexpr (!std::is_unsigned_v<W>) valid = valid && !(next.time < W(0));
  if constexpr (floating<W>) valid = valid && std::isfinite(next.time);
  return valid;
}

/// Calls `visit(listed_edge)`, in the order of `for_each_edge`, on each edge that has a bad end or
/// time, or for which `test(from)(to, weight, time)` is false. Every time counts as 1 unless
/// `timed`, which needs `may_have_times(graph)`.
template <weighted_graph G, class Test, class Visit>
void screen_edges(const G& graph, bool timed, const Test& test, Visit visit) {
  using W = weight_t<G>;
  if constexpr (std::derived_from<G, digraph<W>> && std::is_arithmetic_v<W>) {
    // Its edges were checked when it was built.
    const digraph<W>& own = graph;
    const auto& data = digraph_access::storage(own);
    const auto stop = [&](vertex_id u, std::size_t slot) {
      const auto out = own.out_edge(u, slot - data.rows.first(u));
      visit(listed_edge<W>{u, out.to, out.weight, timed ? out.time : W(1), out.position});
    };
    const auto screen = [&](const auto& table) {
      timed ? screen_rows<true>(data.rows, table, test, stop)
            : screen_rows<false>(data.rows, table, test, stop);
    };
    if constexpr (builtin_integer<W>) {
      if (data.is_narrow) return screen(data.narrow);
    }
    screen(data.full);
  } else {
    const auto vertices = static_cast<std::size_t>(graph.vertex_count());
    for_each_edge(graph, [&](listed_edge<W> next) {
      if (!timed) next.time = W(1);
      if (!has_valid_end_and_time(next, vertices) ||
          !test(next.from)(next.to, next.weight, next.time))
        visit(next);
    });
  }
}

/// Finds an edge among those of its start.
template <weighted_graph G>
class edge_finder {
 public:
  explicit edge_finder(const G& graph) : graph_(graph) {
    if constexpr (!has_positions<G>) {
      first_.resize(static_cast<std::size_t>(graph.vertex_count()));
      for (vertex_id u = 1; u < first_.size(); ++u) {
        first_[u] = first_[u - 1] + static_cast<edge_id>(graph.out_degree(u - 1));
      }
    }
  }

  /// The k for which `out_edge(u, k)` is at `position`; u's degree or more if there is none.
  [[nodiscard]] std::size_t place_in_row(vertex_id u, edge_id position) const {
    if constexpr (std::derived_from<G, digraph<weight_t<G>>>) {
      const row_index& rows = digraph_access::storage<weight_t<G>>(graph_).rows;
      if (rows.position.empty()) return position - rows.first(u);
    }
    if constexpr (has_positions<G>) {
      const auto degree = static_cast<std::size_t>(graph_.out_degree(u));
      std::size_t k = 0;
      while (k < degree && static_cast<edge_id>(graph_.out_edge(u, k).position) != position) ++k;
      return k;
    } else {
      return position - first_[u];
    }
  }

 private:
  const G& graph_;
  std::vector<edge_id> first_;
};

enum class edge_kind { real, absent, invalid };

/// An infinite weight on the losing side is no edge.
template <class W>
edge_kind kind_of(const listed_edge<W>& next, std::size_t vertex_count,
                  [[maybe_unused]] bool minimise) {
  if constexpr (floating<W>) {
    if (std::isinf(next.weight) && (next.weight > 0) == minimise) return edge_kind::absent;
    if (!std::isfinite(next.weight)) return edge_kind::invalid;
  }
  return has_valid_end_and_time(next, vertex_count) ? edge_kind::real : edge_kind::invalid;
}

}  // namespace meancycle::detail
