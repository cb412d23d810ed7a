/// Reads a rank's share of a DIMACS file, with 64-bit vertices.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>
#include <utility>

#include "meancycle/io/detail/dimacs.hpp"
#include "meancycle/mpi/detail/edge_share.hpp"
#include "meancycle/mpi/detail/file_share.hpp"

namespace meancycle::mpi::detail {

class dimacs_share {
 public:
  /// Reads up to the first arc, which every rank needs: it decides whether all have a time.
  explicit dimacs_share(line_reader& head) {
    while (share_.edges.empty() && head.has_line()) read_line(head);
    if (problem_line_ == 0) throw line_fault("there is no line 'p NAME VERTICES EDGES'");
    lines_before_ = head.line() - share_.edges.size();
    share_ = {};
    weights_ = {};
  }

  /// Collective.
  edge_share read(network& net, file_share& file) {
    line_reader input = file.body(lines_before_);
    at_lines_of(input, [&] {
      while (input.has_line()) {
        if (!read_usual_line(input)) read_line(input);
      }
    });
    share_.check_promise(net, problem_.edges, problem_line_);
    share_.weight_scale = weights_.scale();
    share_.vertex_count = problem_.vertices;
    return std::move(share_);
  }

 private:
  void read_line(line_reader& input) {
    using io::detail::dimacs_kind;
    const std::string_view line = input.next_line();
    std::string_view rest = line;
    switch (io::detail::take_dimacs_kind(rest)) {
      case dimacs_kind::problem:
        return read_problem(rest, input.line());
      case dimacs_kind::arc:
        return read_arc(rest, input);
      case dimacs_kind::unknown:
        throw io::detail::unknown_dimacs_line(line);
      case dimacs_kind::ignored:
        return;
    }
  }

  void read_problem(std::string_view rest, std::uint64_t line) {
    if (problem_line_ != 0) {
      throw line_fault("a second 'p' line; the first is line " + std::to_string(problem_line_));
    }
    problem_ = io::detail::parse_dimacs_problem(rest, std::numeric_limits<std::uint64_t>::max());
    problem_line_ = line;
    named_as_flow_ = io::detail::take_word(rest) == "min";
  }

  void read_arc(std::string_view rest, const line_reader& input) {
    if (problem_line_ == 0)
      throw line_fault("an arc comes before the line 'p NAME VERTICES EDGES'");
    if (named_as_flow_) io::detail::refuse_flow_arc(rest);
    const io::detail::dimacs_arc arc = io::detail::parse_dimacs_arc(rest, problem_.vertices);
    if (first_arc_line_ == 0) {
      first_arc_line_ = input.line();
      has_times_ = arc.time.has_value();
    }
    if (has_times_ != arc.time.has_value()) {
      throw line_fault("of this edge and that on line " + std::to_string(first_arc_line_) +
                       ", only one has a time");
    }
    const std::int64_t weight = weights_.encode(arc.weight, [&](auto visit) {
      for (edge& e : share_.edges) visit(e.weight);
    });
    if (!weights_.is_exact() || weights_.divisor() != 1) throw inexact_numbers(input.line());
    add({arc.from - 1, arc.to - 1, weight}, input);
  }

  /// The fast path, for `a FROM TO WEIGHT[ TIME]` in whole numbers with single spaces.
  bool read_usual_line(line_reader& input) {
    const char* const start = input.unread().data();
    const char* at = start + 2;
    const auto scan = [&](std::uint64_t& value, char end) {
      return io::detail::scan_digits(at, value) && *at++ == end;
    };
    std::uint64_t from = 0;
    std::uint64_t to = 0;
    if (start[0] != 'a' || start[1] != ' ' || !scan(from, ' ') || !scan(to, ' ')) return false;
    const int sign = *at == '-' ? -1 : 1;
    at += sign < 0 ? 1 : 0;
    std::uint64_t size = 0;
    std::uint64_t time = 0;
    if (!scan(size, has_times_ ? ' ' : '\n') || (has_times_ && !scan(time, '\n')) ||
        std::max(from - 1, to - 1) >= problem_.vertices || !weights_.holds_integers()) {
      return false;
    }
    input.consume(static_cast<std::size_t>(at - start), 1);
    add({from - 1, to - 1, sign * static_cast<std::int64_t>(size)}, input);
    return true;
  }

  /// Room is made for the count that the bytes read so far predict, never for the header's.
  void add(const edge& next, const line_reader& input) {
    constexpr std::size_t fair_sample = 1 << 16;
    buffer<edge>& edges = share_.edges;
    if (edges.size() == edges.capacity() && edges.size() >= fair_sample) {
      const double growth = std::clamp(input.whole_over_consumed() * 1.1, 1.25, 256.0);
      edges.reserve(static_cast<std::size_t>(static_cast<double>(edges.size()) * growth));
    }
    share_.lines.record(edges.size(), input.line());
    edges.push_back(next);
  }

  edge_share share_;
  io::detail::number_column weights_;
  io::detail::dimacs_problem problem_;
  std::uint64_t problem_line_ = 0;
  std::uint64_t first_arc_line_ = 0;
  std::uint64_t lines_before_ = 0;
  bool has_times_ = false;
  bool named_as_flow_ = false;
};

}  // namespace meancycle::mpi::detail
