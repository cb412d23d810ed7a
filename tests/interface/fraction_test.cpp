#include <cmath>
#include <cstddef>
#include <meancycle/core/fraction.hpp>
#include <unordered_set>

#include "support/catch.hpp"

TEST_CASE("fractions round as doubles do where those are precise enough") {
  for (int top = -20; top <= 20; ++top) {
    for (const int bottom : {-7, -2, -1, 1, 2, 3, 10}) {
      CAPTURE(top, bottom);
      const meancycle::fraction value(top, bottom);
      CHECK(floor(value) == static_cast<int>(std::floor(1.0 * top / bottom)));
      CHECK(ceil(value) == static_cast<int>(std::ceil(1.0 * top / bottom)));
      CHECK(abs(value) == meancycle::fraction(std::abs(top), std::abs(bottom)));
    }
  }
}

TEST_CASE("fractions round exactly beyond the precision of a double") {
  const meancycle::big_int huge = meancycle::big_int(1) << 200;
  const meancycle::fraction<> just_above(huge * huge + 1, huge);
  CHECK(meancycle::floor(just_above) == huge);
  CHECK(meancycle::ceil(just_above) == huge + 1);
  CHECK(meancycle::floor(-just_above) == -huge - 1);
  CHECK(meancycle::ceil(-just_above) == -huge);
}

TEST_CASE("compound assignment of fractions takes fractions, integers and itself") {
  meancycle::fraction value(1, 2);
  CHECK((value += meancycle::fraction(1, 3)) == meancycle::fraction(5, 6));
  CHECK((value -= 2) == meancycle::fraction(-7, 6));
  CHECK((value *= value) == meancycle::fraction(49, 36));
  CHECK((value /= meancycle::big_int(-7)) == meancycle::fraction(-7, 36));
  CHECK_THROWS_AS(value /= 0, meancycle::error);
  CHECK(value == meancycle::fraction(-7, 36));
}

TEST_CASE("equal fractions have equal hashes, and others seldom do") {
  const std::hash<meancycle::fraction<>> hash;
  const meancycle::big_int huge = meancycle::big_int(3) << 90;
  std::unordered_set<meancycle::fraction<>> values;
  std::unordered_set<std::size_t> hashes;
  for (int top = -12; top <= 12; ++top) {
    for (int bottom = 1; bottom <= 12; ++bottom) {
      CHECK(hash({huge * top, huge * bottom}) == hash({top, bottom}));
      values.insert(
          {meancycle::fraction<>(top, bottom), meancycle::fraction<>(huge * top, bottom)});
    }
  }
  for (const auto& value : values) hashes.insert(hash(value));
  CHECK(hashes.size() == values.size());
}

TEST_CASE("the exact value of a double is its binary value") {
  CHECK(meancycle::to_fraction(-0.375) == meancycle::fraction(-3, 8));
  CHECK(meancycle::to_fraction(0.1) == meancycle::fraction(3602879701896397, 1LL << 55));
  CHECK_THROWS_AS(meancycle::to_fraction(HUGE_VAL), meancycle::error);
  CHECK_THROWS_AS(meancycle::to_fraction(std::nan("")), meancycle::error);
}

#if MEANCYCLE_HAS_FORMAT
TEST_CASE("std::format prints a fraction exactly unless asked for decimals") {
  const meancycle::fraction value(-100, 3);
  CHECK(std::format("{} of f. <{}>", value, meancycle::big_int(1) << 70) ==
        "-100/3 of f. <1180591620717411303424>");
  CHECK(std::format("{:.>8}|{:e<{}}|", value, value, 7) == "..-100/3|-100/3e|");
  CHECK(std::format("{:.2f} {:.3} {:>{}.1f}", value, value, value, 6) == "-33.33 -33.3  -33.3");
}
#endif
