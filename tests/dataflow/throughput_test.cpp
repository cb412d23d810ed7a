#include "meancycle/dataflow/throughput.hpp"

#include <map>

#include "dataflow/simulation.hpp"
#include "meancycle/dataflow/verify.hpp"
#include "support/catch.hpp"

namespace {

using positions = std::vector<std::size_t>;

/// Blocks alone, blocks and then sweeps, and sweeps from the start.
constexpr std::array block_costs{0, 2, 1'000'000};

df::result proved(const df::model& system, int block_cost = df::detail::usual_block_cost) {
  df::result found = df::detail::throughput(system, {}, block_cost);
  REQUIRE(df::verify(system, found).fault == std::string());
  return found;
}

/// Three actors in a ring of small buffers, with rounds that share no factor.
df::model coprime_ring(std::int64_t size) {
  const std::array rounds{2 * size - 1, 2 * size, 2 * size + 1};
  df::model system{.actors = {{"a", {3}}, {"b", {5}}, {"c", {7}}}};
  for (std::size_t a = 0; a < 3; ++a) {
    const std::size_t b = (a + 1) % 3;
    system.channels.push_back({"", a, b, {rounds[b]}, {rounds[a]}, 3 * size});
  }
  return system;
}

}  // namespace

TEST_CASE("each way of searching agrees with self-timed execution") {
  random_source random(test_seed());
  std::map<df::status, int> seen;
  for (int round = 0; round < 400; ++round) {
    const balanced_model given = random_model(random, 5, round % 4 == 0 ? 9 : 4);
    INFO(describe(given.system));
    const auto expected = simulated_period(given);
    const std::vector<std::int64_t> rounds = least_rounds(given);
    for (const int block_cost : block_costs) {
      INFO("block cost " << block_cost);
      const df::result found = proved(given.system, block_cost);
      ++seen[found.status];
      REQUIRE(found.repetitions == std::vector<mc::big_int>(rounds.begin(), rounds.end()));
      REQUIRE((found.status == df::status::deadlock) == !expected);
      if (!expected) continue;
      REQUIRE(found.period == *expected);
      REQUIRE(found.status == (*expected == 0 ? df::status::unlimited : df::status::live));
      if (round % 4 == 1) REQUIRE(can_follow(given.system, found));
    }
  }
  CHECK(seen.size() == 3);
}

TEST_CASE("the period scales with the times, also to fractions and past 64 bits") {
  random_source random(test_seed());
  const std::array<mc::fraction<>, 3> factors{
      {{7, 1000}, std::int64_t{1} << 56U, {mc::big_int(1) << 90U, 3}}};
  for (std::size_t round = 0; round < 60; ++round) {
    df::model system = random_model(random, 4, 4).system;
    const df::result plain = proved(system);
    for (df::actor& each : system.actors) {
      for (auto& time : each.times) time = time * factors[round % 3];
    }
    INFO(describe(system));
    const df::result scaled = proved(system);
    REQUIRE(scaled.status == plain.status);
    REQUIRE(scaled.period == plain.period * factors[round % 3]);
  }
}

TEST_CASE("the bottleneck moves from a buffer to an actor as the buffer grows") {
  df::model system = buffered_pair(1, 2, 3, 2, 3);
  system.serial = true;
  const df::result stuck = proved(system);
  CHECK(stuck.status == df::status::deadlock);
  CHECK(stuck.critical_channels == positions{0, 1});

  system.channels[1].tokens = 4;
  const df::result tight = proved(system);
  CHECK(tight.period == 8);
  CHECK(tight.critical_actors == positions{0, 1});

  system.channels[1].tokens = 12;
  const df::result roomy = proved(system);
  CHECK(roomy.period == 6);
  CHECK(roomy.critical_actors == positions{1});
  CHECK(roomy.critical_channels.empty());
}

TEST_CASE("a loop of firings that take no time and hold no token is a deadlock") {
  for (const int block_cost : block_costs) {
    CHECK(proved(buffered_pair(0, 0, 1, 1, 0), block_cost).status == df::status::deadlock);
    CHECK(proved(buffered_pair(0, 0, 1, 1, 1), block_cost).status == df::status::unlimited);
  }
  CHECK(proved({}).status == df::status::unlimited);
}

TEST_CASE("rates that cannot balance name a loop that has the wrong channel") {
  random_source random(test_seed());
  int conflicts = 0;
  for (int round = 0; round < 200; ++round) {
    df::model system = random_model(random, 6, 4).system;
    if (system.channels.empty()) continue;
    const std::size_t wrong = random.below(system.channels.size());
    ++system.channels[wrong].produced[0];
    INFO(describe(system));
    const df::result found = proved(system);
    if (found.status != df::status::inconsistent) continue;
    ++conflicts;
    REQUIRE(std::count(found.critical_channels.begin(), found.critical_channels.end(), wrong) == 1);
  }
  CHECK(conflicts > 50);
}

TEST_CASE("actors off the critical cycle may fire any number of times") {
  constexpr std::int64_t many = 1'000'000'000'000;
  df::model system = buffered_pair(5, 0, many, 1, 2 * many);
  system.actors[1].times = {{1, many}};
  system.serial = true;
  CHECK(proved(system).period == 5);

  // Each stage fires 2^40 times as often as the one before.
  df::model chain{.actors = {{"", {1}}}, .serial = true};
  for (std::size_t a = 1; a < 5; ++a) {
    chain.actors.push_back({"", {1}});
    chain.channels.push_back({"", a - 1, a, {std::int64_t{1} << 40U}, {1}, 0});
  }
  CHECK(proved(chain).period == mc::big_int(1) << 160U);
}

TEST_CASE("a great many tokens do not overflow") {
  constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
  for (const int block_cost : block_costs) {
    CHECK(proved(buffered_pair(3, 4, 1, 1, most), block_cost).period == mc::fraction(7, most));
    CHECK(proved(buffered_pair(3, 4, 2, 3, most), block_cost));
  }
}

TEST_CASE("a search that is stopped gives bounds that enclose the period") {
  const df::model system = coprime_ring(300);
  const mc::fraction<> period = proved(system).period;
  const df::result cramped = df::throughput(system, {.memory_limit = 8000});
  CHECK(cramped.status == df::status::too_large);
  CHECK(cramped.lower <= period);
  CHECK(cramped.upper.value() >= period);
  CHECK_FALSE(df::verify(system, cramped));

  for (int calls = 0;; ++calls) {
    int left = calls;
    const df::result found =
        df::throughput(system, {.on_progress = [&](const mc::progress&) { return left-- > 0; }});
    if (found) break;
    REQUIRE(found.status == df::status::cancelled);
    REQUIRE(found.lower <= period);
    REQUIRE(found.upper.value_or(period) >= period);
  }
}

TEST_CASE("a malformed model is refused by name") {
  const auto fault = [](auto change) {
    df::model system = buffered_pair(1, 1, 1, 1, 1);
    change(system);
    try {
      return std::string(name_of(df::throughput(system).status));
    } catch (const mc::error& thrown) {
      return std::string(thrown.what());
    }
  };
  CHECK(fault([](df::model& m) { m.actors[0].times.clear(); }) == "the actor 'a' has no phase");
  CHECK(fault([](df::model& m) { m.actors[1].times = {-1}; }) ==
        "the actor 'b' has a negative time");
  CHECK(fault([](df::model& m) { m.channels[0].to = 2; }) ==
        "the channel 'data' has an end at no actor");
  CHECK(fault([](df::model& m) { m.channels[0].tokens = -1; }) ==
        "the channel 'data' has negative tokens");
  CHECK(fault([](df::model& m) { m.channels[1].consumed = {-1}; }) ==
        "the channel 'space' has a negative rate");
  CHECK(fault([](df::model& m) { m.channels[1].consumed.push_back(1); }) ==
        "the channel 'space' has 2 rates for the 1 phases of 'a'");
  CHECK(fault([](df::model& m) { m.channels[0].produced = {std::int64_t{1} << 62U}; }) ==
        "the channel 'data' has rates that add up past the limit of 2^62");
}
