/// Checks that each edge of a cycle lies on a cycle in which no edge has more slack.
///
/// Edges are taken in order of slack. Those of one slack must all lie on cycles once the edges
/// before them have been contracted. O(m log m) comparisons.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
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

/// The starts as multiples of 1 / denominator, which is made as large as they need.
template <class I>
std::vector<I> over_one_denominator(const vertex_values<fraction<I>>& starts, vertex_id n,
                                    I& denominator) {
  std::vector<fraction<I>> given;
  for (vertex_id v = 0; v < n; ++v) {
    demand_of_vertex(starts.contains(v), v, "has no start");
    given.push_back(starts[v]);
    if constexpr (is_whole<I>) {
      const I& own = given.back().denominator();
      if (I(denominator % own) == I(0)) continue;
      denominator = I(denominator * I(own / common_divisor(denominator, own)));
    }
  }
  std::vector<I> multiples;
  for (const fraction<I>& start : given) {
    multiples.push_back(I(start.numerator() * I(denominator / start.denominator())));
  }
  return multiples;
}

template <class W, class I = exact_t<W>>
void check_balance(const claimed_graph<W>& claim, const vertex_values<fraction<I>>& starts) {
  const auto n = static_cast<vertex_id>(claim.vertex_count());
  const claimed_lengths<W> lengths(claim);
  I per_length = lengths.denominator;
  if constexpr (floating<W>) per_length = I(1) << static_cast<std::size_t>(-lengths.exponent);
  I denominator = per_length;
  const std::vector<I> start = over_one_denominator(starts, n, denominator);
  per_length = I(denominator / per_length);

  std::vector<I> slack(claim.graph.edge_count());
  std::vector<ranked_edge> edges;
  claim.for_each_edge([&, length = lengths.template in<I>()](vertex_id u, const auto& out) {
    slack[out.position] = I(I(start[out.to] - start[u]) - I(length(out) * per_length));
    demand_of_edge(!(slack[out.position] < I(0)), out.position, "is broken by the starts");
    edges.push_back({u, out.to, out.position});
  });
  const auto part = strong_components(sorted_edges(n, edges)).of;
  std::erase_if(edges, [&](const ranked_edge& next) { return part[next.from] != part[next.to]; });
  const auto has_less_slack = [&](const ranked_edge& a, const ranked_edge& b) {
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
