/// Checks that under a schedule no token is taken before it is made. For `verify`.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "meancycle/analysis/detail/multiples.hpp"
#include "meancycle/dataflow/detail/counts.hpp"
#include "meancycle/dataflow/result.hpp"

namespace meancycle::dataflow::detail {

/// One end of a channel.
struct checked_end {
  const timetable& table;
  const big_int& largest_multiple;
  const std::vector<std::int64_t>& rates;

  [[nodiscard]] big_int block_tokens() const {
    return sum_of(rates) * (table.starts.size() / rates.size());
  }
};

/// A channel's numbers, with all times as whole multiples of one unit.
struct token_sums {
  big_int span;       // The greatest common divisor of the two blocks' tokens.
  big_int span_time;  // The time in which so many cross the channel.
  big_int maker_scale;
  big_int taker_scale;
  std::vector<big_int>
      ends;  // What to add to each phase's start, for its end on the taker's clock.
};

template <class Value>
class token_checker {
 public:
  token_checker(const checked_end& maker, const checked_end& taker, std::int64_t tokens,
                const token_sums& sums)
      : maker_(maker),
        taker_(taker),
        span_(Value(sums.span)),
        span_time_(Value(sums.span_time)),
        maker_scale_(Value(sums.maker_scale)),
        taker_scale_(Value(sums.taker_scale)),
        spare_(Value(tokens) % span_) {
    const big_int head_start = big_int(tokens) / sums.span * sums.span_time;
    for (const big_int& end : sums.ends) ends_.push_back(Value(end - head_start));
  }

  /// Where the two blocks have as many tokens. It leaves a token's later takers to their order.
  [[nodiscard]] bool holds_in_step() const {
    std::size_t j = 0;
    std::size_t phase = 0;
    Value taken = taker_.rates[0];
    Value lateness = 0;
    bool holds = true;
    for_each_maker([&](const Value& token, const Value& end) {
      while (taken <= token) {
        if (++phase == taker_.rates.size()) phase = 0;
        if (++j == taker_.table.starts.size()) {
          j = 0;
          lateness += span_time_;
        }
        taken += taker_.rates[phase];
      }
      holds &= end <= start_of(j) + lateness;
    });
    return holds;
  }

  /// Any firing meets any other at each multiple of the span. So all are moved into one span, where
  /// a taker follows the makers of lower tokens, and all the makers of the span before.
  [[nodiscard]] bool holds_at_every_shift() const {
    // The end with fewer firings has few enough tokens to tell those cases apart.
    std::vector<Value> cuts;
    if (maker_.table.starts.size() < taker_.table.starts.size()) {
      for_each_maker([&](const Value& token, const Value&) { cuts.push_back(token % span_); });
    } else {
      for_each_taker([&](const Value& token, const Value&) { cuts.push_back(token % span_ + 1); });
    }
    std::sort(cuts.begin(), cuts.end());
    const auto rank = [&](const Value& token) {
      const auto after = std::upper_bound(cuts.begin(), cuts.end(), token % span_);
      return static_cast<std::size_t>(after - cuts.begin());
    };
    std::vector<std::optional<Value>> latest(cuts.size() + 1);
    const auto raise = [&](std::size_t k, const Value& time) {
      if (!latest[k] || *latest[k] < time) latest[k] = time;
    };
    for_each_maker([&](const Value& token, const Value& end) {
      const Value moved = end - token / span_ * span_time_;
      raise(rank(token), moved);
      raise(0, moved - span_time_);
    });
    for (std::size_t k = 1; k < latest.size(); ++k) raise(k, *latest[k - 1]);
    bool holds = true;
    for_each_taker([&](const Value& token, const Value& start) {
      holds &= *latest[rank(token)] <= start - token / span_ * span_time_;
    });
    return holds;
  }

 private:
  [[nodiscard]] Value start_of(std::size_t j) const {
    return meancycle::detail::multiple_as<Value>(taker_.table.starts, j) * taker_scale_;
  }

  /// Calls `visit(first token, end)` for each firing of the block that makes tokens.
  template <class Visit>
  void for_each_maker(Visit visit) const {
    const potentials<>& starts = maker_.table.starts;
    Value token = spare_;
    for (std::size_t i = 0, count = starts.size(); i < count;) {
      for (std::size_t phase = 0; phase < ends_.size(); ++phase, ++i) {
        if (maker_.rates[phase] == 0) continue;
        visit(token,
              meancycle::detail::multiple_as<Value>(starts, i) * maker_scale_ + ends_[phase]);
        token += maker_.rates[phase];
      }
    }
  }

  /// Calls `visit(last token, start)` for each firing of the block that takes tokens.
  template <class Visit>
  void for_each_taker(Visit visit) const {
    Value token = -1;
    for (std::size_t j = 0; j < taker_.table.starts.size(); ++j) {
      const std::int64_t rate = taker_.rates[j % taker_.rates.size()];
      token += rate;
      if (rate != 0) visit(token, start_of(j));
    }
  }

  const checked_end& maker_;
  const checked_end& taker_;
  Value span_;
  Value span_time_;
  Value maker_scale_;
  Value taker_scale_;
  Value spare_;
  std::vector<Value> ends_;
};

/// The two timetables must move tokens at the same rate.
inline bool tokens_are_on_time(const checked_end& maker, const actor& times,
                               const checked_end& taker, std::int64_t tokens) {
  const big_int made = maker.block_tokens();
  const big_int taken = taker.block_tokens();
  if (made == 0) return true;
  const big_int span = common_divisor(made, taken);
  const fraction<> span_time = maker.table.interval / (made / span);
  const fraction<> lead = maker.table.delay - taker.table.delay;
  const fraction<>& maker_unit = maker.table.starts.unit();
  const fraction<>& taker_unit = taker.table.starts.unit();
  big_int scale = ticks_per_unit(times);
  for (const fraction<>* each : {&span_time, &lead, &maker_unit, &taker_unit}) {
    scale = common_multiple(scale, each->denominator());
  }
  const auto whole = [&](const fraction<>& time) {
    return scale / time.denominator() * time.numerator();
  };
  token_sums sums{span, whole(span_time), whole(maker_unit), whole(taker_unit),
                  in_ticks(times, scale)};
  using meancycle::detail::absolute;
  const big_int most_time = *std::max_element(sums.ends.begin(), sums.ends.end()) +
                            absolute(whole(lead)) +
                            (maker.largest_multiple + 1) * absolute(sums.maker_scale) +
                            (taker.largest_multiple + 1) * absolute(sums.taker_scale) +
                            ((made + taken + tokens) / span + 2) * sums.span_time;
  for (big_int& end : sums.ends) end += whole(lead);
  const auto check = [&](const auto& checker) {
    return made == taken ? checker.holds_in_step() : checker.holds_at_every_shift();
  };
  if (std::max(most_time, made + taken) < count_limit) {
    return check(token_checker<std::int64_t>(maker, taker, tokens, sums));
  }
  return check(token_checker<big_int>(maker, taker, tokens, sums));
}

}  // namespace meancycle::dataflow::detail
