#include <cstdint>
#include <cstdlib>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "io/reading.hpp"
#include "meancycle/core/big_int.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"

namespace {

namespace mc = meancycle;

std::string loops(const std::vector<std::string>& weights) {
  std::string text;
  for (const std::string& weight : weights) text += "0 0 " + weight + '\n';
  return text;
}

mc::big_int times_ten_to(std::int64_t digits, int power) {
  return mc::big_int(std::to_string(digits) + std::string(static_cast<std::size_t>(power), '0'));
}

struct decimal {
  std::int64_t digits;
  int exponent;

  /// Whether it times 10^scale is a 64-bit integer, by long arithmetic.
  [[nodiscard]] bool fits(int scale) const {
    const mc::big_int unit = times_ten_to(1, std::max(-exponent - scale, 0));
    const mc::big_int value = times_ten_to(digits, std::max(exponent + scale, 0));
    return value % unit == 0 && value / unit <= INT64_MAX && value / unit >= INT64_MIN;
  }

  [[nodiscard]] std::string text(bool with_point) const {
    if (!with_point || exponent >= 0)
      return std::to_string(digits) + 'e' + std::to_string(exponent);
    const auto places = static_cast<std::size_t>(-exponent);
    std::string out = std::to_string(std::abs(digits));
    if (out.size() <= places) out.insert(0, places + 1 - out.size(), '0');
    return (digits < 0 ? "-" : "") + out.insert(out.size() - places, ".");
  }
};

}  // namespace

TEST_CASE("decimals are exact whenever one power of ten makes them 64-bit integers") {
  CHECK(outcome(loops({"0.1", "2", "1e-3"})) == "0>0 1e-1, 0>0 2, 0>0 1e-3");
  CHECK(outcome(loops({"9223372036854775807", "-9223372036854775808"})) ==
        "0>0 9223372036854775807, 0>0 -9223372036854775808");
  CHECK(outcome(loops({"1.000000000000000000000000", "000000000000000000000002"})) ==
        "0>0 1, 0>0 2");
  CHECK(outcome(loops({"0", "1e-100", "2.5e-99"})) == "0>0 0, 0>0 1e-100, 0>0 25e-100");
  CHECK(outcome(loops({"100", "1e20"})) == "0>0 1e2, 0>0 1000000000000000000e2");
  CHECK(outcome("0 0 1e18 0.5\n") == "0>0 1000000000000000000 /5e-1");
  CHECK(parsed(loops({"1000", "2e3"})).weight_scale == 0);
}

TEST_CASE("other numbers are the nearest doubles") {
  CHECK(outcome(loops({"1", "9223372036854775808"})) == "0>0 ~1, 0>0 ~9223372036854775808");
  CHECK(outcome(loops({"0.001", "-1e300"})) == "0>0 ~0.001, 0>0 ~-1e+300");
  CHECK(outcome(loops({"0.1", "-Infinity", "+INF"})) == "0>0 ~0.1, 0>0 ~-inf, 0>0 ~inf");
  CHECK(outcome(loops({"9007199254740993.00000000000000000001"})) == "0>0 ~9007199254740994");
  CHECK(outcome("0 0 0.5 1e-30\n0 0 3 1\n") == "0>0 ~0.5 /~1e-30, 0>0 ~3 /~1");
  for (const char* const extreme : {"1e309", "1e-400", "1e99999999999999999999"}) {
    CHECK(refused_on(loops({"1", extreme}), "range") == "2");
  }
}

TEST_CASE("random decimals agree with long arithmetic and strtod") {
  random_source random(test_seed());
  int exact = 0;
  constexpr int trials = 600;
  for (int trial = 0; trial < trials; ++trial) {
    std::vector<decimal> values;
    std::vector<std::string> texts;
    for (int k = 0; k < 4; ++k) {
      const std::int64_t most = INT64_MAX >> random.between(trial % 2 == 0 ? 1 : 40, 62);
      values.push_back(
          {random.between(-most, most), static_cast<int>(random.between(-9, 4) + trial % 3 * 8)});
      texts.push_back(values.back().text(random.below(4) != 0));
    }
    bool can_be_exact = false;
    for (int scale = -25; scale <= 9 && !can_be_exact; ++scale) {
      can_be_exact = values[0].fits(scale) && values[1].fits(scale) && values[2].fits(scale) &&
                     values[3].fits(scale);
    }
    CAPTURE(texts);
    const io::graph_file file = parsed(loops(texts));
    REQUIRE(file.is_exact() == can_be_exact);
    exact += can_be_exact ? 1 : 0;
    for (std::size_t k = 0; k < values.size(); ++k) {
      if (can_be_exact) {
        REQUIRE(times_ten_to(std::get<0>(file.edges)[k].weight, 40 - file.weight_scale) ==
                times_ten_to(values[k].digits, 40 + values[k].exponent));
      } else {
        REQUIRE(std::get<2>(file.edges)[k].weight == std::strtod(texts[k].c_str(), nullptr));
      }
    }
  }
  CHECK((exact > trials / 10 && exact < trials * 9 / 10));
}

TEST_CASE("random names of every kind keep their edges") {
  random_source random(test_seed());
  const std::uint64_t step = GENERATE(1U, 3U, 1'000'003U);
  const std::string prefix = GENERATE(as<std::string>{}, "", "v", "vertex_", "a_rather_long_name_");
  std::string text;
  std::string expected;
  std::set<std::string> names;
  for (int k = 0; k < 6000; ++k) {
    // The first edges have numbers for names, so the reader must change its method.
    const auto name = [&] {
      return (k < 300 ? "" : prefix) + std::to_string(5 + step * random.below(900));
    };
    const std::string from = name();
    const std::string to = name();
    names.insert({from, to});
    text += from + ' ' + to + ' ' + std::to_string(k) + '\n';
    expected += (k == 0 ? "" : ", ") + from + '>' + to + ' ' + std::to_string(k);
  }
  CAPTURE(step, prefix);
  CHECK((outcome(text) == expected));
  CHECK(parsed(text).vertex_count == names.size());
  CHECK(refused_on(text + "1 2\n", "missing") == "6001");
}
