/// What a benchmark is asked for, and the Markdown that it answers in.
#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <set>
#include <string>
#include <vector>

/// The arguments `[--seed=N] [NAME...]`, and Google Benchmark's own.
struct request {
  std::uint64_t seed = 1;
  std::set<std::string> names;

  request(int argc, char** argv) {
    benchmark::Initialize(&argc, argv);
    const std::string flag = "--seed=";
    for (const std::string& word : std::vector<std::string>(argv + 1, argv + argc)) {
      if (word.starts_with(flag)) {
        seed = std::stoull(word.substr(flag.size()));
      } else {
        names.insert(word);
      }
    }
  }

  [[nodiscard]] bool wants(const std::string& name) const {
    return names.empty() || names.contains(name);
  }
};

/// Whole from 100 on, and otherwise with three digits or two decimals. Empty unless it is finite.
inline std::string figure(double value) {
  if (!std::isfinite(value)) return "";
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%.*f", value >= 100 ? 0 : value >= 10 ? 1 : 2, value);
  return text.data();
}

inline void print_row(const std::vector<std::string>& cells) {
  for (const std::string& cell : cells) std::printf("| %s ", cell.c_str());
  std::puts("|");
  std::fflush(stdout);
}

inline void print_head(const std::vector<std::string>& titles) {
  std::puts("");
  print_row(titles);
  std::printf("|---|");
  for (std::size_t i = 1; i < titles.size(); ++i) std::printf("--:|");
  std::puts("");
}

/// Rows of ratios, to sum up column by column.
class ratio_columns {
 public:
  /// Keeps a row, and gives its cells.
  std::vector<std::string> add(const std::vector<double>& row) {
    columns_.resize(row.size());
    std::vector<std::string> cells;
    for (std::size_t i = 0; i < row.size(); ++i) {
      columns_[i].push_back(row[i]);
      cells.push_back(figure(row[i]));
    }
    return cells;
  }

  [[nodiscard]] std::size_t row_count() const { return columns_.empty() ? 0 : columns_[0].size(); }

  [[nodiscard]] std::vector<std::string> geometric_means() const {
    return summed_up([](const std::vector<double>& column) {
      double sum = 0;
      for (const double ratio : column) sum += std::log(ratio);
      return std::exp(sum / static_cast<double>(column.size()));
    });
  }
  [[nodiscard]] std::vector<std::string> least() const {
    return summed_up([](const auto& all) { return *std::min_element(all.begin(), all.end()); });
  }
  [[nodiscard]] std::vector<std::string> greatest() const {
    return summed_up([](const auto& all) { return *std::max_element(all.begin(), all.end()); });
  }

 private:
  template <class Summary>
  [[nodiscard]] std::vector<std::string> summed_up(Summary summary) const {
    std::vector<std::string> cells;
    for (const auto& column : columns_) cells.push_back(figure(summary(column)));
    return cells;
  }

  std::vector<std::vector<double>> columns_;
};

inline std::vector<std::string> joined(std::vector<std::string> cells,
                                       const std::vector<std::string>& more) {
  cells.insert(cells.end(), more.begin(), more.end());
  return cells;
}
