#include "meancycle/analysis/detail/dijkstra.hpp"

#include <set>

#include "support/catch.hpp"
#include "support/enumeration.hpp"

namespace {

using whole_arc = mc::detail::cost_arc<std::int64_t>;

}  // namespace

TEST_CASE("one Dijkstra search, reused, agrees with relaxing every edge, within a cut-off") {
  constexpr std::int64_t cut_off = 12;
  random_source random(test_seed());
  const mc::options settings;
  mc::detail::monitor watch(settings);
  mc::detail::dijkstra<std::int64_t> search;
  mc::detail::cost_rows<std::int64_t> rows;
  for (int round = 0; round < 200; ++round) {
    const auto cost = [&] { return random.between(0, 9); };
    const auto graph = random_small_graph<std::int64_t>(random, 12, cost, cost);
    rows.fill(graph.n, [&](auto add) {
      for (const auto& e : graph.edges) add(e.from, [&] { return whole_arc{e.weight, e.to, 0}; });
    });
    std::vector<std::int64_t> expected(graph.n, cut_off);
    search.reset(graph.n);
    for (mc::vertex_id v = 0; v < graph.n; v += 5) search.add_source(v, expected[v] = cost() - 4);
    for (mc::vertex_id pass = 0; pass < graph.n; ++pass) {
      for (const auto& e : graph.edges) {
        expected[e.to] = std::min(expected[e.to], expected[e.from] + e.weight);
      }
    }
    search.run(
        rows, watch, [&](const whole_arc&, std::int64_t distance) { return distance < cut_off; },
        [](mc::vertex_id) { return false; });
    for (mc::vertex_id v = 0; v < graph.n; ++v) {
      REQUIRE((search[v].reached() ? search[v].distance : cut_off) == expected[v]);
    }
  }
}

namespace {

/// Keys of both signs and every size up to 2^bits, with many ties.
template <class Value>
void compare_with_sorted_keys(std::size_t bits) {
  random_source random(test_seed());
  const auto any_step = [&] { return Value(random.between(0, 3)) << random.below(bits); };
  mc::detail::radix_heap<Value> heap;
  for (const unsigned count : {1000U, 10U, 300U}) {
    std::multiset<Value> sorted;
    const auto push = [&](const Value& key) { heap.push({*sorted.insert(key), 0}); };
    heap.clear();
    for (unsigned i = 0; i < count; ++i) push(any_step() - any_step());
    for (int taken = 0; taken < 2000 && !sorted.empty(); ++taken) {
      REQUIRE_FALSE(heap.empty());
      const Value least = heap.pop([](auto /*soon*/) {}).key;
      REQUIRE(bool(least == sorted.extract(sorted.begin()).value()));
      for (auto more = random.below(3); more > 0; --more) push(least + any_step());
    }
    CHECK(heap.empty() == sorted.empty());
  }
}

}  // namespace

TEST_CASE("the radix heap gives its keys in order") {
  compare_with_sorted_keys<std::int64_t>(45);
  compare_with_sorted_keys<mc::detail::wide_int>(110);
  compare_with_sorted_keys<mc::detail::int256>(240);
}

TEST_CASE("Dijkstra's search is right when thousands of labels wait and each improves") {
  // Most costs are huge, and among the small ones a path of more edges is always cheaper.
  constexpr mc::vertex_id n = 3000;
  mc::detail::cost_rows<std::int64_t> rows;
  rows.fill(n, [&](auto add) {
    for (mc::vertex_id u = 1; u < n; ++u) {
      add(0, [&] { return whole_arc{std::int64_t{3} * u, u, 0}; });
      add(u - 1, [&] { return whole_arc{1, u, 1}; });
      for (int k = 0; k < 5; ++k) add(u, [&] { return whole_arc{std::int64_t{1} << 40, u, 2}; });
    }
  });
  const mc::options settings;
  mc::detail::monitor watch(settings);
  mc::detail::dijkstra<std::int64_t> search;
  search.reset(n);
  search.add_source(0);
  search.run(rows, watch);
  for (mc::vertex_id u = 0; u < n; ++u) REQUIRE(search[u].distance == u);
}
