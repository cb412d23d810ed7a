/// Collects a file's edges. Its memory follows the edges that came, never those promised.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "meancycle/core/edge.hpp"
#include "meancycle/io/detail/absent_entries.hpp"
#include "meancycle/io/detail/columns.hpp"
#include "meancycle/io/detail/large_vector.hpp"
#include "meancycle/io/detail/line_reader.hpp"
#include "meancycle/io/detail/number_column.hpp"
#include "meancycle/io/graph_file.hpp"
#include "meancycle/io/rates.hpp"

namespace meancycle::io::detail {

/// Reads "0.001" or "0.1%". `read` turns a text into a number.
template <class Read>
fraction<> read_fee(std::string_view text, Read read) {
  const number fee = read(without_per_cent(text));
  if (fee.is_infinite()) throw bad_value("fee", text, "is infinite");
  return text.ends_with('%') ? value_of(fee) / 100 : value_of(fee);
}

/// What turns an edge's rate into its factor.
struct rate_terms {
  const fraction<>* fee = nullptr;  // In place of the one that --fee gives for all edges.
  bool is_ask = false;              // The factor is 1 / rate.
};

class edge_store {
 public:
  edge_store(const line_reader& input, const read_options& options)
      : input_(&input),
        absent_(options),
        takes_factors_(options.product),
        transposes_(options.transpose) {
    if (options.fee.empty() || fee_is_column(options)) return;
    fee_ = read_fee(options.fee, [](std::string_view text) { return require_number(text, "fee"); });
  }

  /// Whether edges may come by `append`, and not only by `add`.
  [[nodiscard]] bool allows_appending() const { return !takes_factors_ && absent_.empty(); }

  [[nodiscard]] const absent_values& absent() const { return absent_; }

  /// Whether a weight's text is a word that --absent names. If so, its edge counts as listed.
  bool passes_over(std::string_view weight) {
    if (!absent_.passes_over(weight, "weight")) return false;
    ++absent_count_;
    return true;
  }

  [[nodiscard]] std::size_t size() const { return has_times_ ? timed_.size() : plain_.size(); }
  /// With those that --absent leaves out, as a header counts them.
  [[nodiscard]] std::uint64_t listed() const { return size() + absent_count_; }
  [[nodiscard]] bool has_times() const { return has_times_; }
  [[nodiscard]] const edge_lines& lines() const { return lines_; }

  /// The first edge decides whether all have a time. False if --absent leaves this one out.
  bool add(std::uint32_t from, std::uint32_t to, const number& weight,
           const std::optional<number>& time, std::uint64_t line, const rate_terms& terms = {}) {
    if (absent_.has(weight)) {
      ++absent_count_;
      return false;
    }
    if (size() >= max_graph_size) {
      throw line_fault("the edges are past the limit of " + std::to_string(max_graph_size));
    }
    if (size() == 0) has_times_ = time.has_value();
    if (has_times_ != time.has_value()) {
      throw line_fault((has_times_ ? "the time is missing, but the edge on line "
                                   : "this edge has a time, but the edge on line ") +
                       std::to_string(lines_[0]) + (has_times_ ? " has one" : " has none"));
    }
    lines_.record(size(), line);
    append(from, to, takes_factors_ ? keep_factor(weight, terms) : weight, time.value_or(number{}));
    return true;
  }

  /// Says which line the next edge to be appended is on. Those after it follow line by line.
  void start_run(std::uint64_t line) { lines_.record(size(), line); }

  /// Adds an edge like the first. The time is ignored if that had none.
  void append(std::uint32_t from, std::uint32_t to, const number& weight, const number& time) {
    const std::int64_t cell =
        weights_.takes_as_it_is(weight) ? weight.digits : encode_weight(weight);
    if (has_times_) {
      push(timed_, {from, to, cell, times_.takes_as_it_is(time) ? time.digits : encode_time(time)});
    } else {
      push(plain_, {from, to, cell});
    }
  }

  [[nodiscard]] bool holds_integers() const {
    return weights_.holds_integers() && times_.holds_integers();
  }

  /// Adds edges like the first, while `holds_integers()`.
  void append_integers(std::span<const edge<std::int64_t>> more) { push_all(plain_, more); }
  void append_integers(std::span<const timed_edge<std::int64_t>> more) { push_all(timed_, more); }

  /// Calls `visit` on the source and then the target of each edge, from the edge `first` on.
  template <class Visit>
  void each_endpoint(Visit visit, std::size_t first = 0) {
    each_edge(
        [&](auto& e) {
          visit(e.from);
          visit(e.to);
        },
        first);
  }

  /// The line of the first edge with such an endpoint, or 0.
  template <class Test>
  std::uint64_t first_line_with(Test test) {
    std::size_t position = 0;
    bool found = false;
    each_edge([&](const auto& e) {
      found = found || test(e.from) || test(e.to);
      position += found ? 0 : 1;
    });
    return found ? lines_[position] : 0;
  }

  /// Moves the edges, their scales and their lines into `file`.
  void finish(graph_file& file) {
    if (transposes_) each_edge([](auto& e) { std::swap(e.from, e.to); });
    if (weights_.is_exact() && times_.is_exact()) {
      file.edges = has_times_ ? edge_list(std::move(timed_)) : edge_list(std::move(plain_));
    } else {
      weights_.round([this](auto visit) { each_weight(visit); });
      times_.round([this](auto visit) { each_time(visit); });
      file.edges = as_doubles();
    }
    file.weight_scale = weights_.scale();
    file.time_scale = times_.scale();
    file.weight_divisor = weights_.divisor();
    file.time_divisor = times_.divisor();
    file.lines = std::move(lines_);
    file.factors = std::move(factors_);
  }

  /// For a table whose header names a time, and which may have no rows.
  void expect_times() { has_times_ = true; }

 private:
  /// Returns the factor's logarithm. An infinity stays what it is: no edge, or an error, by its
  /// sign.
  number keep_factor(const number& rate, const rate_terms& terms) {
    if (rate.is_infinite()) {
      if (terms.is_ask)
        throw line_fault("the ask is infinite: if it means no edge, use --absent inf");
      factors_.push_back("0e0");
      return rate;
    }
    const fraction<>& fee = terms.fee != nullptr ? *terms.fee : fee_;
    const bool has_fee = fee.numerator() != 0;
    double weight = 0;
    try {
      weight = log_rate(to_double(rate)) * (terms.is_ask ? -1 : 1);
      if (has_fee) weight += log_rate(1, static_cast<double>(fee));
    } catch (const error& fault) {
      throw line_fault(fault.what());
    }
    const std::string digits = rate.exact ? std::to_string(rate.digits) : *rate.long_digits;
    if (rate.divisor == 1 && is_digits(digits) && !has_fee && !terms.is_ask) {
      factors_.push_back(digits + 'e' + std::to_string(rate.exponent));
    } else {
      const fraction<> kept = 1 - fee;
      const fraction<> exact = value_of(rate);
      factors_.push_back((terms.is_ask ? kept / exact : kept * exact).to_string());
    }
    return {.exact = false, .rounded = weight};
  }

  template <class Visit>
  void each_edge(Visit visit, std::size_t first = 0) {
    if (has_times_) {
      for (auto& e : std::span(timed_).subspan(first)) visit(e);
    } else {
      for (auto& e : std::span(plain_).subspan(first)) visit(e);
    }
  }

  template <class Visit>
  void each_weight(Visit visit) {
    each_edge([&](auto& e) { visit(e.weight); });
  }

  template <class Visit>
  void each_time(Visit visit) {
    for (auto& e : timed_) visit(e.time);
  }

  std::int64_t encode_weight(const number& value) {
    return weights_.encode(value, [this](auto visit) { each_weight(visit); });
  }

  std::int64_t encode_time(const number& value) {
    return times_.encode(value, [this](auto visit) { each_time(visit); });
  }

  template <class Edge>
  void push(std::vector<Edge>& edges, const Edge& e) {
    if (edges.size() == edges.capacity()) reserve_large(edges, next_capacity());
    edges.push_back(e);
  }

  template <class Edge>
  void push_all(std::vector<Edge>& edges, std::span<const Edge> more) {
    if (edges.size() + more.size() > edges.capacity()) reserve_large(edges, next_capacity());
    edges.insert(edges.end(), more.begin(), more.end());
  }

  /// Copying costs as much as parsing, so this aims at the count that the file's size predicts.
  [[nodiscard]] std::size_t next_capacity() const {
    constexpr double most_growth = 256;
    constexpr std::size_t first_capacity = 8192;

    const double predicted = input_->whole_over_consumed() * 1.1;
    const double growth = predicted < 1             ? 2
                          : predicted > most_growth ? std::min(predicted / 32, most_growth)
                                                    : std::max(predicted, 1.25);
    const double capacity = std::min<double>(static_cast<double>(size()) * growth, max_graph_size);
    return std::max(static_cast<std::size_t>(capacity), first_capacity);
  }

  [[nodiscard]] edge_list as_doubles() const {
    const auto value = [](std::int64_t cell) { return std::bit_cast<double>(cell); };
    std::vector<edge<double>> plain;
    reserve_large(plain, plain_.size());
    for (const auto& e : plain_) plain.push_back({e.from, e.to, value(e.weight)});
    if (!has_times_) return plain;
    std::vector<timed_edge<double>> timed;
    reserve_large(timed, timed_.size());
    for (const auto& e : timed_) timed.push_back({e.from, e.to, value(e.weight), value(e.time)});
    return timed;
  }

  const line_reader* input_;
  absent_values absent_;
  std::uint64_t absent_count_ = 0;
  fraction<> fee_;
  bool takes_factors_;
  bool transposes_;
  bool has_times_ = false;
  std::vector<edge<std::int64_t>> plain_;
  std::vector<timed_edge<std::int64_t>> timed_;
  number_column weights_;
  number_column times_;
  edge_lines lines_;
  string_list factors_;
};

/// Throws if a header's count of `what` is not the count found.
inline void check_promise(std::uint64_t promised, std::uint64_t found, const std::string& what,
                          std::uint64_t header_line) {
  if (found == promised) return;
  const std::string claim = " promises " + std::to_string(promised) + ' ' + what;
  if (found < promised) {
    throw line_fault("the header" + claim + ", but the file ends after " + std::to_string(found),
                     header_line);
  }
  throw line_fault("the header on line " + std::to_string(header_line) + claim +
                   ", and this is one more");
}

}  // namespace meancycle::io::detail
