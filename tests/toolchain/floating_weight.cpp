// Calls that must not compile where the compiler may break the rules of floating point.
#if defined(VERIFY)
#include <meancycle/adapters/lists.hpp>
#include <meancycle/analysis/verify.hpp>

bool check(const std::vector<std::vector<std::pair<int, float>>>& lists) {
  return bool(meancycle::verify(meancycle::from_lists(lists), meancycle::result<float>()));
}
#elif defined(DISCOUNT)
#include <meancycle/analysis/discounted.hpp>

auto plan(const meancycle::digraph<int>& graph) { return optimal_discounted_policy(graph, 0.5); }
#else
#include <meancycle/solvers/howard.hpp>

auto best(const meancycle::digraph<double>& graph) { return howard(graph); }
#endif
