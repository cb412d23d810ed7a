/// Longest paths, or a positive cycle: Bellman-Ford in the order of Goldberg and Radzik (1993).
///
/// A vertex is stale from the time that its value rises until its edges are next scanned. A few
/// sweeps in the order of the vertices' numbers come first, since they cost least, and users often
/// number vertices along the flow. Each later pass searches depth first from the stale vertices,
/// along the edges that raise a value, and then scans in topological order what went stale again.
///
/// Any cycle of parent edges is positive. The depth-first search sees most of them as they close,
/// and the parents are searched now and then for the others.
///
/// Time O(nm), close to linear in practice. Extra space O(n).
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/int256.hpp"
#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/solvers/detail/process.hpp"

namespace meancycle::detail {

enum class search_verdict { proved, beaten, out_of_budget };

/// The search holds no values, so one object serves every type of them.
class longest_path_search {
 public:
  /// `Rows` has vertex_count(), first(u), target(e) and excess(e), which is the edge's length.
  /// Raises `value` until  value[v] >= value[u] + excess(e)  on every edge from u to v, unless a
  /// cycle of positive length is found first. `Value` must hold a start plus n lengths, and twice
  /// any one length.
  ///
  /// Paths start at every vertex if `source` is `none`. Otherwise they start there alone, and the
  /// other values must lie below the length of any simple path.
  template <class Rows, class Value>
  search_verdict run(const Rows& graph, buffer<Value>& value, vertex_id source, monitor& watch,
                     std::uint64_t scan_budget = UINT64_MAX) {
    start(graph.vertex_count());
    return passes<Rows, Value>(*this, graph, value, watch).run(source, scan_budget);
  }

  /// Once proved, the last edge of a longest path to v and where that edge starts. Both are `none`
  /// where v's value was never raised.
  [[nodiscard]] edge_id parent_edge(vertex_id v) const { return links_[v].edge; }
  [[nodiscard]] vertex_id parent(vertex_id v) const { return links_[v].from; }

  /// Once beaten, the edges of a simple cycle of positive length, in the order travelled.
  [[nodiscard]] const std::vector<edge_id>& cycle_edges() const { return cycle_; }

 private:
  struct parent_link {
    vertex_id from;
    edge_id edge;
  };

  /// The bits of a vertex's state. An enumeration, since a store of a plain byte may alias
  /// anything.
  enum state : std::uint8_t {
    clean = 0,
    stale = 1,
    listed = 2,  // Among the roots of the next pass.
    open = 4,    // On the path of the depth-first search.
    sorted = 8,  // Left by that search in this pass, and yet to be scanned.
  };

  template <class Rows, class Value>
  class passes {
   public:
    passes(longest_path_search& memory, const Rows& graph, buffer<Value>& value, monitor& watch)
        : memory_(memory), graph_(graph), value_(value.data()), watch_(watch) {}

    MEANCYCLE_NOINLINE search_verdict run(vertex_id source, std::uint64_t scan_budget) {
      const vertex_id n = graph_.vertex_count();
      if (sweep_while_it_pays(source) && !is_beaten()) memory_.list_stale();
      std::size_t unchecked = 0;
      while (memory_.root_count_ != 0 && !is_beaten() && scans_ <= scan_budget) {
        if (unchecked > 2 * std::size_t{n}) {
          unchecked = 0;
          if (memory_.find_parent_cycle()) break;
        }
        const std::size_t count = sort(source != none);
        if (!is_beaten()) scan_sorted(count);
        unchecked += count;
      }
      report();
      if (is_beaten()) return search_verdict::beaten;
      return memory_.root_count_ == 0 ? search_verdict::proved : search_verdict::out_of_budget;
    }

   private:
    [[nodiscard]] bool is_beaten() const { return !memory_.cycle_.empty(); }

    /// Tells the monitor, which may cancel.
    void report() { watch_.scanned(scans_ - std::exchange(reported_, scans_)); }
    void report_if_due() {
      constexpr std::uint64_t scans_between_reports = 1U << 14U;
      if (scans_ - reported_ >= scans_between_reports) report();
    }

    /// Values may go round a cycle of parents several times before that is seen. A value that would
    /// soon overflow is therefore traced back at once.
    bool overflows_on_cycle([[maybe_unused]] vertex_id v, [[maybe_unused]] const Value& value) {
      if constexpr (is_fixed_width<Value>) {
        if (value >= Value(1) << (8 * sizeof(Value) - 2)) [[unlikely]] {
          return memory_.trace_if_on_cycle(v);
        }
      }
      return false;
    }

    /// Raises u's successors as far as needed, and calls `raised(v)` for each. False on a cycle.
    template <class Raised>
    MEANCYCLE_ALWAYS_INLINE bool scan(const Rows& graph, vertex_id u, Raised raised) {
      Value* const value = value_;
      parent_link* const links = memory_.links_.data();
      const Value from = value[u];
      const edge_id end = graph.first(u + 1);
      edge_id e = graph.first(u);
      scans_ += end - e;
      for (; e < end; ++e) {
        const vertex_id v = graph.target(e);
        const Value reached(from + graph.excess(e));
        if (!(value[v] < reached)) continue;
        value[v] = reached;
        links[v] = {u, e};
        raised(v);
        if (overflows_on_cycle(v, reached)) return false;
      }
      return true;
    }

    /// Whether any vertex is still stale.
    bool sweep_while_it_pays(vertex_id source) {
      constexpr int most_sweeps = 32;
      const Rows graph = graph_;
      const std::uint64_t m = graph.first(graph.vertex_count());
      const std::span<std::uint64_t> words(memory_.stale_.data(), memory_.stale_.size());
      const auto mark = [words](vertex_id v) { words[v / 64] |= std::uint64_t{1} << (v % 64); };
      if (source != none) {
        mark(source);
      } else if (m <= few_edges) {
        sweep_edges();
      } else {
        for (vertex_id v = 0; v < graph.vertex_count(); ++v) mark(v);
      }
      // Sorting costs about three sweeps, and more where a graph is so small that sweeps are quick.
      const std::uint64_t budget = (m + std::min<std::uint64_t>(m, few_edges)) * 5 / 2;
      for (int sweep = 0;; ++sweep) {
        if (std::all_of(words.begin(), words.end(), [](auto word) { return word == 0; }))
          return false;
        if (sweep == most_sweeps || scans_ > budget || is_beaten()) return true;
        for (std::size_t i = 0; i < words.size(); ++i) {
          for (std::uint64_t ahead = UINT64_MAX; (words[i] & ahead) != 0;) {
            const auto bit = static_cast<vertex_id>(std::countr_zero(words[i] & ahead));
            words[i] &= ~(std::uint64_t{1} << bit);
            ahead = ~std::uint64_t{1} << bit;
            if (!scan(graph, static_cast<vertex_id>(64 * i + bit), mark)) return true;
          }
          report_if_due();
        }
      }
    }

    /// The first sweep of a small graph. It lies in the cache, so most of the time would go on
    /// mispredicting the end of each row. This has one loop over all edges instead.
    MEANCYCLE_NOINLINE void sweep_edges() {
      const Rows graph = graph_;
      const vertex_id n = graph.vertex_count();
      const edge_id m = graph.first(n);
      if (memory_.row_at_.size() <= m) memory_.row_at_.resize(m + 1);
      vertex_id* const row_at = memory_.row_at_.data();
      Value* const value = value_;
      parent_link* const links = memory_.links_.data();
      std::uint64_t* const words = memory_.stale_.data();
      std::fill_n(row_at, m, 0);
      for (vertex_id u = 0; u < n; ++u) row_at[graph.first(u)] = u;
      scans_ = m;
      for (edge_id e = 0, u = 0; e < m; ++e) {
        u = std::max(u, row_at[e]);
        const vertex_id v = graph.target(e);
        const Value reached(value[u] + graph.excess(e));
        if (!(value[v] < reached)) continue;
        value[v] = reached;
        links[v] = {u, e};
        words[v / 64] |= std::uint64_t{v <= u} << (v % 64);
        if (overflows_on_cycle(v, reached)) return;
      }
    }

    /// Lists in `order_` what the roots raise, each vertex after all that it raised, and counts it.
    std::size_t sort(bool has_source) {
      const Rows graph = graph_;
      Value* const value = value_;
      state* const states = memory_.states_.data();
      parent_link* const links = memory_.links_.data();
      parent_link* const path = memory_.path_.data();
      vertex_id* const order = memory_.order_.data();
      std::size_t listed_count = 0;
      for (const vertex_id root : memory_.take_roots()) {
        if ((states[root] & sorted) != 0) continue;
        std::size_t depth = 0;
        vertex_id u = root;
        edge_id e = graph.first(u);
        edge_id end = graph.first(u + 1);
        states[u] = open;
        for (;;) {
          if (e == end) {
            scans_ += end - graph.first(u);
            report_if_due();
            states[u] = state((states[u] & listed) | sorted);
            order[listed_count++] = u;
            if (depth-- == 0) break;
            u = path[depth].from;
            e = path[depth].edge + 1;
            end = graph.first(u + 1);
            continue;
          }
          const vertex_id v = graph.target(e);
          const Value reached(value[u] + graph.excess(e));
          if (!(value[v] < reached)) {
            ++e;
            continue;
          }
          // The first path to a vertex is mostly a poor one if it loses length, so it waits a pass.
          const bool waits = has_source && links[v].from == none && reached < value[u];
          value[v] = reached;
          links[v] = {u, e};
          if ((states[v] & open) != 0) return memory_.trace(v), 0;
          if (overflows_on_cycle(v, reached)) return 0;
          if ((states[v] & sorted) != 0) {
            states[v] = state(states[v] | stale);
            ++e;
          } else if (waits) {
            memory_.list(v);
            ++e;
          } else {
            path[depth++] = {u, e};
            states[v] = state((states[v] & listed) | open);
            u = v;
            e = graph.first(u);
            end = graph.first(u + 1);
          }
        }
      }
      return listed_count;
    }

    void scan_sorted(std::size_t listed_count) {
      const Rows graph = graph_;
      state* const states = memory_.states_.data();
      const auto raised = [&](vertex_id v) {
        if (states[v] == clean) memory_.list(v);
        states[v] = state(states[v] | stale);
      };
      while (listed_count-- > 0) {
        const vertex_id u = memory_.order_[listed_count];
        const state was = std::exchange(states[u], state(states[u] & listed));
        if ((was & stale) != 0 && !scan(graph, u, raised)) return;
        report_if_due();
      }
    }

    longest_path_search& memory_;
    const Rows& graph_;
    Value* value_;
    monitor& watch_;
    std::uint64_t scans_ = 0;
    std::uint64_t reported_ = 0;
  };

  void start(vertex_id n) {
    if (links_.size() != n) {
      links_.resize(n);
      stale_.resize((std::size_t{n} + 63) / 64);
    }
    std::fill(links_.begin(), links_.end(), parent_link{none, none});
    std::fill(stale_.begin(), stale_.end(), 0);
    cycle_.clear();
    root_count_ = 0;
  }

  void list(vertex_id v) {
    roots_[root_count_++] = v;
    states_[v] = state(stale | listed);
  }

  /// Hands over from the sweeps to the passes.
  MEANCYCLE_NOINLINE void list_stale() {
    const std::size_t n = links_.size();
    states_.assign(n, clean);
    roots_.resize(n + 1);
    taken_.resize(n + 1);
    order_.resize(n);
    path_.resize(n);
    for (std::size_t i = 0; i < stale_.size(); ++i) {
      for (std::uint64_t word = stale_[i]; word != 0; word &= word - 1) {
        list(static_cast<vertex_id>(64 * i) + static_cast<vertex_id>(std::countr_zero(word)));
      }
    }
  }

  /// Those of the listed vertices that are still stale. The list is then empty.
  std::span<const vertex_id> take_roots() {
    std::size_t count = 0;
    for (std::size_t i = 0; i < root_count_; ++i) {
      const vertex_id v = taken_[count] = roots_[i];
      states_[v] = state(states_[v] & stale);
      count += states_[v];
    }
    root_count_ = 0;
    return {taken_.data(), count};
  }

  /// A cycle of parents has an edge that could raise a value, so one of its vertices is a root.
  MEANCYCLE_NOINLINE bool find_parent_cycle() {
    buffer<vertex_id>& walked_from = order_;
    std::fill(walked_from.begin(), walked_from.end(), none);
    for (std::size_t i = 0; i < root_count_; ++i) {
      const vertex_id root = roots_[i];
      vertex_id v = root;
      for (; v != none && walked_from[v] == none; v = parent(v)) walked_from[v] = root;
      if (v != none && walked_from[v] == root) return trace(v), true;
    }
    return false;
  }

  /// Whether v's parents lead to a cycle.
  MEANCYCLE_NOINLINE bool trace_if_on_cycle(vertex_id v) {
    for (std::size_t steps = 0; steps < links_.size() && v != none; ++steps) v = parent(v);
    if (v != none) trace(v);
    return v != none;
  }

  MEANCYCLE_NOINLINE void trace(vertex_id on_cycle) {
    vertex_id v = on_cycle;
    do {
      cycle_.push_back(parent_edge(v));
      v = parent(v);
    } while (v != on_cycle);
    std::reverse(cycle_.begin(), cycle_.end());
  }

  static constexpr edge_id few_edges = 2048;

  buffer<parent_link> links_;
  buffer<std::uint64_t> stale_;  // A bit for each vertex, during the sweeps.
  buffer<vertex_id> row_at_;     // The vertex whose row begins at an edge, or 0.
  buffer<state> states_;
  buffer<vertex_id> roots_;
  std::size_t root_count_ = 0;
  buffer<vertex_id> taken_;
  buffer<vertex_id> order_;
  buffer<parent_link> path_;
  std::vector<edge_id> cycle_;
};

/// Given a mean, finds a cycle of a process that beats it, or potentials that prove there is none.
template <class Value>
class positive_cycle_check {
 public:
  using verdict = search_verdict;

  /// `potential` is where to start, or empty for zeros. If `mean` is proved optimal it is left
  /// holding the proof; if it is beaten, found() is a better cycle.
  verdict run(const process<Value>& graph, const quotient<Value>& mean, buffer<Value>& potential,
              monitor& watch, std::uint64_t scan_budget = UINT64_MAX) {
    if (potential.empty()) potential.assign(graph.vertex_count(), Value(0));
    // A potential falls along an edge by as much as the length of a path rises.
    for (Value& value : potential) value = negated(value);
    const verdict end = search_.run(rows{graph, mean}, potential, none, watch, scan_budget);
    for (Value& value : potential) value = negated(value);
    if (end == verdict::beaten) {
      found_.edges = search_.cycle_edges();
      found_.add_up(graph);
    }
    return end;
  }

  [[nodiscard]] const cycle<Value>& found() const { return found_; }

 private:
  struct rows {
    const process<Value>& graph;
    quotient<Value> mean;

    [[nodiscard]] vertex_id vertex_count() const { return graph.vertex_count(); }
    [[nodiscard]] edge_id first(vertex_id u) const { return graph.first[u]; }
    [[nodiscard]] vertex_id target(edge_id e) const { return graph.target[e]; }
    [[nodiscard]] Value excess(edge_id e) const { return mean.excess(graph, e); }
  };

  longest_path_search search_;
  cycle<Value> found_;
};

}  // namespace meancycle::detail
