// A periodic timetable from a max-plus eigenvector.
//
// Entry (i, j) is how many minutes departure i must follow departure j of the round before, for
// the train or its passengers to arrive. The eigenvalue is the shortest period, and the
// eigenvector gives departure times that repeat with it.
#include <array>
#include <cstdint>
#include <iostream>
#include <meancycle/analysis/max_plus.hpp>
#include <optional>
#include <vector>

namespace mc = meancycle;

int main() {
  const std::array names{"coast line", "hill line", "town loop", "airport shuttle"};
  constexpr std::nullopt_t no = std::nullopt;
  const std::vector<std::vector<std::optional<std::int64_t>>> waits{
      {no, 38, 21, no}, {22, no, no, 17}, {26, no, 24, no}, {no, 33, no, 20}};

  const mc::max_plus_spectrum spectrum(mc::matrix_graph(waits));
  const mc::fraction<> period = spectrum.eigenvalue().value();
  const auto first = spectrum.eigenvector(0);

  mc::fraction<> earliest;
  for (const auto& minute : first) earliest = std::min(earliest, minute.value());
  std::cout << "every " << period << " minutes\n";
  for (std::size_t i = 0; i < names.size(); ++i) {
    std::cout << "  " << names[i] << " at";
    for (int round = 0; round < 3; ++round)
      std::cout << ' ' << *first[i] - earliest + period * round;
    std::cout << '\n';
    for (std::size_t j = 0; j < names.size(); ++j) {
      if (waits[i][j] && *first[j] + *waits[i][j] > *first[i] + period) return 1;
    }
  }
}
