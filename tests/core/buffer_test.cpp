// The solvers' own array, against std::vector.
#include "meancycle/core/detail/buffer.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <new>
#include <stdexcept>
#include <utility>
#include <vector>

#include "meancycle/core/big_int.hpp"
#include "support/catch.hpp"
#include "support/seeds.hpp"

namespace {

using meancycle::detail::buffer;

template <class T>
void follow_a_vector(const T& unit) {
  random_source random(test_seed());
  buffer<T> ours;
  std::vector<T> theirs;
  for (int step = 0; step < 2000; ++step) {
    const T value = unit * step;
    const auto size = static_cast<std::size_t>(random.below(40));
    const std::uint64_t action = random.below(8);
    if (action == 0) {
      ours.resize(size, value);
      theirs.resize(size, value);
    } else if (action == 1) {
      ours.assign(size, value);
      theirs.assign(size, value);
    } else if (action == 2) {
      buffer<T> copy = ours;
      ours = std::move(copy);
    } else if (action == 3 && !ours.empty()) {
      ours.pop_back();
      theirs.pop_back();
    } else if (!ours.empty()) {
      ours.push_back(ours[0]);  // Growing must not lose its own argument.
      theirs.push_back(theirs[0]);
      ours.back() = theirs.back() = ours.back() + value;
    }
    REQUIRE(std::equal(ours.begin(), ours.end(), theirs.begin(), theirs.end()));
  }
  CHECK_THROWS_AS(ours.at(ours.size()), std::out_of_range);
}

}  // namespace

TEST_CASE("a buffer holds what a vector would") {
  follow_a_vector<std::int64_t>(3);
  follow_a_vector(meancycle::big_int(3) << 100);
}

TEST_CASE("a buffer keeps its items on the way to huge pages, and refuses an impossible size") {
  buffer<std::size_t> numbers;
  for (std::size_t i = 0; i < 600'000; ++i) numbers.push_back(i);
  CHECK(reinterpret_cast<std::uintptr_t>(numbers.data()) % meancycle::detail::huge_page == 0);
  CHECK_THROWS_AS(numbers.resize(SIZE_MAX / 4), std::bad_alloc);
  std::size_t kept = 0;
  while (kept < numbers.size() && numbers[kept] == kept) ++kept;
  CHECK(kept == 600'000);
}
