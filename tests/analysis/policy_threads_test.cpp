#include <thread>

#include "meancycle/analysis/verify_policy.hpp"
#include "meancycle/generators/families.hpp"
#include "support/catch.hpp"
#include "support/enumeration.hpp"

namespace {

/// Many components, and apart from them a better cycle, so that each needs a solve of its own.
mc::digraph<std::int64_t> scattered_graph() {
  auto made = mc::detail::families::components(12'000, test_seed());
  made.add(made.vertex_count, made.vertex_count, mc::detail::families::weight_limit);
  return {made.vertex_count + 1, made.edges};
}

}  // namespace

TEST_CASE("a policy by components is the same on any number of threads") {
  const auto graph = scattered_graph();
  const auto alone = mc::optimal_policy(graph);
  REQUIRE(mc::verify(graph, alone).fault == no_fault);
  for (const unsigned threads : {2U, 5U}) {
    const auto shared = mc::optimal_policy(graph, mc::objective::max_mean, {.threads = threads});
    std::size_t differences = 0;
    for (std::size_t v = 0; v < alone.size(); ++v) {
      if (shared.edge(v) != alone.edge(v) || shared.bias(v) != alone.bias(v)) ++differences;
    }
    CHECK(differences == 0);
  }
}

TEST_CASE("a policy on several threads reports only on the caller's") {
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<int> elsewhere{0};
  const auto watch = [&](const mc::progress& /*state*/) {
    if (std::this_thread::get_id() != caller) ++elsewhere;
    return true;
  };
  const auto plan = mc::optimal_policy(scattered_graph(), mc::objective::max_mean,
                                       {.threads = 3, .on_progress = watch});
  CHECK(plan.status == mc::status::optimal);
  CHECK(elsewhere == 0);
}
