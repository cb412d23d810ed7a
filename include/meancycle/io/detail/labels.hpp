/// The way back from a graph to its file: vertices' names and edges' lines, stored compactly.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meancycle/core/edge.hpp"

namespace meancycle::io::detail {

/// Many strings in one allocation.
class string_list {
 public:
  [[nodiscard]] std::size_t size() const { return ends_.size(); }

  [[nodiscard]] std::string_view operator[](std::size_t index) const {
    const std::size_t begin = index == 0 ? 0 : ends_[index - 1];
    return {text_.data() + begin, ends_[index] - begin};
  }

  /// All of them, end to end.
  [[nodiscard]] std::string_view joined() const { return text_; }

  void push_back(std::string_view text) {
    text_ += text;
    ends_.push_back(text_.size());
  }

  void clear() {
    text_.clear();
    ends_.clear();
  }

 private:
  std::string text_;
  std::vector<std::size_t> ends_;
};

/// Consecutive numbers, any numbers, or words.
class vertex_names {
 public:
  vertex_names() = default;
  explicit vertex_names(std::uint32_t first) : first_(first) {}
  explicit vertex_names(std::vector<std::uint32_t> numbers) : numbers_(std::move(numbers)) {}
  explicit vertex_names(string_list words) : words_(std::move(words)) {}

  [[nodiscard]] std::string operator[](vertex_id vertex) const {
    if (words_.size() != 0) return std::string(words_[vertex]);
    return std::to_string(numbers_.empty() ? first_ + vertex : numbers_[vertex]);
  }

  /// Whether the names are stored as whole numbers, as those of numbered lists and matrices are.
  [[nodiscard]] bool are_numbers() const { return words_.size() == 0; }

 private:
  std::uint32_t first_ = 0;
  std::vector<std::uint32_t> numbers_;
  string_list words_;
};

/// Each edge's line, with one entry for a whole run of edges on consecutive lines, or on one line.
class edge_lines {
 public:
  /// Says that this edge is on this line, and the next ones on the next lines.
  void record(std::size_t position, std::uint64_t line) {
    if (!runs_.empty() && runs_.back().first + 1 == position && runs_.back().line == line) {
      runs_.back().step = 0;
    }
    if (runs_.empty() || runs_.back().line_of(position) != line) {
      runs_.push_back({line, static_cast<std::uint32_t>(position), 1});
    }
  }

  [[nodiscard]] std::uint64_t operator[](std::size_t position) const {
    const auto after = std::partition_point(runs_.begin(), runs_.end(),
                                            [&](const run& r) { return r.first <= position; });
    return after == runs_.begin() ? 0 : (after - 1)->line_of(position);
  }

 private:
  struct run {
    std::uint64_t line;
    std::uint32_t first;
    std::uint32_t step;

    [[nodiscard]] std::uint64_t line_of(std::size_t position) const {
      return line + (position - first) * step;
    }
  };
  std::vector<run> runs_;
};

}  // namespace meancycle::io::detail
