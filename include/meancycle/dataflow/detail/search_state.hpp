/// What the searches of a model's parts share: the slowest cycle so far, and the caller's limits.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "meancycle/dataflow/result.hpp"

namespace meancycle::dataflow::detail {

/// Thrown to end the whole search, and caught by `throughput`.
struct search_ended {
  dataflow::status status;
};

/// One actor's share of a `part_schedule`. Under a period T, start i is starts[i] + T * lags[i].
struct block_starts {
  big_int blocks;  // In the part's iteration.
  potentials<> starts;
  potentials<> lags;  // Empty if all are zero.
};

/// A schedule that holds for every period of the model from `period` up.
struct part_schedule {
  std::optional<fraction<>> period;  // Empty while there is no schedule.
  std::vector<block_starts> actors;
};

class search_state {
 public:
  search_state(const options& settings, result& found)
      : settings_(settings), found_(found), free_bytes_(settings.memory_limit) {}

  [[nodiscard]] const fraction<>& lower() const { return found_.lower; }

  void offer_cycle(const fraction<>& period, std::vector<firing> cycle) {
    if (period <= found_.lower) return;
    found_.lower = period;
    found_.cycle = std::move(cycle);
    state_.best_mean = static_cast<double>(period);
  }

  [[noreturn]] void deadlock(std::vector<firing> cycle) {
    found_.cycle = std::move(cycle);
    throw search_ended{status::deadlock};
  }

  [[nodiscard]] big_int free_bytes() const {
    return free_bytes_ - big_int(found_.cycle.size()) * sizeof(firing);
  }
  void hold(std::uint64_t bytes) { free_bytes_ -= bytes; }

  /// Counts a sweep or a solve. The text must outlive the search.
  void begin(std::string_view stage) {
    state_.stage = stage;
    ++state_.iterations;
    scanned(0);
  }

  void scanned(std::uint64_t edge_scans) {
    state_.edge_scans += edge_scans;
    if (settings_.on_progress && !settings_.on_progress(state_)) {
      throw search_ended{status::cancelled};
    }
  }

  /// Every loop that may be long calls this, so that the caller can stop it at once.
  void tick(std::uint64_t steps = 1) {
    constexpr std::uint64_t steps_between_reports = 1U << 17U;
    unreported_ += steps;
    if (unreported_ >= steps_between_reports) scanned(std::exchange(unreported_, 0));
  }

  /// Sets a long list to so many copies of a value, a piece at a time.
  template <class List, class Value>
  void fill(List& list, std::size_t count, const Value& value) {
    constexpr std::size_t piece = 1U << 16U;
    list.clear();
    list.reserve(count);
    while (list.size() < count) {
      const std::size_t more = std::min(piece, count - list.size());
      list.resize(list.size() + more, value);
      tick(more);
    }
  }

  /// Options that pass a solver's progress on as part of this search.
  [[nodiscard]] meancycle::options for_solver() const {
    if (!settings_.on_progress) return {};
    return {.on_progress = [this](const progress& inner) {
      progress whole = state_;
      whole.edge_scans += inner.edge_scans;
      return settings_.on_progress(whole);
    }};
  }

 private:
  const options& settings_;
  result& found_;
  big_int free_bytes_;
  progress state_;
  std::uint64_t unreported_ = 0;
};

}  // namespace meancycle::dataflow::detail
