/// The best cycles found so far, each once, and the threshold for joining them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "meancycle/ranking/detail/edge_numbers.hpp"

namespace meancycle::detail {

/// A limit that was not asked for is the largest number.
struct ranking_request {
  std::size_t count;
  std::size_t max_length;
  std::size_t memory_limit;
  std::optional<vertex_id> through;
};

struct list_too_large {};

template <class Value>
class best_list {
 public:
  struct entry {
    totals<Value> sum;
    std::vector<edge_id> positions;

    /// Of two that tie, the shorter comes first.
    bool operator<(const entry& other) const {
      const Value lead = sum.shortfall(other.sum);
      if (lead != Value(0)) return Value(0) < lead;
      if (positions.size() != other.positions.size()) {
        return positions.size() < other.positions.size();
      }
      return positions < other.positions;
    }
  };

  /// The count must be above zero.
  best_list(const edge_numbers<Value>& numbers, const ranking_request& request,
            std::optional<threshold<Value>> bound)
      : numbers_(numbers), request_(request), threshold_(std::move(bound)) {}

  [[nodiscard]] const ranking_request& request() const { return request_; }
  [[nodiscard]] std::size_t size() const { return entries_.size(); }

  /// Empty while any cycle would do. It only ever gets stricter, and `version` then changes.
  [[nodiscard]] const std::optional<threshold<Value>>& to_beat() const { return threshold_; }
  [[nodiscard]] std::uint64_t version() const { return version_; }

  [[nodiscard]] totals<Value> sum_of(const std::vector<edge_id>& positions) const {
    totals<Value> sum{Value(0), Value(0)};
    for (const edge_id position : positions) {
      const totals<Value> own = numbers_.of(position);
      sum = {Value(sum.reward + own.reward), Value(sum.time + own.time)};
    }
    return sum;
  }

  /// Keeps a simple cycle if it is wanted, and good enough. False if it has no ratio at all.
  /// Throws `list_too_large`.
  bool offer(std::vector<edge_id> positions) {
    const totals<Value> sum = sum_of(positions);
    if (sum.time == Value(0) && !(Value(0) < sum.reward)) return false;
    if (positions.size() > request_.max_length) return true;
    if ((threshold_ && !threshold_->admits(sum)) || !turn_to_start(positions)) return true;
    const auto [place, is_new] = entries_.insert({sum, std::move(positions)});
    if (!is_new) return true;
    bytes_ += bytes_of(*place);
    if (size() > request_.count) drop_last();
    if (bytes_ > request_.memory_limit && size() > 1) {
      while (bytes_ > request_.memory_limit && size() > 1) drop_last();
      throw list_too_large{};
    }
    if (size() == request_.count) {
      threshold_ = threshold<Value>{entries_.rbegin()->sum, false};
      ++version_;
    }
    return true;
  }

  /// Needs size() > 0.
  entry take_first() { return std::move(entries_.extract(entries_.begin()).value()); }

 private:
  /// Here and in the answer together.
  static std::uint64_t bytes_of(const entry& kept) {
    return 256 + std::uint64_t{12} * kept.positions.size();
  }

  void drop_last() {
    bytes_ -= bytes_of(*entries_.rbegin());
    entries_.erase(std::prev(entries_.end()));
  }

  /// False if the cycle misses the vertex that it must pass.
  bool turn_to_start(std::vector<edge_id>& positions) const {
    auto start = positions.end();
    vertex_id lowest = max_graph_size;
    for (auto at = positions.begin(); at != positions.end(); ++at) {
      const vertex_id u = numbers_.tail(*at);
      if (request_.through ? u != *request_.through : u > lowest) continue;
      start = at;
      lowest = u;
    }
    if (start == positions.end()) return false;
    std::rotate(positions.begin(), start, positions.end());
    return true;
  }

  const edge_numbers<Value>& numbers_;
  ranking_request request_;
  std::optional<threshold<Value>> threshold_;
  std::set<entry> entries_;
  std::uint64_t bytes_ = 0;
  std::uint64_t version_ = 0;
};

}  // namespace meancycle::detail
