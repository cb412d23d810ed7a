/// How `verify` reads any graph: in one pass that stops only at doubtful edges, and by position.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <optional>
#include <type_traits>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/inlining.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/core/graph.hpp"

namespace meancycle::detail {

/// Such a graph is read from its arrays, whose edges were checked when it was built.
template <class G>
inline constexpr bool has_plain_arrays =
    std::derived_from<G, digraph<weight_t<G>>>&& std::is_arithmetic_v<weight_t<G>>;

template <class W, class Use>
void with_arrays(const digraph<W>& graph, Use use) {
  const auto& data = digraph_access::storage(graph);
  if constexpr (builtin_integer<W>) {
    if (data.is_narrow) return use(data.rows, data.narrow);
  }
  use(data.rows, data.full);
}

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
      const Stored weight = arcs[e].weight;
      if (passes(arcs[e].to, weight, Timed ? times[e] : Stored(1))) [[likely]] {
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
  if constexpr (has_plain_arrays<G>) {
    const digraph<W>& own = graph;
    with_arrays(own, [&](const row_index& rows, const auto& table) {
      const auto stop = [&](vertex_id u, std::size_t slot) {
        const auto out = own.out_edge(u, slot - rows.first(u));
        visit(listed_edge<W>{u, out.to, out.weight, timed ? out.time : W(1), out.position});
      };
      timed ? screen_rows<true>(rows, table, test, stop)
            : screen_rows<false>(rows, table, test, stop);
    });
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

template <class W>
struct found_edge {
  std::size_t to;
  W weight;
  W time;
};

/// Calls `use(find)`, where `find(u, position, soon)` is the edge at that input position, or empty
/// if it does not leave u. `soon` is a position to fetch into the cache. Times are as for
/// `screen_edges`.
template <weighted_graph G, class Use>
void with_edge_finder(const G& graph, bool timed, Use use) {
  using W = weight_t<G>;
  using found = std::optional<found_edge<W>>;
  if constexpr (has_plain_arrays<G>) {
    with_arrays<W>(graph, [&](const row_index& rows, const auto& table) {
      const edge_id* const positions = rows.position.empty() ? nullptr : rows.position.data();
      use([&rows, positions, timed, arcs = table.arcs.data(), times = table.times.data()](
              vertex_id u, edge_id position, edge_id soon) -> found {
        const edge_id begin = rows.first(u);
        const edge_id end = rows.first(u + 1);
        edge_id e = position;
        if (positions != nullptr) {
          e = static_cast<edge_id>(std::find(positions + begin, positions + end, e) - positions);
        } else if (soon < rows.edge_count) {
          prefetch(arcs + soon);
          if (timed) prefetch(times + soon);
        }
        if (e < begin || e >= end) return {};
        return {
            {arcs[e].to, static_cast<W>(arcs[e].weight), timed ? static_cast<W>(times[e]) : W(1)}};
      });
    });
  } else {
    std::vector<edge_id> first(has_positions<G> ? 0
                                                : static_cast<std::size_t>(graph.vertex_count()));
    for (vertex_id u = 1; u < first.size(); ++u) {
      first[u] = first[u - 1] + static_cast<edge_id>(graph.out_degree(u - 1));
    }
    use([&](vertex_id u, edge_id position, edge_id /*soon*/) -> found {
      const auto degree = static_cast<std::size_t>(graph.out_degree(u));
      std::size_t k = 0;
      if constexpr (has_positions<G>) {
        while (k < degree && static_cast<edge_id>(graph.out_edge(u, k).position) != position) ++k;
      } else {
        k = position - first[u];
      }
      if (k >= degree) return {};
      const auto& out = graph.out_edge(u, k);
      return {{static_cast<std::size_t>(out.to), out.weight, timed ? time_of<G>(out) : W(1)}};
    });
  }
}

enum class edge_kind { real, absent, invalid };

/// When maximising, an edge of weight -infinity is ignored. When minimising, so is one of
/// +infinity.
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
