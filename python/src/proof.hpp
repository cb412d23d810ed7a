/// A result's proof. It stays in C++, since Python numbers would cost more to make than the solve.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "meancycle/analysis/verify.hpp"
#include "meancycle/core/potentials.hpp"
#include "numbers.hpp"

namespace bindings {

struct proof {
  mc::potentials<> potentials;
  std::vector<std::uint32_t> levels;
  rational unit = 1;  ///< What a potential of 1 is in the caller's weights.
};

inline nb::tuple to_python(const mc::verdict& found) {
  return nb::make_tuple(to_python(std::string_view(found.fault)),
                        found.edge ? nb::cast(*found.edge) : nb::none());
}

}  // namespace bindings
