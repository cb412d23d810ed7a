#include "meancycle/mpi/solve.hpp"

#include <functional>
#include <limits>

#include "meancycle/generators/families.hpp"
#include "meancycle/mpi/generate.hpp"
#include "meancycle/solve.hpp"
#include "mpi/world.hpp"
#include "support/enumeration.hpp"

namespace {

namespace families = mc::detail::families;

constexpr std::array means{mc::objective::max_mean, mc::objective::min_mean};

mc::mpi::result check_answer(const mc::mpi::digraph& graph, const edge_list& all,
                             mc::objective goal, mc::solver method, const std::string& expected) {
  INFO(name_of(method) << (goal == mc::objective::max_mean ? " max" : " min"));
  mc::mpi::result answer = mc::mpi::solve(graph, goal, method);
  CHECK(answer_text(answer) == expected);
  CHECK(mc::mpi::verify(graph, answer).fault == no_fault);
  check_cycle(all, answer);
  return answer;
}

std::string on_one_machine(const families::generated& made, mc::objective goal) {
  return answer_text(mc::solve(mc::digraph<std::int64_t>(made.vertex_count, made.edges), goal));
}

}  // namespace

TEST_CASE("both solvers match one machine on small graphs of every kind") {
  random_source random(test_seed() + static_cast<std::uint64_t>(world().size));
  constexpr std::int64_t largest = std::numeric_limits<std::int64_t>::max();
  const std::vector<std::function<std::int64_t()>> weights{
      [&] { return random.between(-1, 1); }, [&] { return random.between(-1000, 1000); },
      [&] { return random.between(0, largest >> random.below(30)); },
      [&] { return random.below(2) == 0 ? largest - random.between(0, 3) : -largest - 1; }};
  for (int trial = 0; trial < 600 / (world().size * world().size); ++trial) {
    const std::size_t kind = static_cast<std::size_t>(trial) % (mc::detail::has_int128 ? 4 : 2);
    const auto small =
        random_small_graph<std::int64_t>(random, 12, weights[kind], [] { return 1; });
    INFO(small.describe());
    const edge_list all = widened(small.edges);
    const mc::mpi::digraph graph = spread(all);
    const mc::objective goal = means.at(random.below(2));
    const std::string expected = answer_text(mc::solve(small.build(), goal));
    check_answer(graph, all, goal, mc::solver::automatic, expected);
    check_answer(graph, all, goal, mc::solver::history_walk, expected);
  }
}

TEST_CASE("auto matches one machine on every family") {
  const std::uint64_t seed = test_seed() + static_cast<std::uint64_t>(world().size);
  std::size_t turn = seed;
  for (const families::family& family : families::all) {
    INFO(family.name);
    const families::generated made = family.make(family.name == "complete" ? 70 : 300, seed);
    const edge_list all = widened(made.edges);
    const mc::objective goal = means.at(turn++ % 2);
    check_answer(spread(all), all, goal, mc::solver::automatic, on_one_machine(made, goal));
  }
}

TEST_CASE("ranks generate the random graph of one machine, and solve it in few rounds and bytes") {
  constexpr mc::vertex_id n = 40'000;
  const std::uint64_t seed = test_seed() + static_cast<std::uint64_t>(world().size);
  const families::generated made = families::two_out(n, seed);
  const mc::mpi::result answer =
      check_answer(mc::mpi::two_out_graph(world().comm, n, seed), widened(made.edges), means[0],
                   mc::solver::automatic, on_one_machine(made, means[0]));
  CHECK(answer.rounds < n / 2);
  CHECK(answer.edge_scans < 50 * made.edges.size());
  CHECK((answer.bytes_sent == 0) == (world().size == 1));
}

TEST_CASE("a long chain takes few rounds, and so does the ring that it closes into") {
  constexpr mc::vertex_id n = 50'000;
  families::generated chain{n};
  for (mc::vertex_id u = 0; u + 1 < n; ++u) chain.add(u, u + 1, u % 7);
  for (const bool closed : {false, true}) {
    if (closed) chain.add(n - 1, 0, -1000);
    const families::generated made = families::renumbered(chain, 1);
    const edge_list all = widened(made.edges);
    const mc::mpi::result answer = check_answer(spread(all), all, means[0], mc::solver::automatic,
                                                on_one_machine(made, means[0]));
    CHECK(answer.edges.size() == (closed ? n : 0));
    CHECK(answer.rounds < n / 4);
  }
}

TEST_CASE("values move to 128 bits when a longer cycle needs them") {
  if (!mc::detail::has_int128) return;
  families::generated made = families::nested_cycles(60, 1);
  for (auto& e : made.edges) e.weight = e.weight * 5'000'000 + e.from;
  const edge_list all = widened(made.edges);
  check_answer(spread(all), all, means[0], mc::solver::automatic, on_one_machine(made, means[0]));
}

TEST_CASE("vertices may be any 64-bit numbers, and messages may be short") {
  const families::generated made = families::two_out(40, test_seed());
  edge_list all = widened(made.edges);
  const auto scattered = [](std::uint64_t v) { return ~(v * 0x9e3779b97f4a7c15U); };
  for (mc::mpi::edge& e : all) e = {scattered(e.from), scattered(e.to), e.weight};
  const mc::mpi::digraph graph = spread(all, 13);
  for (const mc::solver method : {mc::solver::automatic, mc::solver::history_walk}) {
    check_answer(graph, all, means[1], method, on_one_machine(made, means[1]));
  }
}

TEST_CASE("history-walk sends values only along cut edges") {
  // Each rank's block is a ring of its own, until one edge joins the first ring to the last.
  constexpr std::uint64_t block = 10;
  const std::uint64_t n = block * static_cast<std::uint64_t>(world().size);
  edge_list all;
  for (std::uint64_t u = 0; u < n; ++u) all.push_back({u, u - u % block + (u + 1) % block, 1});
  const auto bytes_sent = [&] {
    const mc::mpi::digraph graph = spread(all);
    auto& [net, rows, renumbering] = mc::mpi::detail::digraph_access::shard_of(graph);
    const std::uint64_t before = net.bytes_sent();
    CHECK(mc::mpi::detail::history_walk_mean(net, rows, 1) == mc::fraction<>(1));
    return net.sum(net.bytes_sent() - before);
  };
  const std::uint64_t with_no_cut = bytes_sent();
  all.push_back({0, n - 1, 1});
  // One request, then n values, then n values with their super edges.
  CHECK(bytes_sent() - with_no_cut == (world().size == 1 ? 0 : 4 + n * 8 + n * 32));
}

TEST_CASE("graphs on the caller's own communicators are solved apart") {
  const int colour = world().rank % 2;
  MPI_Comm half = MPI_COMM_NULL;
  MPI_Comm_split(world().comm, colour, 0, &half);
  const auto vertex = static_cast<std::uint64_t>(world().rank);
  const mc::mpi::digraph graph(half, edge_list{{vertex, vertex, world().rank}});
  MPI_Comm_free(&half);
  CHECK(mc::mpi::min_mean_cycle(graph).mean == colour);
}

TEST_CASE("a request that cannot be met is refused on every rank") {
  const mc::mpi::digraph graph = spread({{0, 0, 1}});
  const auto with = [&](mc::solver method) {
    return mc::mpi::max_mean_cycle(graph, world().is_last() ? method : mc::solver::automatic);
  };
  CHECK_THROWS_AS(mc::mpi::solve(graph, mc::objective::max_ratio), mc::unsupported_problem);
  CHECK_THROWS_AS(with(mc::solver::karp), mc::unsupported_problem);
  if (world().size > 1) CHECK_THROWS_AS(with(mc::solver::history_walk), mc::error);
  CHECK_THROWS_AS(mc::mpi::two_out_graph(world().comm, 1, 1), mc::error);
  CHECK_THROWS_AS(mc::mpi::two_out_graph(world().comm, UINT64_MAX, 1), mc::limit_exceeded);
  CHECK(mc::mpi::max_mean_cycle(graph).mean == 1);
}

TEST_CASE("verify rejects each kind of wrong answer") {
  const edge_list all{{0, 4, 4}, {4, 0, 5}, {4, 4, 3}, {0, 2, 9}, {2, 4, -9}};
  const mc::mpi::digraph graph = spread(all);
  const mc::mpi::result right = mc::mpi::max_mean_cycle(graph);
  const auto fault_after = [&](const std::function<void(mc::mpi::result&)>& spoil) {
    mc::mpi::result claim = right;
    spoil(claim);
    return mc::mpi::verify(graph, claim).fault;
  };
  const auto with_cycle = [&](std::vector<std::uint64_t> edges, std::vector<std::uint64_t> vertices,
                              const mc::fraction<>& mean) {
    return fault_after([&](auto& claim) {
      claim.edges = std::move(edges);
      claim.vertices = std::move(vertices);
      claim.mean = mean;
    });
  };
  const mc::fraction<> best(9, 2);
  CHECK(with_cycle({1, 0}, {4, 0}, best) == no_fault);
  CHECK(with_cycle({0, 1}, {0, 4}, 5) == "the mean is not the cycle's");
  CHECK(with_cycle({0}, {0}, 4) == "edge 0 does not lead to the cycle's next vertex");
  CHECK(with_cycle({0, 2, 1}, {0, 4, 4}, 4) == "the cycle repeats a vertex");
  CHECK(with_cycle({0, 1}, {0, 2}, best).starts_with("an edge of the cycle does not leave"));
  CHECK(with_cycle({0, 7}, {0, 4}, best).ends_with("not in the graph"));
  CHECK(with_cycle({2}, {4}, 3).ends_with("violates the potentials"));
  CHECK(fault_after([](auto& claim) {
          claim.potentials = {std::vector<mc::big_int>(claim.potentials.size()), 1};
        }).ends_with("violates the potentials"));
  CHECK(fault_after([](auto& claim) {
          claim = {.potentials = claim.potentials};
        }).ends_with("violates the potentials"));
  CHECK(fault_after([](auto& claim) { claim.objective = mc::objective::min_mean; }) != no_fault);
  CHECK(fault_after([](auto& claim) {
          if (world().rank == 0) claim.potentials = {{}, claim.potentials.unit()};
        }) == "there is not one potential a vertex");
  CHECK(fault_after([](auto& claim) {
          if (world().is_last()) claim.edges.pop_back();
        }) != no_fault);
}
