// Must not compile with WEIGHT defined as a type that is no edge weight.
#include "meancycle/core/digraph.hpp"

#ifndef WEIGHT
#define WEIGHT int
#endif

int main() { return static_cast<int>(meancycle::digraph<WEIGHT>().edge_count()); }
