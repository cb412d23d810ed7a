#include "meancycle/dataflow/verify.hpp"

#include "dataflow/simulation.hpp"
#include "support/catch.hpp"

namespace {

/// Moves one start of a timetable.
void shift_start(df::timetable& table, std::size_t at, const mc::fraction<>& by) {
  const mc::fraction<> unit(1, table.starts.unit().denominator() * by.denominator());
  std::vector<mc::big_int> multiples;
  for (std::size_t i = 0; i < table.starts.size(); ++i) {
    multiples.push_back(((table.starts[i] + (i == at ? by : 0)) / unit).numerator());
  }
  table.starts = {multiples, unit};
}

}  // namespace

TEST_CASE("a changed schedule verifies just if it can be followed") {
  random_source random(test_seed());
  std::array<int, 2> verdicts{};
  for (int round = 0; round < 300; ++round) {
    const df::model system = random_model(random, 4, 4).system;
    df::result claim = df::detail::throughput(system, {}, round % 3 == 0 ? 1000 : 0);
    if (!claim) continue;
    for (df::timetable& table : claim.schedule) table.delay = table.delay + 10;
    df::timetable& table = claim.schedule[random.below(claim.schedule.size())];
    shift_start(table, random.below(table.starts.size()), {random.between(-6, 6), 2});
    INFO(describe(system));
    const bool holds = can_follow(system, claim);
    REQUIRE(static_cast<bool>(df::verify(system, claim)) == holds);
    ++verdicts[holds ? 1 : 0];
  }
  CHECK(std::min(verdicts[0], verdicts[1]) > 20);
}

TEST_CASE("a result does not verify for a model that has another answer") {
  random_source random(test_seed());
  int refused = 0;
  for (int round = 0; round < 400; ++round) {
    balanced_model given = random_model(random, 4, 3);
    df::model& system = given.system;
    if (system.channels.empty()) continue;
    const df::result claim = df::throughput(system);
    const auto before = simulated_period(given);
    std::int64_t& tokens = system.channels[random.below(system.channels.size())].tokens;
    auto& time = system.actors[random.below(system.actors.size())].times[0];
    if (round % 4 == 0) time = random.between(0, 12);
    if (round % 4 == 1) system.serial = !system.serial;
    if (round % 4 >= 2) tokens = random.between(0, 2 * tokens + 2);
    if (simulated_period(given) == before) continue;
    INFO(describe(system));
    REQUIRE_FALSE(df::verify(system, claim));
    ++refused;
  }
  CHECK(refused > 50);
}

TEST_CASE("a schedule does not hide a deadlock of firings that take no time") {
  const df::result claim = df::throughput(buffered_pair(0, 0, 1, 1, 1));
  CHECK(df::verify(buffered_pair(0, 0, 1, 1, 0), claim).fault ==
        "firings that take no time are not shown to be free of deadlock");
}

TEST_CASE("a damaged result is refused") {
  const df::model system = buffered_pair(1, 2, 3, 2, 4);
  const df::result right = df::throughput(system);
  const auto verifies = [&](auto damage) {
    df::result claim = right;
    damage(claim);
    return static_cast<bool>(df::verify(system, claim));
  };
  CHECK(verifies([](df::result&) {}));
  CHECK_FALSE(verifies([](df::result& r) { r.period = r.period + 1; }));
  CHECK_FALSE(verifies([](df::result& r) { r.repetitions.pop_back(); }));
  CHECK_FALSE(verifies([](df::result& r) { r.critical_channels.pop_back(); }));
  CHECK_FALSE(verifies([](df::result& r) { r.cycle.clear(); }));
  CHECK_FALSE(verifies([](df::result& r) { r.cycle[1].actor = 7; }));
  CHECK_FALSE(verifies([](df::result& r) { r.cycle[1].channel = 7; }));
  CHECK_FALSE(verifies([](df::result& r) { r.schedule.pop_back(); }));
  CHECK_FALSE(verifies([](df::result& r) { r.schedule[0] = {}; }));
  for (const auto other : {df::status::deadlock, df::status::inconsistent, df::status::unlimited}) {
    CHECK_FALSE(verifies([&](df::result& r) { r.status = other; }));
  }
}
