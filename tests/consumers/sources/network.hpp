#pragma once

#include <cstdint>
#include <meancycle/meancycle.hpp>

meancycle::digraph<std::int64_t> make_network();
