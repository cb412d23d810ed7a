/// Checks a tree of best paths, in exact arithmetic and without the search's code.
///
/// The tree gives each vertex a height: 0 at a root, and such that every edge of the tree is tight.
/// If no edge has  height[to] < height[from] + length,  then no cycle has a positive length, and no
/// path is longer than the tree's.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/core/digraph.hpp"
#include "meancycle/core/result.hpp"
#include "meancycle/paths/answers.hpp"

namespace meancycle::detail {

/// Thrown at the first thing wrong with a claim, and caught by `verify`.
struct claim_fault {
  std::string text;
  std::optional<edge_id> edge{};
};

inline void demand(bool holds, const char* fault) {
  if (!holds) throw claim_fault{fault};
}
inline void demand_of_edge(bool holds, edge_id position, const char* fault) {
  if (!holds) throw claim_fault{"edge " + std::to_string(position) + " " + fault, position};
}
inline void demand_of_vertex(bool holds, std::size_t v, const char* fault) {
  if (!holds) throw claim_fault{"vertex " + std::to_string(v) + " " + fault};
}

/// The graph of a claim. An edge's length is  weight - period * time,  or with no period -weight.
template <class W>
struct claimed_graph {
  const digraph<W>& graph;
  const mean_t<W>* period;

  [[nodiscard]] std::size_t vertex_count() const { return graph.vertex_count(); }

  /// Leaves out the edges whose weight is the infinity that means no edge.
  template <class Visit>
  void for_each_out(vertex_id u, Visit visit) const {
    for (std::size_t k = 0, degree = graph.out_degree(u); k < degree; ++k) {
      const auto out = graph.out_edge(u, k);
      if constexpr (floating<W>) {
        if (std::isinf(out.weight)) {
          demand_of_edge((out.weight > 0) == (period == nullptr), out.position,
                         "is not valid input");
          continue;
        }
      }
      visit(u, out);
    }
  }
  template <class Visit>
  void for_each_edge(Visit visit) const {
    for (vertex_id u = 0; u < vertex_count(); ++u) for_each_out(u, visit);
  }
};

/// Lengths as whole multiples of 2^exponent / denominator.
template <class W>
class claimed_lengths {
  using I = exact_t<W>;

 public:
  I denominator = I(1);
  int exponent = 0;

  /// Where `I` is big_int, the bits that any path needs.
  std::size_t bits = 0;

  explicit claimed_lengths(const claimed_graph<W>& claim) : negate_(claim.period == nullptr) {
    if constexpr (floating<W>) {
      const double period = negate_ ? 0 : *claim.period;
      numerator_ = dyadic(period).mantissa;
      period_exponent_ = dyadic(period).exponent;
      int top = 0;
      const auto admit = [&](double number, int lift_lowest, int lift_top) {
        if (number == 0) return;
        exponent = std::min(exponent, dyadic(number).exponent + lift_lowest);
        top = std::max(top, std::ilogb(number) + 1 + lift_top);
      };
      const int period_top = period == 0 ? 0 : std::ilogb(period) + 1;
      claim.for_each_edge([&](vertex_id /*from*/, const auto& out) {
        admit(out.weight, 0, 0);
        if (period != 0) admit(out.time, period_exponent_, period_top);
      });
      bits = static_cast<std::size_t>(top - exponent);
    } else {
      if (!negate_) numerator_ = claim.period->numerator();
      if (!negate_) denominator = claim.period->denominator();
      if constexpr (std::is_same_v<I, big_int>) {
        const auto& range = digraph_access::storage(claim.graph).range;
        bits = (denominator * (absolute(I(range.lowest)) + absolute(I(range.highest)) + 1) +
                numerator_ * I(range.longest))
                   .bit_width();
      }
    }
    bits += 3 + static_cast<std::size_t>(std::bit_width(claim.vertex_count()));
  }

  /// A function from an out-edge to its length.
  template <class Value>
  [[nodiscard]] auto in() const {
    return [this, per_time = convert<Value>(numerator_),
            per_weight = convert<Value>(negate_ ? negated(denominator) : denominator)](
               const typename digraph<W>::out_edge_type& out) {
      return Value(term(per_weight, out.weight, 0) - term(per_time, out.time, period_exponent_));
    };
  }

  /// Whether `claimed` is `multiple` units; for a double, the nearest to that.
  template <class T>
  [[nodiscard]] bool matches(const T& claimed, const I& multiple) const {
    if constexpr (std::is_same_v<T, double>) {
      return claimed == nearest_double(multiple, I(1) << static_cast<std::size_t>(-exponent));
    } else if constexpr (std::is_same_v<T, I>) {
      return claimed == multiple;
    } else {
      return I(claimed.numerator() * denominator) == I(multiple * claimed.denominator());
    }
  }

 private:
  template <class Value>
  [[nodiscard]] Value term(const Value& factor, const W& number, [[maybe_unused]] int lift) const {
    if (factor == Value(0) || number == W(0)) return Value(0);
    if constexpr (floating<W>) {
      const dyadic parts(number);
      return Value(factor * parts.mantissa)
             << static_cast<std::size_t>(parts.exponent + lift - exponent);
    } else {
      return Value(factor * convert<Value>(number));
    }
  }

  bool negate_;
  I numerator_ = I(0);
  int period_exponent_ = 0;
};

/// Whether the edge listed for a vertex enters it, leaves it, or may do either.
enum class tree_edges { enter, leave, either };

template <class Value>
struct tree_heights {
  std::vector<Value> height;
  std::vector<vertex_id> parent;
  std::vector<bool> reached;

  /// Turns each vertex's rise from its parent into its height.
  void add_up(std::optional<vertex_id> source) {
    std::vector<bool> done(parent.size());
    std::vector<vertex_id> chain;
    for (vertex_id start = 0; start < parent.size(); ++start) {
      for (vertex_id v = start; v != no_parent && !done[v]; v = parent[v]) {
        demand(chain.size() < parent.size(), "the tree's edges form a cycle");
        chain.push_back(v);
      }
      for (; !chain.empty(); chain.pop_back()) {
        const vertex_id v = chain.back();
        done[v] = true;
        reached[v] = !source || v == *source;
        if (parent[v] == no_parent) continue;
        demand_of_vertex(reached[parent[v]], v, "has a path that does not begin at the source");
        reached[v] = true;
        height[v] = Value(height[v] + height[parent[v]]);
      }
    }
  }
};

template <class Value, class W>
tree_heights<Value> checked_heights(const claimed_graph<W>& claim,
                                    const claimed_lengths<W>& lengths,
                                    const std::vector<edge_id>& tree, tree_edges way,
                                    std::optional<vertex_id> source) {
  const std::size_t n = claim.vertex_count();
  demand(tree.size() == n, "the tree has not one entry for each vertex");
  const auto length = lengths.template in<Value>();
  tree_heights<Value> found{std::vector<Value>(n, Value(0)), std::vector<vertex_id>(n, no_parent),
                            std::vector<bool>(n)};
  claim.for_each_edge([&](vertex_id u, const auto& out) {
    if (way != tree_edges::leave && tree[out.to] == out.position) {
      found.parent[out.to] = u;
      found.height[out.to] = length(out);
    } else if (way != tree_edges::enter && tree[u] == out.position) {
      found.parent[u] = out.to;
      found.height[u] = negated(length(out));
    }
  });
  for (vertex_id v = 0; v < n; ++v) {
    demand_of_vertex((tree[v] == no_parent) == (found.parent[v] == no_parent), v,
                     "is not at the right end of its edge in the tree");
  }
  found.add_up(source);
  claim.for_each_edge([&](vertex_id u, const auto& out) {
    if (!found.reached[u]) return;
    demand_of_edge(found.reached[out.to], out.position, "leads to a vertex that has no path");
    demand_of_edge(!(found.height[out.to] < Value(found.height[u] + length(out))), out.position,
                   "gives a better path than the tree's");
  });
  return found;
}

/// Checks the tree, and calls `use(tree_heights, lengths)`.
template <class W, class Use>
void check_tree(const claimed_graph<W>& claim, const std::vector<edge_id>& tree, tree_edges way,
                std::optional<vertex_id> source, Use use) {
  const claimed_lengths<W> lengths(claim);
  if constexpr (std::is_same_v<exact_t<W>, big_int>) {
    if (lengths.bits < 128) {
      return use(checked_heights<wide_int>(claim, lengths, tree, way, source), lengths);
    }
  }
  use(checked_heights<exact_t<W>>(claim, lengths, tree, way, source), lengths);
}

}  // namespace meancycle::detail
