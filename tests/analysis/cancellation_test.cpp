#include <functional>

#include "analysis/checks.hpp"
#include "meancycle/analysis/max_plus.hpp"
#include "support/catch.hpp"

namespace {

/// `was_cancelled(settings)` runs an analysis. Cancels it at the stage's last report, and returns
/// how many reports there are.
int cancel_at_last_report(std::string_view stage,
                          const std::function<bool(const mc::options&)>& was_cancelled) {
  INFO(stage);
  int reports = 0;
  int last = 0;
  const mc::options settings{.on_progress = [&](const mc::progress& state) {
    return state.stage != stage || ++reports != last;
  }};
  CHECK_FALSE(was_cancelled(settings));
  last = std::exchange(reports, 0);
  CHECK(was_cancelled(settings));
  CHECK(reports == last);
  return last;
}

bool throws_error(const std::function<void()>& call) {
  try {
    call();
  } catch (const mc::error&) {
    return true;
  }
  return false;
}

}  // namespace

TEST_CASE("every analysis reports in the middle of a pass over slow numbers, and stops there") {
  // One tiny weight makes the exact numbers too wide for 256 bits.
  constexpr mc::vertex_id n = 66;
  std::vector<mc::edge<double>> edges{{0, 0, 1e-80}};
  for (mc::vertex_id u = 0; u < n; ++u) {
    edges.push_back({u, (u + 1) % n, 1});
    for (mc::vertex_id k = 0; k < 62; ++k) edges.push_back({u, (u + k) % n, -1e-3 * k});
  }
  const mc::digraph<double> graph(n, edges);
  constexpr auto goal = mc::objective::max_mean;
  const auto critical = [&](const mc::options& settings) {
    return mc::find_critical_graph(graph, goal, settings).status == mc::status::cancelled;
  };
  CHECK(cancel_at_last_report("exact potentials", critical) > 1);
  CHECK(cancel_at_last_report("critical graph", critical) > 1);
  CHECK(cancel_at_last_report("policy", [&](const mc::options& settings) {
          return mc::optimal_policy(graph, goal, settings).status == mc::status::cancelled;
        }) > 1);
}

TEST_CASE("a cancelled margin or eigenvector throws, and can be asked for again") {
  const mc::digraph<std::int64_t> graph(2, {{0, 1, 4}, {1, 0, 5}, {1, 1, 3}});
  const auto critical = mc::find_critical_graph(graph);
  const mc::max_plus_spectrum spectrum(graph);
  CHECK(cancel_at_last_report("margin", [&](const mc::options& settings) {
          return throws_error([&] { static_cast<void>(critical.margin(2, settings)); });
        }) > 0);
  CHECK(cancel_at_last_report("eigenvector", [&](const mc::options& settings) {
          return throws_error([&] { static_cast<void>(spectrum.eigenvector(0, settings)); });
        }) > 0);
  CHECK(critical.margin(2) == number(3, 2));
  CHECK_THROWS_AS(critical.margin(3), std::out_of_range);
}
