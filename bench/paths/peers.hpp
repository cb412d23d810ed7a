/// Other searches for shortest paths or a negative cycle. This header is valid C++17, for LEMON.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace path_peers {

inline constexpr std::uint32_t every_vertex = UINT32_MAX;

struct costed_edge {
  std::uint32_t from;
  std::uint32_t to;
  std::int64_t cost;
};

/// The edges are sorted by their start.
struct problem {
  std::uint32_t vertex_count = 0;
  std::vector<costed_edge> edges;
};

enum class finding { distances, negative_cycle, out_of_time };

/// Searches a graph that is already built, from one source or from `every_vertex`. It is empty if
/// its library is missing.
using search = std::function<finding(std::uint32_t source)>;

/// Both take n passes to report a negative cycle, so they are stopped after `seconds` of processor
/// time.
search by_lemon(const problem& given, double seconds);
search by_boost(const problem& given, double seconds);

search by_goldberg_radzik(const problem& given);
search by_subtree_disassembly(const problem& given);

}  // namespace path_peers
