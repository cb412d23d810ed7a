/// Counts what the program takes from operator new. Link allocations.cpp to use it.
#pragma once

#include <cstddef>

namespace allocations {

std::size_t count();

/// Starts a measurement of peak_bytes().
void mark();

/// The most that was held at once since mark(), beyond what was held then.
std::size_t peak_bytes();

}  // namespace allocations
