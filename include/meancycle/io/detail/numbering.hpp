/// Renumbers a file's numbered vertices from 0, in their order, in time and memory that are linear
/// in the edges however large the numbers are.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include "meancycle/io/detail/edge_store.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io::detail {

/// Vertices that no edge touches are kept while there are no more than this in all.
inline std::uint64_t affordable_vertices(std::size_t edges) {
  return 4 * std::uint64_t{edges} + 65536;
}

/// For numbers that lie close together: marks them in a bitmap, and counts the marks below each.
/// Returns nothing, and changes nothing, if they are consecutive.
inline std::vector<std::uint32_t> rank_by_bitmap(edge_store& edges, std::uint32_t least,
                                                 std::uint32_t greatest) {
  std::vector<std::uint64_t> marks((greatest - least) / 64 + 1);
  edges.each_endpoint(
      [&](std::uint32_t v) { marks[(v - least) / 64] |= std::uint64_t{1} << (v - least) % 64; });
  std::vector<std::uint32_t> before(marks.size());
  std::uint32_t count = 0;
  for (std::size_t k = 0; k < marks.size(); ++k) {
    before[k] = count;
    count += static_cast<std::uint32_t>(std::popcount(marks[k]));
  }
  if (count - 1 == greatest - least) return {};
  std::vector<std::uint32_t> numbers;
  numbers.reserve(count);
  for (std::uint32_t k = 0; k < marks.size(); ++k) {
    for (std::uint64_t rest = marks[k]; rest != 0; rest &= rest - 1) {
      numbers.push_back(least + 64 * k + static_cast<std::uint32_t>(std::countr_zero(rest)));
    }
  }
  edges.each_endpoint([&](std::uint32_t& v) {
    const std::uint32_t word = (v - least) / 64;
    const std::uint64_t lower = marks[word] & ((std::uint64_t{1} << (v - least) % 64) - 1);
    v = before[word] + static_cast<std::uint32_t>(std::popcount(lower));
  });
  return numbers;
}

/// For scattered numbers: a radix sort of the endpoints.
inline std::vector<std::uint32_t> rank_by_sorting(edge_store& edges) {
  std::vector<std::uint64_t> keys;  // A number above its endpoint's index.
  keys.reserve(2 * edges.size());
  edges.each_endpoint(
      [&](std::uint32_t v) { keys.push_back(std::uint64_t{v} << 32U | keys.size()); });
  std::vector<std::uint64_t> spare(keys.size());
  for (unsigned shift = 32; shift < 64; shift += 8) {
    std::array<std::size_t, 257> starts{};
    for (const std::uint64_t key : keys) ++starts[(key >> shift & 255U) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (const std::uint64_t key : keys) spare[starts[key >> shift & 255U]++] = key;
    keys.swap(spare);
  }
  std::vector<std::uint32_t> numbers;
  for (const std::uint64_t key : keys) {
    const auto v = static_cast<std::uint32_t>(key >> 32U);
    if (numbers.empty() || numbers.back() != v) numbers.push_back(v);
    spare[static_cast<std::uint32_t>(key)] = numbers.size() - 1;
  }
  std::size_t index = 0;
  edges.each_endpoint([&](std::uint32_t& v) { v = static_cast<std::uint32_t>(spare[index++]); });
  return numbers;
}

/// The least and the greatest endpoint of at least one edge.
inline std::pair<std::uint32_t, std::uint32_t> endpoint_range(edge_store& edges) {
  std::uint32_t least = std::numeric_limits<std::uint32_t>::max();
  std::uint32_t greatest = 0;
  edges.each_endpoint([&](std::uint32_t v) {
    least = std::min(least, v);
    greatest = std::max(greatest, v);
  });
  return {least, greatest};
}

/// The vertices are those that the edges touch. An endpoint v is called v + `first` in the file.
inline void number_touched_vertices(edge_store& edges, std::uint32_t first, graph_file& file) {
  if (edges.size() == 0) return;
  const auto range = endpoint_range(edges);
  const std::uint32_t least = range.first;
  const std::uint32_t spread = range.second - least;
  std::vector<std::uint32_t> numbers = spread / 32 <= affordable_vertices(edges.size())
                                           ? rank_by_bitmap(edges, least, range.second)
                                           : rank_by_sorting(edges);
  if (numbers.empty()) {
    if (least != 0) edges.each_endpoint([&](std::uint32_t& v) { v -= least; });
    file.vertex_count = std::size_t{spread} + 1;
    file.names = vertex_names(first + least);
    return;
  }
  for (std::uint32_t& v : numbers) v += first;
  file.vertex_count = numbers.size();
  file.names = vertex_names(std::move(numbers));
}

/// The vertices are the `count` that a header declares, if the edges warrant as many. Endpoints
/// count from 0, and their names from `first`.
inline void number_declared_vertices(edge_store& edges, std::uint64_t count, std::uint32_t first,
                                     graph_file& file) {
  if (count > affordable_vertices(edges.size())) {
    number_touched_vertices(edges, first, file);
    return;
  }
  file.vertex_count = static_cast<std::size_t>(count);
  file.names = vertex_names(first);
}

}  // namespace meancycle::io::detail
