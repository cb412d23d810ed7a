/// Checks that each edge of a cycle lies on a cycle in which no edge has more slack.
///
/// Edges are taken in order of slack. Those of one slack must all lie on cycles once the edges
/// before them have been contracted. O(m log m) comparisons.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/core/detail/components.hpp"
#include "meancycle/core/fraction.hpp"
#include "meancycle/paths/detail/check_tree.hpp"
#include "meancycle/paths/detail/sorted_edges.hpp"

namespace meancycle::detail {

struct ranked_edge {
  vertex_id from;
  vertex_id to;
  edge_id position;
  double rough_slack = 0;  // Rounding keeps the order, so only ties need the exact slacks.
};

class contracted_vertices {
 public:
  explicit contracted_vertices(vertex_id n) : parent_(n), number_(n, no_parent) {
    std::iota(parent_.begin(), parent_.end(), vertex_id{0});
  }

  /// Contracts edges of equal slack, each of which must lie on a cycle of them.
  void contract(std::span<const ranked_edge> edges) {
    std::vector<vertex_id> roots;
    const auto number_of = [&](vertex_id v) {
      const vertex_id root = find(v);
      if (number_[root] == no_parent) {
        number_[root] = static_cast<vertex_id>(roots.size());
        roots.push_back(root);
      }
      return number_[root];
    };
    std::vector<ranked_edge> open;
    for (const ranked_edge& next : edges) {
      if (find(next.from) == find(next.to)) continue;
      open.push_back({number_of(next.from), number_of(next.to), next.position});
    }
    if (open.empty()) return;
    std::sort(open.begin(), open.end(), [](auto& a, auto& b) { return a.from < b.from; });
    const auto part =
        strong_components(sorted_edges(static_cast<vertex_id>(roots.size()), open)).of;
    for (const ranked_edge& next : open) {
      demand_of_edge(part[next.from] == part[next.to], next.position,
                     "has less slack than it could have");
      const vertex_id kept = find(roots[next.from]);
      parent_[find(roots[next.to])] = kept;
    }
    for (const vertex_id root : roots) number_[root] = no_parent;
  }

 private:
  vertex_id find(vertex_id v) {
    while (parent_[v] != v) v = parent_[v] = parent_[parent_[v]];
    return v;
  }

  std::vector<vertex_id> parent_;
  std::vector<vertex_id> number_;
};

template <class W, class I = exact_t<W>>
void check_balance(const claimed_graph<W>& claim, const vertex_values<fraction<I>>& starts) {
  const auto n = static_cast<vertex_id>(claim.vertex_count());
  fraction<I> period;
  if constexpr (floating<W>) {
    period = exact_value(*claim.period);
  } else {
    period = *claim.period;
  }
  std::vector<fraction<I>> start;
  for (vertex_id v = 0; v < n; ++v) {
    demand_of_vertex(starts.contains(v), v, "has no start");
    start.push_back(starts[v]);
  }
  std::vector<fraction<I>> slack(claim.graph.edge_count());
  std::vector<ranked_edge> edges;
  claim.for_each_edge([&](vertex_id u, const auto& out) {
    fraction<I>& own = slack[out.position];
    own = start[out.to] - start[u] + (period * exact_value(out.time) - exact_value(out.weight));
    demand_of_edge(!(own.numerator() < I(0)), out.position, "is broken by the starts");
    edges.push_back({u, out.to, out.position});
    if constexpr (std::is_same_v<I, big_int>) edges.back().rough_slack = static_cast<double>(own);
  });
  const auto part = strong_components(sorted_edges(n, edges)).of;
  std::erase_if(edges, [&](const ranked_edge& next) { return part[next.from] != part[next.to]; });
  const auto has_less_slack = [&](const ranked_edge& a, const ranked_edge& b) {
    if (a.rough_slack != b.rough_slack) return a.rough_slack < b.rough_slack;
    return slack[a.position] < slack[b.position];
  };
  std::sort(edges.begin(), edges.end(), has_less_slack);
  contracted_vertices joined(n);
  for (std::size_t begin = 0, end = 0; begin < edges.size(); begin = end) {
    while (end < edges.size() && !has_less_slack(edges[begin], edges[end])) ++end;
    joined.contract(std::span(edges).subspan(begin, end - begin));
  }
}

}  // namespace meancycle::detail
