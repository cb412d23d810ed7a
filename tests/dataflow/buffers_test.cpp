#include "meancycle/dataflow/buffers.hpp"

#include <chrono>
#include <functional>
#include <map>

#include "dataflow/simulation.hpp"
#include "support/catch.hpp"

namespace {

using df::sizing_status;
using front_points = std::map<std::int64_t, mc::fraction<>>;  // The period at each total.

/// Few channels, of small rates. The first actor is serial, so that the period has a least value.
balanced_model small_sizing_model(random_source& random, std::size_t count, std::size_t extra,
                                  std::int64_t most_rounds) {
  balanced_model made;
  df::model& system = made.system;
  system.serial = random.below(2) == 0;
  const std::uint64_t most_phases = random.below(2) == 0 ? 1 : 3;
  for (std::size_t a = 0; a < count; ++a) {
    const std::size_t phases = 1 + random.below(most_phases);
    system.actors.push_back({std::to_string(a), std::vector<mc::fraction<>>(phases)});
    for (auto& time : system.actors[a].times) time = random.between(a == 0 ? 3 : 0, 6);
    made.rounds.push_back(random.between(1, most_rounds));
  }
  const auto share_out = [&](std::int64_t tokens, std::size_t a) {
    std::vector<std::int64_t> rates(system.actors[a].times.size());
    for (tokens /= made.rounds[a]; tokens > 0; --tokens) ++rates[random.below(rates.size())];
    return rates;
  };
  const auto connect = [&](std::size_t a, std::size_t b) {
    const std::int64_t packet = random.below(6) == 0 ? random.between(0, 2) : 1;
    const std::int64_t crossing = std::lcm(made.rounds[a], made.rounds[b]) * packet;
    const bool has_tokens = a > b || random.below(4) == 0;
    system.channels.push_back({std::to_string(system.channels.size()), a, b, share_out(crossing, a),
                               share_out(crossing, b),
                               has_tokens ? random.between(1, 2 * crossing + 1) : 0});
  };
  for (std::size_t b = 1; b < count; ++b)
    connect(b - 1 - random.below(std::min<std::size_t>(b, 2)), b);
  for (std::size_t k = 0; k < extra; ++k) {
    const std::size_t a = random.below(count);
    connect(a, (a + 1 + random.below(count - 1)) % count);
  }
  const std::vector<std::int64_t> ones(system.actors[0].times.size(), 1);
  system.channels.push_back({"turn", 0, 0, ones, ones, 1});
  return made;
}

std::optional<mc::fraction<>> simulated_with(balanced_model given, const df::capacities& capacity) {
  for (std::size_t c = 0; c < capacity.size(); ++c) {
    const df::channel link = given.system.channels[c];
    if (!capacity[c]) continue;
    given.system.channels.push_back(
        {"", link.to, link.from, link.consumed, link.produced, *capacity[c] - link.tokens});
  }
  return simulated_period(given);
}

/// Simulates every sizing up to a total. Nothing if there are too many.
std::optional<front_points> front_of_every_sizing(const balanced_model& given,
                                                  const std::vector<df::buffer_rule>& rules,
                                                  std::int64_t most_total) {
  constexpr std::size_t most_sizings = 150;
  std::multimap<std::int64_t, df::capacities> sizings;
  df::capacities capacity(rules.size());
  const std::function<void(std::size_t, std::int64_t)> choose = [&](std::size_t c,
                                                                    std::int64_t total) {
    const df::channel& link = given.system.channels[c];
    if (link.from == link.to) return void(sizings.emplace(total, capacity));
    const std::int64_t least = std::max({link.tokens, *std::ranges::max_element(link.produced),
                                         *std::ranges::max_element(link.consumed)});
    const std::int64_t most =
        rules[c].capacity.value_or(rules[c].max_capacity.value_or(most_total));
    for (std::int64_t size = rules[c].capacity.value_or(least);
         size <= most && total + size * rules[c].weight <= most_total &&
         sizings.size() <= most_sizings;
         ++size) {
      capacity[c] = size;
      choose(c + 1, total + size * rules[c].weight);
    }
  };
  choose(0, 0);
  if (sizings.size() > most_sizings) return std::nullopt;
  front_points front;
  for (const auto& [total, sizing] : sizings) {
    const auto period = simulated_with(given, sizing);
    if (period && (front.empty() || *period < front.rbegin()->second)) front[total] = *period;
  }
  return front;
}

front_points points_of(const df::sizing_result& found) {
  front_points front;
  for (const df::sizing& point : found.front) front[point.total] = point.period;
  REQUIRE(front.size() == found.front.size());
  return front;
}

/// The front's least total for a period.
std::int64_t total_for(const front_points& front, const mc::fraction<>& period) {
  const auto found =
      std::ranges::find_if(front, [&](auto& point) { return point.second <= period; });
  REQUIRE(found != front.end());
  return found->first;
}

void require_valid(const balanced_model& given, const std::vector<df::buffer_rule>& rules,
                   const df::sizing& point) {
  REQUIRE(simulated_with(given, point.capacity) == point.period);
  std::int64_t total = 0;
  for (std::size_t c = 0; c < rules.size(); ++c) {
    const df::channel& link = given.system.channels[c];
    REQUIRE(point.capacity[c].has_value() == (link.from != link.to));
    if (rules[c].capacity) REQUIRE(point.capacity[c] == rules[c].capacity);
    if (rules[c].max_capacity) REQUIRE(point.capacity[c] <= rules[c].max_capacity);
    total += point.capacity[c].value_or(0) * rules[c].weight;
  }
  REQUIRE(point.total == total);
}

/// A source that makes blocks, and a pipeline that works on their parts and then on blocks again.
balanced_model block_pipeline(std::int64_t parts) {
  return {{{{"source", {40}}, {"group", {1}}, {"first", {7}}, {"second", {5}}, {"sink", {70}}},
           {{"blocks", 0, 1, {2 * parts}, {2}, 0},
            {"groups", 1, 2, {2}, {1}, 0},
            {"parts", 2, 3, {1}, {1}, 0},
            {"results", 3, 4, {1}, {2 * parts}, 0},
            {"turn", 0, 0, {1}, {1}, 1}}},
          {1, parts, 2 * parts, 2 * parts, 1}};
}

}  // namespace

TEST_CASE("buffer sizes agree with a simulation of every sizing") {
  const bool has_rules = GENERATE(false, true);
  random_source random(test_seed());
  int compared = 0;
  for (int round = 0; round < 40; ++round) {
    const std::size_t count = 2 + random.below(3);
    const balanced_model given = small_sizing_model(random, count, random.below(5 - count), 3);
    INFO(describe(given.system));
    std::vector<df::buffer_rule> rules(given.system.channels.size());
    df::capacities largest(rules.size());
    for (std::size_t c = 0; c + 1 < rules.size() && has_rules; ++c) {
      rules[c].weight = random.between(1, 3);
      if (random.below(3) != 0) continue;
      largest[c] = given.system.channels[c].tokens + random.between(1, 7);
      (random.below(2) == 0 ? rules[c].capacity : rules[c].max_capacity) = largest[c];
    }
    const df::sizing_result found = df::size_buffers(given.system, {.front = true, .rules = rules});
    const auto least_period = simulated_with(given, largest);
    REQUIRE(found.least_period == least_period);
    if (!least_period) {
      REQUIRE(found.status ==
              (simulated_period(given) ? sizing_status::unreachable : sizing_status::deadlock));
      continue;
    }
    REQUIRE(found.status == sizing_status::optimal);
    REQUIRE(found.period == *least_period);
    for (const df::sizing& point : found.front) require_valid(given, rules, point);
    const auto expected = front_of_every_sizing(given, rules, found.total);
    if (!expected) continue;
    REQUIRE(points_of(found) == *expected);
    compared += expected->size() > 1 ? 1 : 0;

    const mc::fraction<> period = *least_period + mc::fraction(random.between(0, 20), 3);
    const df::sizing_result one =
        df::size_buffers(given.system, {.period = period, .rules = rules});
    require_valid(given, rules, *one);
    REQUIRE(one.period <= period);
    REQUIRE(one.total == total_for(*expected, period));
    REQUIRE(one.lower_bound == one.total);
  }
  CHECK(compared >= 3);
}

TEST_CASE("every cut holds for every sizing that meets the period") {
  namespace inside = df::detail;
  random_source random(test_seed());
  int linear_cuts = 0;
  for (int round = 0; round < 25; ++round) {
    const balanced_model given = small_sizing_model(random, 5, 2, 6);
    INFO(describe(given.system));
    inside::sizing_problem problem(given.system, df::repetition_vector(given.system).repetitions,
                                   std::vector<df::buffer_rule>(given.system.channels.size()));
    problem.narrow_to(1000);
    const df::sizing_options settings;
    inside::sizing_watch watch(settings);
    inside::period_check check(problem, watch);
    inside::cut_builder builder(problem);
    std::vector<inside::cycle_cut> cuts;
    std::vector<std::pair<inside::room_list, mc::fraction<>>> sizings;
    for (int k = 0; k < 8; ++k) {
      inside::room_list rooms = problem.least_rooms();
      for (std::int64_t& room : rooms) room += random.between(0, 2 * k);
      const auto period = simulated_with(given, problem.capacities_of(rooms));
      if (period) sizings.emplace_back(rooms, *period);
      check.aim_at({period.value_or(1000)});
      REQUIRE(check.violated_cycle(rooms).empty() == period.has_value());
      check.aim_at({period.value_or(1000), true});
      builder.read(check.violated_cycle(rooms), rooms);
      cuts.push_back(builder.step_cut(check.goal()));
      REQUIRE(cuts.back().deficit(rooms) > 0);
      cuts.push_back(builder.linear_cut(check.goal()).value());
      linear_cuts += cuts.back().lap > 1 && cuts.back().deficit(rooms) > 0 ? 1 : 0;
    }
    for (const auto& [rooms, period] : sizings) {
      for (inside::cycle_cut& cut : cuts) {
        cut.aim_at({period});
        REQUIRE(cut.deficit(rooms) <= 0);
      }
    }
  }
  CHECK(linear_cuts > 0);
}

TEST_CASE("the two searches of the cuts agree with trying all rooms") {
  namespace inside = df::detail;
  random_source random(test_seed());
  const df::sizing_options settings;
  inside::sizing_watch watch(settings);
  df::model system{.actors = {{"a", {1}}, {"b", {1}}}};
  system.channels.assign(5, {"", 0, 1, {1}, {1}, 0});
  for (int round = 0; round < 30; ++round) {
    std::vector<df::buffer_rule> rules(5, {.max_capacity = 4});
    for (df::buffer_rule& rule : rules) rule.weight = random.between(1, 9);
    const inside::sizing_problem problem(system, {1, 1}, rules);
    inside::cut_pool pool(problem, watch);
    inside::cover_search exact(problem, watch);
    std::vector<inside::room_list> allowed;
    for (int k = 0; k < 1024; ++k) {
      allowed.push_back({1 + k % 4, 1 + k / 4 % 4, 1 + k / 16 % 4, 1 + k / 64 % 4, 1 + k / 256});
    }
    for (int k = 0; k < 8; ++k) {
      inside::cycle_cut made;
      for (inside::buffer_id b = 0; b < 5; ++b) {
        if (random.below(2) == 0 && (b != 4 || !made.terms.empty())) continue;
        made.terms.push_back({b, random.between(2, 4), random.between(1, 3), random.between(1, 3)});
      }
      made.need = std::min(random.between(1, 3), -made.deficit(problem.most_rooms()));
      const inside::cycle_cut& cut = pool.add(made);
      exact.add(cut);
      std::erase_if(allowed, [&](const auto& rooms) { return cut.deficit(rooms) > 0; });
      if (k % 3 == 1) REQUIRE(exact.advance(UINT32_MAX));
    }
    std::int64_t least = INT64_MAX;
    for (const auto& rooms : allowed) least = std::min(least, problem.total_of(rooms));
    REQUIRE(exact.lower_bound() == least);
    REQUIRE(problem.total_of(exact.rooms()) == least);
    REQUIRE(std::ranges::count(allowed, exact.rooms()) == 1);

    inside::room_list rooms = problem.most_rooms();
    pool.trim(rooms);
    const std::int64_t trimmed = problem.total_of(rooms);
    pool.improve(rooms, {0, 1, 2, 3, 4}, 5000);
    REQUIRE(problem.total_of(rooms) <= trimmed);
    REQUIRE(std::ranges::count(allowed, rooms) == 1);
  }
}

TEST_CASE("times past 64 bits give the same front of buffers") {
  random_source random(test_seed());
  const mc::fraction<> scale(mc::big_int(3) << 70U, 7);
  for (int round = 0; round < 6; ++round) {
    df::model system = small_sizing_model(random, 4, 1, 3).system;
    INFO(describe(system));
    front_points expected = points_of(df::size_buffers(system, {.front = true}));
    for (auto& point : expected) point.second *= scale;
    for (df::actor& each : system.actors) {
      for (mc::fraction<>& time : each.times) time *= scale;
    }
    REQUIRE(points_of(df::size_buffers(system, {.front = true})) == expected);
  }
}

TEST_CASE("a sizing that is stopped at any point is valid, with a true bound") {
  const balanced_model given = block_pipeline(6);
  const std::vector<df::buffer_rule> rules(given.system.channels.size());
  const front_points whole = points_of(df::size_buffers(given.system, {.front = true}));
  const bool front = GENERATE(false, true);
  std::map<sizing_status, int> seen;
  for (int allowed = 0; seen[sizing_status::optimal] == 0; allowed += 1 + allowed / 8) {
    int calls = 0;
    const df::sizing_result found = df::size_buffers(
        given.system, {.front = front, .on_progress = [&](auto&) { return ++calls <= allowed; }});
    ++seen[found.status];
    if (!found) continue;
    REQUIRE(found.period == 40);
    REQUIRE(points_of(found).size() == found.front.size());
    for (const df::sizing& point : front ? found.front : std::vector<df::sizing>{found}) {
      require_valid(given, rules, point);
      REQUIRE(point.lower_bound <= total_for(whole, point.period));
      REQUIRE((found.status != sizing_status::optimal || point.lower_bound == point.total));
    }
  }
  CHECK(seen[sizing_status::feasible] > 0);
}

TEST_CASE("a time limit of zero still gives a sizing") {
  const balanced_model given = block_pipeline(24);
  const df::sizing_result found =
      df::size_buffers(given.system, {.time_limit = std::chrono::seconds(0)});
  REQUIRE(found.status == sizing_status::feasible);
  require_valid(given, std::vector<df::buffer_rule>(5), found);
  CHECK(found.period == 40);
  CHECK(found.lower_bound <= df::size_buffers(given.system)->total);
  CHECK(found.lower_bound < found.total);
}

TEST_CASE("buffers are sized without expanding a billion firings") {
  // A pair's firings come no faster than the sum of their times over the buffer between them.
  const df::model system{{{"a", {1}}, {"b", {5}}, {"c", {6}}, {"sink", {0}}},
                         {{"ab", 0, 1, {1}, {1}, 0},
                          {"bc", 1, 2, {1}, {1}, 0},
                          {"all", 2, 3, {1}, {1'000'000'000}, 0},
                          {"turn", 0, 0, {1}, {1}, 1}}};
  const df::sizing_result found = df::size_buffers(
      system, {.period = 4'000'000'000, .rules = {{}, {}, {.capacity = 30'000'000'000}, {}}});
  REQUIRE(found.status == sizing_status::optimal);
  CHECK(found.capacity[0] == 2);
  CHECK(found.capacity[1] == 3);
}

TEST_CASE("a period that no buffers reach is explained") {
  using positions = std::vector<std::size_t>;
  df::model system = block_pipeline(2).system;
  const df::sizing_result slow = df::size_buffers(system, {.period = 39});
  CHECK(slow.status == sizing_status::unreachable);
  CHECK(slow.least_period == 40);
  CHECK(slow.critical_channels == positions{4});
  CHECK_THROWS_WITH(slow->total, "there is no sizing: the status is unreachable");

  const std::vector<df::buffer_rule> capped{{}, {}, {.max_capacity = 1}, {}, {}};
  const df::sizing_result tight = df::size_buffers(system, {.period = 40, .rules = capped});
  CHECK(tight.status == sizing_status::unreachable);
  CHECK(tight.least_period == 48);
  CHECK(tight.full_channels == positions{2});

  system.channels.pop_back();
  const df::sizing_result endless = df::size_buffers(system);
  CHECK(endless.status == sizing_status::unreachable);
  CHECK(endless.least_period == 0);
  for (df::actor& each : system.actors) each.times = {0};
  CHECK(df::size_buffers(system, {.front = true})->total == 11);

  system.channels.push_back({"back", 4, 0, {1}, {1}, 0});
  CHECK(df::size_buffers(system).status == sizing_status::deadlock);
  system.channels.back().produced = {2};
  CHECK(df::size_buffers(system).status == sizing_status::inconsistent);
}

TEST_CASE("a bad request for buffers is refused by name") {
  const auto fault = [](const df::sizing_options& settings) {
    df::model system = buffered_pair(1, 1, 1, 1, 3);
    system.channels.push_back({"turn", 0, 0, {1}, {1}, 1});
    try {
      return std::string(name_of(df::size_buffers(system, settings).status));
    } catch (const mc::error& thrown) {
      return std::string(thrown.what());
    }
  };
  CHECK(fault({.period = -1}) == "the period is negative");
  CHECK(fault({.time_limit = std::chrono::seconds(-1)}) == "the time limit must be zero or more");
  CHECK(fault({.rules = {{}, {}}}) == "there are 2 rules for 3 channels");
  CHECK(fault({.rules = {{0}, {}, {}}}) == "the channel 'data' has a weight below 1");
  CHECK(fault({.rules = {{1, 3, 2}, {}, {}}}) ==
        "the channel 'data' has a fixed capacity above its maximum capacity");
  CHECK(fault({.rules = {{}, {1, 2}, {}}}) ==
        "a capacity of 2 is less than the 3 initial tokens of the channel 'space'");
  CHECK(fault({.rules = {{}, {}, {1, 2}}}) ==
        "the channel 'turn' is a self-loop, which has no capacity");
  CHECK(fault({.rules = {{INT64_MAX}, {}, {}}}).ends_with("is past the limit of 2^60"));
  CHECK(fault({.rules = {{1, INT64_MAX}, {}, {}}}).ends_with("is past the limit of 2^60"));
  CHECK(fault({.rules = {{1, {}, INT64_MAX}, {}, {}}}) == "optimal");
}
