/// One vertex's super-edge step (Madani 2002, section 4), for any kind of vertex number.
#pragma once

namespace meancycle::detail {

/// The end, length and total reward of a vertex's history walk.
template <class Value, class Vertex>
struct super_edge {
  Vertex end;
  Vertex length;
  Value reward;

  /// The paper's undefined super edge is the empty walk, which needs no special case.
  static super_edge undefined(Vertex owner) { return {owner, 0, Value(0)}; }

  friend bool operator==(const super_edge&, const super_edge&) = default;
};

/// The lowest-index rule, for bellman_choice: a tie goes to the edge whose target has the super
/// edge with the lowest-numbered end. `end_behind(edge)` is that end.
template <class EndBehind>
auto lowest_index_rule(EndBehind end_behind) {
  return [end_behind](auto later, auto earlier) { return end_behind(later) < end_behind(earlier); };
}

/// The super edge of u, which has chosen an edge of `reward` to v, from v's of the last iteration.
/// One that has come back to u is handed to `on_cyclic`, and leaves u's undefined.
template <class Value, class Vertex, class OnCyclic>
inline super_edge<Value, Vertex> next_super_edge(Vertex u, Vertex v, const Value& reward,
                                                 const super_edge<Value, Vertex>& of_v,
                                                 OnCyclic on_cyclic) {
  using walk = super_edge<Value, Vertex>;
  if (u != v && u != of_v.end) return {of_v.end, of_v.length + 1, Value(reward + of_v.reward)};
  on_cyclic(u == v ? walk{u, 1, reward} : walk{u, of_v.length + 1, Value(reward + of_v.reward)});
  return walk::undefined(u);
}

}  // namespace meancycle::detail
