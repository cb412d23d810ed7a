// The loop of exchanges that gains most with each trade.
//
// Rates multiply along a loop, so their logarithms add, and a mean above zero is a profit.
#include <algorithm>
#include <array>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <meancycle/meancycle.hpp>
#include <vector>

namespace mc = meancycle;

int main() {
  enum : mc::vertex_id { crown, ducat, florin, mark };
  const std::array names{"crown", "ducat", "florin", "mark"};
  std::vector<mc::edge<double>> trades{
      // What one coin buys.
      {crown, ducat, 0.412}, {ducat, crown, 2.41},   {crown, florin, 1.87}, {florin, crown, 0.531},
      {ducat, florin, 4.61}, {florin, ducat, 0.214}, {florin, mark, 3.05},  {mark, florin, 0.325},
      {mark, crown, 0.1755}, {crown, mark, 5.62}};
  for (auto& trade : trades) trade.weight = std::log(trade.weight);

  const mc::digraph market(names.size(), trades);
  const auto best = mc::max_mean_cycle(market);
  if (!mc::verify(market, best)) return 1;
  if (best->lower <= 0) {
    std::cout << "no loop is sure to gain\n";
    return 0;
  }

  std::vector<mc::vertex_id> loop = best->vertices;
  std::rotate(loop.begin(), std::min_element(loop.begin(), loop.end()), loop.end());
  for (const mc::vertex_id coin : loop) std::cout << names[coin] << " -> ";
  std::cout << names[loop.front()] << '\n' << std::fixed << std::setprecision(3);
  std::cout << 100 * std::expm1(best->mean) << "% a trade, "
            << 100 * std::expm1(best->mean * static_cast<double>(loop.size())) << "% a round\n";
}
