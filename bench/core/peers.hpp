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

struct problem {
  std::uint32_t vertex_count = 0;
  std::vector<edge> edges{};
  bool minimise = false;
  bool ratio = false;  // Otherwise every time is 1.
};

/// The totals of the cycle that a peer returns; both zero if it returns none.
struct totals {
  std::int64_t weight = 0;
  std::int64_t time = 0;
};

/// Holds a peer's own graph, and finds its best cycle afresh at each call. It is empty where the
/// peer is not installed, or cannot take the problem.
using solver = std::function<totals()>;

/// HowardMmc on StaticDigraph, with `long long` costs. It knows no times.
solver by_lemon(const problem& given);

/// maximum_cycle_mean and its three siblings on compressed_sparse_row_graph, with `double` costs.
solver by_boost(const problem& given);

/// Our functions of the same names, on the same graph and with the same arguments.
solver by_drop_in(const problem& given);

}  // namespace peers
