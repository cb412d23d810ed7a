/// Two published searches, written plainly on compressed rows of 64-bit costs.
#include <cstddef>
#include <cstdint>
#include <deque>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include "paths/peers.hpp"

namespace path_peers {
namespace {

using index = std::uint32_t;
constexpr index nobody = UINT32_MAX;
constexpr std::int64_t far = std::numeric_limits<std::int64_t>::max() / 2;

struct rows {
  std::vector<index> first;
  std::vector<index> target;
  std::vector<std::int64_t> cost;

  explicit rows(const problem& given) : first(given.vertex_count + 1) {
    for (const costed_edge& e : given.edges) {
      ++first[e.from + 1];
      target.push_back(e.to);
      cost.push_back(e.cost);
    }
    std::partial_sum(first.begin(), first.end(), first.begin());
  }
  [[nodiscard]] index size() const { return static_cast<index>(first.size() - 1); }
};

/// A. Goldberg and T. Radzik (1993). Each pass sorts all that the improved vertices reach by edges
/// of reduced cost at most 0, and scans it in topological order. A cycle of such edges with one
/// below 0 is negative; so is a cycle of parents, which is sought after each n scans.
class goldberg_radzik {
 public:
  goldberg_radzik(const rows& graph, index source)
      : graph_(graph),
        distance_(graph.size(), source == every_vertex ? 0 : far),
        parent_(graph.size(), nobody),
        mark_(graph.size(), idle),
        drops_(graph.size()) {
    for (index v = 0; v < graph.size(); ++v) {
      if (source != every_vertex && v != source) continue;
      distance_[v] = 0;
      improved_.push_back(v);
    }
  }

  finding run() {
    for (std::size_t scans = 0; !improved_.empty();) {
      order_.clear();
      for (const index v : improved_) mark_[v] = idle;
      for (const index v : improved_) {
        if (mark_[v] == idle && can_improve(v) && !sort_from(v)) return finding::negative_cycle;
      }
      improved_.clear();
      for (auto u = order_.rbegin(); u != order_.rend(); ++u) scan(*u);
      if ((scans += order_.size()) < graph_.size()) continue;
      if (parents_form_cycle()) return finding::negative_cycle;
      scans = 0;
    }
    return finding::distances;
  }

 private:
  enum state : std::uint8_t { idle, open, sorted, waiting };

  [[nodiscard]] std::int64_t reduced(index u, index e) const {
    return distance_[u] + graph_.cost[e] - distance_[graph_.target[e]];
  }
  [[nodiscard]] bool can_improve(index u) const {
    for (index e = graph_.first[u]; e < graph_.first[u + 1]; ++e) {
      if (reduced(u, e) < 0) return true;
    }
    return false;
  }

  bool sort_from(index root) {
    const auto enter = [&](index v, index drops) {
      mark_[v] = open;
      drops_[v] = drops;
      stack_.emplace_back(v, graph_.first[v]);
    };
    for (enter(root, 0); !stack_.empty();) {
      const index u = stack_.back().first;
      const index e = stack_.back().second++;
      if (e == graph_.first[u + 1]) {
        mark_[u] = sorted;
        order_.push_back(u);
        stack_.pop_back();
      } else if (const std::int64_t cost = reduced(u, e); cost <= 0) {
        const index v = graph_.target[e];
        const index drops = drops_[u] + (cost < 0 ? 1 : 0);
        if (mark_[v] == open && drops > drops_[v]) return false;
        if (mark_[v] == idle) enter(v, drops);
      }
    }
    return true;
  }

  void scan(index u) {
    mark_[u] = idle;
    if (distance_[u] == far) return;
    for (index e = graph_.first[u]; e < graph_.first[u + 1]; ++e) {
      if (reduced(u, e) >= 0) continue;
      const index v = graph_.target[e];
      distance_[v] = distance_[u] + graph_.cost[e];
      parent_[v] = u;
      if (mark_[v] != idle) continue;
      mark_[v] = waiting;
      improved_.push_back(v);
    }
  }

  [[nodiscard]] bool parents_form_cycle() const {
    std::vector<index> walk(graph_.size(), nobody);
    for (index start = 0; start < graph_.size(); ++start) {
      index v = start;
      for (; v != nobody && walk[v] == nobody; v = parent_[v]) walk[v] = start;
      if (v != nobody && walk[v] == start) return true;
    }
    return false;
  }

  const rows& graph_;
  std::vector<std::int64_t> distance_;
  std::vector<index> parent_;
  std::vector<state> mark_;
  std::vector<index> drops_;  // The edges of reduced cost below 0 on the search's path.
  std::vector<index> improved_;
  std::vector<index> order_;
  std::vector<std::pair<index, index>> stack_;
};

/// R. Tarjan (1981): a first-in first-out queue, and the tree as a list in preorder under root n.
finding subtree_disassembly(const rows& graph, index source) {
  const index n = graph.size();
  std::vector<std::int64_t> distance(n, far);
  std::vector<index> parent(n, nobody);
  std::vector<index> before(n + 1, n);
  std::vector<index> after(n + 1, n);
  std::vector<index> depth(n + 1, 0);  // 0 outside the tree.
  std::vector<char> is_queued(n);
  std::deque<index> queue;
  const auto hang = [&](index v, index u, std::int64_t reached) {
    distance[v] = reached;
    parent[v] = before[v] = u;
    after[v] = after[u];
    before[after[u]] = v;
    after[u] = v;
    depth[v] = depth[u] + 1;
    if (std::exchange(is_queued[v], 1) == 0) queue.push_back(v);
  };
  for (index v = 0; v < n; ++v) {
    if (source == every_vertex || v == source) hang(v, n, 0);
  }
  for (; !queue.empty(); queue.pop_front()) {
    const index u = queue.front();
    is_queued[u] = 0;
    for (index e = graph.first[u]; depth[u] != 0 && e < graph.first[u + 1]; ++e) {
      const index v = graph.target[e];
      if (distance[u] + graph.cost[e] >= distance[v]) continue;
      if (v == u) return finding::negative_cycle;
      if (depth[v] != 0) {
        index x = after[v];
        for (; depth[x] > depth[v]; x = after[x]) {
          if (x == u) return finding::negative_cycle;
          depth[x] = 0;
        }
        after[before[v]] = x;
        before[x] = before[v];
      }
      hang(v, u, distance[u] + graph.cost[e]);
    }
  }
  return finding::distances;
}

}  // namespace

search by_goldberg_radzik(const problem& given) {
  return [graph = rows(given)](index source) { return goldberg_radzik(graph, source).run(); };
}

search by_subtree_disassembly(const problem& given) {
  return [graph = rows(given)](index source) { return subtree_disassembly(graph, source); };
}

}  // namespace path_peers
