/// LEMON's KarpMmc, in a C++17 file of its own.
#pragma once

#include "core/peers.hpp"

namespace peers {

/// On StaticDigraph, with negated `long long` costs. The edges must be sorted by their start.
/// Gives an empty function where LEMON is not installed.
solver lemon_karp(std::uint32_t vertex_count, const std::vector<edge>& edges);

}  // namespace peers
