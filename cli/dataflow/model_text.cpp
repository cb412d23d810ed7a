#include "dataflow/model_text.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <numeric>

#include "units.hpp"

namespace meancycle::cli {

std::string exact_and_decimal(const fraction<>& value) {
  const auto decimal = static_cast<double>(value);
  if (value.denominator() == 1 || !std::isnormal(decimal)) return value.to_string();
  return value.to_string() + " (" + shortest_text(decimal) + ')';
}

void print_fact(const std::string& label, const std::string& text) {
  constexpr int label_width = 15;
  std::cout << std::left << std::setw(label_width) << label << text << '\n';
}

std::string actors_text(const dataflow::model& system, const std::vector<std::size_t>& actors) {
  constexpr std::size_t most_shown = 12;
  std::string text;
  for (std::size_t k = 0; k < std::min(actors.size(), most_shown); ++k) {
    text += (k == 0 ? "" : ", ") + shown_name(system.actors[actors[k]].name);
  }
  if (actors.size() <= most_shown) return text;
  return text + ", ... (" + grouped(actors.size()) + " actors; --json lists all)";
}

void print_channels(const dataflow::model& system, const std::vector<std::size_t>& channels) {
  if (channels.empty()) return;
  const auto a_round = [](const std::vector<std::int64_t>& rates) {
    return std::to_string(std::accumulate(rates.begin(), rates.end(), std::int64_t{0}));
  };
  std::cout << '\n';
  print_table({"channel", "from", "makes", "to", "takes", "tokens"}, channels.size(),
              [&](std::size_t k) {
                const dataflow::channel& link = system.channels[channels[k]];
                return table_row{shown_name(link.name),  shown_name(system.actors[link.from].name),
                                 a_round(link.produced), shown_name(system.actors[link.to].name),
                                 a_round(link.consumed), std::to_string(link.tokens)};
              });
}

}  // namespace meancycle::cli
