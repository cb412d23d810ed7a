#include <boost/multiprecision/cpp_int.hpp>
#include <meancycle/core/fraction.hpp>

#include "support/catch.hpp"

TEST_CASE("fractions of a user's integer and rational types round like the library's") {
  using boost::multiprecision::cpp_int;
  using boost::multiprecision::cpp_rational;
  for (int top = -35; top <= 35; ++top) {
    for (const int bottom : {1, 2, 5}) {
      CAPTURE(top, bottom);
      const auto below = static_cast<int>(floor(meancycle::fraction(top, bottom)));
      const auto above = static_cast<int>(ceil(meancycle::fraction(top, bottom)));
      const meancycle::fraction<cpp_int> of_integers(top, bottom);
      const meancycle::fraction<cpp_rational> of_rationals(top, bottom);
      CHECK((floor(of_integers) == below && ceil(of_integers) == above));
      CHECK((floor(of_rationals) == below && ceil(of_rationals) == above));
    }
  }
}
