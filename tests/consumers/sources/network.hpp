#pragma once

#include <cstdint>
#include <meancycle/core/digraph.hpp>

meancycle::digraph<std::int64_t> make_network();
