#pragma once

#include <cstdint>
#include <meancycle/core/edge.hpp>
#include <vector>

std::vector<meancycle::edge<std::int64_t>> network_edges();
