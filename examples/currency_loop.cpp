// Every loop of at most four trades that starts with crowns and does not lose.
//
// Rates multiply along a loop, so their logarithms add, and a mean above zero is a profit.
#include <array>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <meancycle/io/rates.hpp>
#include <meancycle/meancycle.hpp>
#include <vector>

namespace mc = meancycle;

int main() {
  enum : mc::vertex_id { crown, ducat, florin, mark };
  const std::array names{"crown", "ducat", "florin", "mark"};
  const double fee = 0.001;
  std::vector<mc::edge<double>> trades{
      // What one coin buys.
      {crown, ducat, 0.412}, {ducat, crown, 2.41},   {crown, florin, 1.87}, {florin, crown, 0.531},
      {ducat, florin, 4.61}, {florin, ducat, 0.214}, {florin, mark, 3.05},  {mark, florin, 0.325},
      {mark, crown, 0.1755}, {crown, mark, 5.62}};
  for (auto& trade : trades) trade.weight = mc::io::log_rate(trade.weight, fee);

  const mc::digraph market(names.size(), trades);
  const auto loops =
      mc::best_cycles(market, mc::objective::max_mean,
                      {.count = std::nullopt, .through = crown, .max_length = 4, .bound = 0});
  if (!loops.proved || !mc::verify(market, loops)) return 1;

  std::cout << std::fixed << std::setprecision(3);
  for (const auto& loop : loops.cycles) {
    for (const mc::vertex_id coin : loop.vertices) std::cout << names[coin] << " -> ";
    const double a_round = loop.value * static_cast<double>(loop.edges.size());
    std::cout << "crown: " << 100 * std::expm1(loop.value) << "% a trade, "
              << 100 * std::expm1(a_round) << "% a round\n";
  }
}
