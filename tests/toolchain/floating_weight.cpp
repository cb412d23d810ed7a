// It must not compile where the compiler may break the rules of floating point.
#include <meancycle/solvers/howard.hpp>

#if !defined(WEIGHT)
#define WEIGHT double
#endif

int main() { return meancycle::howard(meancycle::digraph<WEIGHT>(1, {{0, 0, 1}})) ? 0 : 1; }
