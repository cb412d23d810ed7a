// Boost.Multiprecision as users' weights, and as the reference for big_int.
#include <boost/multiprecision/cpp_bin_float.hpp>
#include <boost/multiprecision/cpp_int.hpp>
#include <cstdint>

#include "meancycle/solve.hpp"
#include "support/catch.hpp"
#include "support/enumeration.hpp"

namespace mp = boost::multiprecision;

static_assert(!mc::edge_weight<mp::cpp_bin_float_50> && !mc::edge_weight<mp::int128_t>);

TEMPLATE_TEST_CASE("users' exact types agree with enumeration", "", mp::cpp_int, mp::cpp_rational) {
  random_source random(test_seed());
  const TestType huge(mp::cpp_int(1) << 140);
  const auto weight = [&] {
    return TestType((huge * random.between(-1, 1) + random.between(-9, 9)) / random.between(1, 3));
  };
  const auto time = [&] { return TestType(TestType(random.between(0, 5)) / 2); };
  for (int round = 0; round < 2000; ++round) {
    const auto graph = random_small_graph<TestType>(random, 4, weight, time);
    // Every solver takes these types; only auto, howard and yto take ratios.
    const auto method = static_cast<mc::solver>(random.below(2) * random.below(11));
    const auto goal = all_objectives.at(random.below(method == mc::solver::automatic ? 4 : 2));
    CAPTURE(std::string(name_of(method)));
    REQUIRE(disagreement(graph, mc::solve(graph.build(), goal, {.solver = method})) == no_fault);
  }
  const mc::digraph<TestType> pair(2, {{0, 1, TestType(4)}, {1, 0, TestType(5)}});
  CHECK(mc::max_mean_cycle(pair)->mean.to_string() == "9/2");
  CHECK(static_cast<double>(mc::max_mean_cycle(pair)->mean) == 4.5);
}

TEST_CASE("big_int agrees with cpp_int") {
  random_source random(test_seed());
  // Limbs at their extremes reach the rare corrections of long division.
  const auto number = [&] {
    constexpr std::array<std::uint32_t, 5> rare{0, 1, 0x7fffffff, 0x80000000, 0xffffffff};
    mp::cpp_int value;
    for (auto limbs = random.below(6); limbs > 0; --limbs) {
      value =
          (value << 32) + (random.below(4) == 0 ? random.next() >> 32U : rare.at(random.below(5)));
    }
    return random.below(2) == 0 ? value : mp::cpp_int(-value);
  };
  const auto same = [](const mc::big_int& ours, const mp::cpp_int& theirs) {
    return ours.to_string() == theirs.str() && ours == mc::big_int(theirs.str());
  };
  for (int round = 0; round < 3000; ++round) {
    const mp::cpp_int x = number();
    const mp::cpp_int y = number();
    CAPTURE(x.str(), y.str());
    const mc::big_int a(x.str());
    const mc::big_int b(y.str());
    REQUIRE((same(a + b, x + y) && same(a - b, x - y) && same(a * b, x * y)));
    REQUIRE(same(a << static_cast<std::size_t>(round % 70), x * (mp::cpp_int(1) << round % 70)));
    REQUIRE((a < b) == (x < y));
    if (a.bit_width() < 127) {
      using mc::detail::convert;
      REQUIRE(convert<mc::big_int>(convert<mc::detail::wide_int>(a)) == a);
    }
    if (y == 0) continue;
    REQUIRE((same(a / b, x / y) && same(a % b, x % y)));
    using precise = mp::number<mp::cpp_bin_float<200>>;
    REQUIRE(static_cast<double>(mc::fraction(a, b)) ==
            static_cast<double>(precise(precise(x) / precise(y))));
  }
  CHECK_THROWS_AS(mc::big_int(1) / 0, mc::error);
  CHECK_THROWS_AS(mc::big_int("1x"), mc::error);
  CHECK_THROWS_AS(static_cast<std::int64_t>(mc::big_int(1) << 63), mc::limit_exceeded);
  CHECK(static_cast<std::int64_t>(mc::big_int(INT64_MIN)) == INT64_MIN);
}
