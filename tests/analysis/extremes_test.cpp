// Valid input at the ends of each type's range.
#include "analysis/checks.hpp"
#include "meancycle/analysis/discounted.hpp"
#include "meancycle/analysis/verify_policy.hpp"
#include "meancycle/core/detail/int256.hpp"
#include "support/catch.hpp"

namespace {

template <class W>
void check_ratio_analyses(const small_graph<W>& graph, mc::objective goal) {
  INFO(graph.describe() << " objective " << static_cast<int>(goal));
  const auto expected = enumerate(graph, goal);
  const auto critical = mc::find_critical_graph(graph.build(), goal);
  REQUIRE(critical.status == expected.status);
  if (expected.status == mc::status::optimal) REQUIRE(critical.mean == expected.mean);
  const auto plan = mc::optimal_policy(graph.build(), goal);
  REQUIRE(mc::verify(graph.build(), plan).fault == no_fault);
}

}  // namespace

TEST_CASE("wide times count towards the width even where the gain is zero") {
  const small_graph<double> zero{1, {{0, 0, 0, 0.1}, {0, 0, -1, 1000}}};
  CHECK(mc::find_critical_graph(zero.build(), mc::objective::max_ratio).mean == 0);
  CHECK(mc::optimal_policy(zero.build(), mc::objective::max_ratio).gain(0) == number(0));
  const small_graph<std::uint64_t> slow{1, {{0, 0, 0, std::uint64_t{1} << 63U}}};
  CHECK(mc::optimal_policy(slow.build(), mc::objective::max_ratio).gain(0) == number(0));

  random_source random(test_seed());
  for (int round = 0; round < 150; ++round) {
    const mc::objective goal = all_objectives[2 + random.below(2)];
    const auto any_bits = [&] {
      return random.below(3) == 0 ? 0 : random.next() >> random.below(64);
    };
    check_ratio_analyses(random_small_graph<std::uint64_t>(random, 5, any_bits, any_bits), goal);
    const int spread = std::array{10, 40, 75, 400}.at(random.below(4));
    const auto any_size = [&] {
      const auto exponent = static_cast<int>(random.between(-spread, spread));
      return random.below(3) == 0 ? 0 : std::ldexp(random.unit(), exponent);
    };
    const auto any_sign = [&] { return random.below(2) == 0 ? any_size() : -any_size(); };
    check_ratio_analyses(random_small_graph<double>(random, 5, any_sign, any_size), goal);
  }
}

TEST_CASE("long distances add and compare as big_int does") {
  using mc::detail::long_distance;
  random_source random(test_seed());
  const auto any_number = [&] { return (mc::big_int(1) << random.below(500)) - random.below(2); };
  for (int round = 0; round < 200; ++round) {
    const mc::big_int a = any_number();
    const mc::big_int b = any_number();
    REQUIRE(long_distance(a) + long_distance(b) == long_distance(a + b));
    REQUIRE(mc::big_int(long_distance(a)) == a);
    REQUIRE((long_distance(a) < long_distance(b)) == (a < b));
  }
}

TEST_CASE("tiny discounted values keep their digits beside huge weights") {
  const auto value = [](double tiny, double discount) {
    const mc::digraph<double> graph(
        2, {{0, 0, -1e308}, {0, 0, tiny / 2}, {0, 1, tiny}, {1, 0, tiny}, {1, 1, -1e300}});
    return mc::optimal_discounted_policy(graph, discount).vertices[0].value().value;
  };
  CHECK(value(1e-305, 0.5) == 2e-305);
  CHECK(value(0x1p-1072, 0.75) == 0x1p-1070);
  CHECK(value(0x1p-1072, 1 - 0x1p-40) == 0x1p-1032);

  // A huge reward, eleven steps ahead.
  small_graph<double> path{12, {{11, 11, 0x1p1000, 1}}};
  for (mc::vertex_id u = 0; u < 11; ++u) path.edges.push_back({u, u + 1, 0, 1});
  CHECK(mc::optimal_discounted_policy(path.build(), 0x1p-188).vertices[0]->value == 0x1p-1068);
}

TEST_CASE("256-bit arithmetic agrees with big_int") {
  using mc::big_int;
  using mc::detail::convert;
  using mc::detail::int256;
  random_source random(test_seed());
  const auto any_number = [&](std::size_t bits) {
    big_int size = 0;
    for (int word = 0; word < 4; ++word) {
      size = (size << 64) + (random.below(4) == 0 ? 0 - random.below(2) : random.next());
    }
    size /= big_int(1) << (256 - bits);
    return random.below(2) == 0 ? size : -size;
  };
  for (int round = 0; round < 2000; ++round) {
    const std::size_t bits = random.below(255);
    const big_int a = any_number(bits);
    const big_int b = any_number(254 - bits);
    INFO(a << ' ' << b);
    const auto x = convert<int256>(a);
    const auto y = convert<int256>(b);
    REQUIRE(convert<big_int>(x + y) == a + b);
    REQUIRE(convert<big_int>(x - y) == a - b);
    REQUIRE(convert<big_int>(x * y) == a * b);
    REQUIRE(convert<big_int>(x << (254 - bits)) == a << (254 - bits));
    REQUIRE((x < y) == (a < b));
    const auto check_halving = [&](const auto& value, std::size_t by) {
      if constexpr (requires { value >> by; }) {
        REQUIRE(convert<big_int>(value >> by) == mc::detail::floor_divide(a, big_int(1) << by));
      }
    };
    check_halving(x, random.below(256));
    const auto check_product = [&]<class Wide>(const Wide& /*kind*/) {
      if constexpr (mc::detail::is_fixed_width<Wide>) {
        const big_int c = any_number(random.below(128));
        const big_int d = any_number(127);
        const Wide product =
            Wide::product(convert<mc::detail::wide_int>(c), convert<mc::detail::wide_int>(d));
        REQUIRE(convert<big_int>(product) == c * d);
        const auto nearest = static_cast<double>(c * d);
        REQUIRE(std::abs(static_cast<double>(product) - nearest) <= std::abs(nearest) * 0x1p-50);
      }
    };
    check_product(x);
  }
}
