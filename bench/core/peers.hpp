/// LEMON and Boost.Graph behind one interface. It is C++17, as LEMON does not compile as C++20.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace peers {

struct edge {
  std::uint32_t from;
  std::uint32_t to;
  std::int64_t weight;
  std::int64_t time;
};

/// The totals of the cycle that a peer returns; both zero if it returns none.
struct totals {
  std::int64_t weight = 0;
  std::int64_t time = 0;
};

/// Holds a peer's own graph, and finds its maximum cycle afresh at each call.
using solver = std::function<totals()>;

/// HowardMmc on StaticDigraph, with negated `long long` costs. It knows no times.
solver lemon_mean(std::uint32_t vertex_count, const std::vector<edge>& edges);

/// maximum_cycle_mean and maximum_cycle_ratio on compressed_sparse_row_graph.
solver boost_mean(std::uint32_t vertex_count, const std::vector<edge>& edges);
solver boost_ratio(std::uint32_t vertex_count, const std::vector<edge>& edges);

// Each gives an empty function where its library is not installed.

}  // namespace peers
