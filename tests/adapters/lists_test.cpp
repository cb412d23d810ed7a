#include <cstdint>
#include <functional>
#include <limits>
#include <meancycle/adapters/function.hpp>
#include <meancycle/adapters/lists.hpp>
#include <tuple>
#include <utility>
#include <vector>

#include "adapter_checks.hpp"

using namespace adapter_checks;

namespace {

template <class Entry>
using lists_of = std::vector<std::vector<Entry>>;

template <class Entry>
lists_of<Entry> make_lists(const sample& graph, Entry (*make)(const plain_edge&)) {
  lists_of<Entry> lists(graph.vertices);
  for (const auto& e : graph.edges) lists[e.from].push_back(make(e));
  return lists;
}

auto look_up_in(const sample& graph) {
  return [rows = make_lists<plain_edge>(graph, [](const plain_edge& e) { return e; })](
             std::pair<std::size_t, std::size_t> handle) {
    return rows.at(handle.first).at(handle.second);
  };
}

template <class Weight, class Time>
auto shared_edge(Weight weight, Time time) {
  return mc::from_lists(lists_of<std::tuple<int, Weight, Time>>{{{0, weight, time}}})
      .out_edge(0, 0);
}

using triple = std::tuple<int, std::int64_t, unsigned>;

triple as_triple(const plain_edge& e) { return {e.to, e.weight, e.time}; }

}  // namespace

TEST_CASE("lists are not copied by their adapter, and answer with list positions") {
  for_each_sample(true, [](const sample& graph) {
    const auto lists = make_lists(graph, as_triple);
    const auto adapted = mc::from_lists(lists);
    static_assert(!is_copy<decltype(adapted)>);
    check_solving(adapted, graph, look_up_in(graph), std::identity());
    CHECK(mc::verify(adapted, mc::max_mean_cycle(adapted)));
  });
}

TEST_CASE("list entries can be pairs or structs") {
  struct unnamed {
    std::size_t head;
    double cost;
  };
  struct reordered {
    std::int64_t time;
    std::int64_t weight;
    mc::vertex_id to;
  };
  for_each_sample(true, [](const sample& timed) {
    const sample graph = without_times(timed);
    using pair = std::pair<int, long long>;
    const auto as_pair = +[](const plain_edge& e) { return pair(e.to, e.weight); };
    const auto as_unnamed = +[](const plain_edge& e) { return unnamed{e.to, double(e.weight)}; };
    const auto as_reordered = +[](const plain_edge& e) {
      return reordered{e.time, e.weight, e.to};
    };
    const auto from_temporary = mc::from_lists(make_lists(graph, as_pair));
    check_edges(from_temporary, graph, look_up_in(graph));
    check_edges(mc::from_lists(make_lists(graph, as_unnamed)), graph, look_up_in(graph));
    check_edges(mc::from_lists(make_lists(timed, as_reordered)), timed, look_up_in(timed));
  });
}

TEST_CASE("a target outside the lists names its edge") {
  const int target = GENERATE(-1, 2);
  const lists_of<triple> lists{{{1, 5, 1}}, {{0, 5, 1}, {target, 5, 1}}};
  const auto graph = mc::from_lists(lists);
  try {
    (void)mc::max_mean_cycle(graph);
    FAIL("no exception");
  } catch (const mc::invalid_edge& fault) {
    CHECK(graph.edge(static_cast<mc::edge_id>(fault.position())) ==
          std::pair<std::size_t, std::size_t>(1, 1));
  }
}

TEST_CASE("numbers wider than size_t are not cut short") {
  constexpr std::int64_t wide = std::int64_t{1} << 32U;
  const lists_of<std::pair<std::int64_t, std::int64_t>> lists{{{wide, 5}}};
  CHECK_THROWS_AS(mc::max_mean_cycle(mc::from_lists(lists)), mc::invalid_edge);
  const auto loop = [](mc::vertex_id u, unsigned /*k*/) { return std::pair(u, 1); };
  CHECK_THROWS_AS(mc::from_function(1, wide + 1, loop), mc::limit_exceeded);
}

TEST_CASE("weights and times of two types keep their values or are refused") {
  constexpr std::int64_t odd = (std::int64_t{1} << 53) + 1;
  constexpr auto highest = std::numeric_limits<std::int64_t>::max();
  constexpr auto highest_unsigned = std::numeric_limits<std::uint64_t>::max();
  CHECK(shared_edge(-3, 2U).weight == -3);
  CHECK(shared_edge(16'777'217, 0.5F).weight == 16'777'217.0);
  CHECK(shared_edge(odd + 1, 0.5).weight == 9'007'199'254'740'994.0);
  CHECK(shared_edge(-highest - 1, 0.5).weight == -0x1p63);
  CHECK(shared_edge(highest_unsigned, 1U).weight == highest_unsigned);
  CHECK(shared_edge(mc::big_int(7), 2).time == 2);
  CHECK_THROWS_AS(shared_edge(odd, 0.5), mc::limit_exceeded);
  CHECK_THROWS_AS(shared_edge(highest, 0.5), mc::limit_exceeded);
  CHECK_THROWS_AS(shared_edge(-1, highest_unsigned), mc::limit_exceeded);
}

TEST_CASE("a function gives a graph of varying degree") {
  for_each_sample(true, [](const sample& graph) {
    const auto lists = make_lists(graph, as_triple);
    const auto adapted = mc::from_function(
        graph.vertices, [&](mc::vertex_id u) { return lists[u].size(); },
        [&](mc::vertex_id u, unsigned k) { return lists[u][k]; });
    check_edges(adapted, graph, look_up_in(graph));
  });
}

TEST_CASE("a function's graph past the size limit is refused before it is read") {
  const auto loop = [](mc::vertex_id u, unsigned /*k*/) { return std::pair(u, 1); };
  CHECK_THROWS_AS(mc::from_function(std::size_t{1} << 31U, 2, loop), mc::limit_exceeded);
  CHECK_THROWS_AS(mc::from_function(3, 1 << 30, loop), mc::limit_exceeded);
  CHECK_THROWS_AS(mc::from_function(3, -1, loop), mc::limit_exceeded);
}
