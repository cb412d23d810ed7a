/// One vertex's step of value iteration (Madani 2002, equation 1), for any kind of edge number.
#pragma once

#include <type_traits>
#include <utility>

namespace meancycle::detail {

template <class Value, class Edge>
struct choice {
  Value value;
  Edge edge;
};

/// The edge in first .. end - 1, which must not be empty, with the highest `value_of(edge)`.
/// An edge displaces an earlier one of equal value only if `wins_tie(later, earlier)`.
template <class Edge, class ValueOf, class WinsTie>
inline auto bellman_choice(Edge first, Edge end, ValueOf value_of, WinsTie wins_tie) {
  using Value = std::invoke_result_t<ValueOf, Edge>;
  choice<Value, Edge> best{value_of(first), first};
  for (Edge e = first + 1; e < end; ++e) {
    Value value = value_of(e);
    if (value == best.value && wins_tie(e, best.edge)) best.edge = e;
    if constexpr (std::is_arithmetic_v<Value>) {
      // Which edge is better cannot be predicted, and compilers keep a branch unless given a mask.
      best.edge ^= (best.edge ^ e) & (Edge{0} - Edge{best.value < value});
      best.value = best.value < value ? value : best.value;
    } else if (best.value < value) {
      best = {std::move(value), e};
    }
  }
  return best;
}

/// The tie rule that takes the first of the best edges.
inline constexpr auto first_edge_rule = [](auto /*later*/, auto /*earlier*/) { return false; };

/// The paper's lazy rule: a vertex keeps its edge for as long as that is among the best.
template <class Edge>
auto lazy_rule(Edge current) {
  return [current](Edge later, Edge /*earlier*/) { return later == current; };
}

}  // namespace meancycle::detail
