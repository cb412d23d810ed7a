// Threads change the speed and nothing else.
#include <atomic>
#include <stdexcept>
#include <thread>
#include <vector>

#include "meancycle/generators/families.hpp"
#include "meancycle/solve.hpp"
#include "support/catch.hpp"
#include "support/enumeration.hpp"

namespace families = mc::detail::families;

TEST_CASE("the optimum does not depend on the threads, and a repeat gives the same cycle") {
  random_source random(test_seed());
  const auto dense = +[](mc::vertex_id n, std::uint64_t seed) {
    return families::disguised(families::complete(130 + n % 50, seed), 1 << 30, seed);
  };
  for (const auto make :
       {families::two_out, families::ties, families::de_bruijn, families::power_law,
        families::components, families::torus, families::disguised_ring, dense}) {
    const auto made = make(static_cast<mc::vertex_id>(5000 + random.below(20'000)), random.next());
    const mc::digraph graph(made.vertex_count, made.edges);
    const auto goal = all_objectives.at(random.below(2));
    const auto solve_on = [&](unsigned threads) {
      mc::detail::engine::workspace space{{.vertices_a_thread = 100, .edges_a_thread = 200}};
      mc::result<std::int64_t> answer;
      mc::detail::solve_into(graph, goal, mc::solver::automatic, {.threads = threads}, space,
                             answer);
      return answer;
    };
    const auto alone = solve_on(1);
    for (const unsigned threads : {0U, 2U, 3U, 9U}) {
      const auto shared = solve_on(threads);
      CHECK(shared->mean == alone->mean);
      CHECK(mc::verify(graph, shared).fault == no_fault);
      CHECK(solve_on(threads).edges == shared.edges);
    }
  }
}

TEST_CASE("one const graph can be solved from several threads at once") {
  const auto made = families::two_out(5000, test_seed());
  const mc::digraph graph(made.vertex_count, made.edges);
  std::vector<mc::result<std::int64_t>> found(all_objectives.size());
  std::vector<std::thread> threads;
  for (std::size_t i = 0; i < found.size(); ++i) {
    threads.emplace_back([&, i] { found[i] = mc::solve(graph, all_objectives.at(i)); });
  }
  for (auto& thread : threads) thread.join();
  for (const auto& best : found) CHECK(mc::verify(graph, best));
}

TEST_CASE("a team runs every member and passes on an exception") {
  mc::detail::team crew(5);
  std::atomic<unsigned> seen = 0;
  const auto failing = [](unsigned member) {
    if (member == 3) throw std::range_error("member 3");
  };
  CHECK_THROWS_AS(crew.run(failing), std::range_error);
  crew.run([&](unsigned member) { seen += 1U << member; });
  CHECK(seen == 0b11111U);
}
