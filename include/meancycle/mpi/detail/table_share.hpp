/// Reads a rank's share of a table with the one-machine reader, and numbers its names across ranks.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "meancycle/io/detail/table.hpp"
#include "meancycle/io/detail/unused.hpp"
#include "meancycle/io/graph_file.hpp"
#include "meancycle/mpi/detail/edge_share.hpp"
#include "meancycle/mpi/detail/file_share.hpp"

namespace meancycle::mpi::detail {

inline bool on_any_rank(network& net, bool here) { return net.sum(here ? 1 : 0) != 0; }

/// Collective. One share's 1,5 settles that another's 1,234 is a decimal, and not thousands.
inline void settle_decimal_mark(network& net, const io::detail::decimal_mark& marks) {
  if (on_any_rank(net, marks.saw_point()) && on_any_rank(net, marks.saw_comma())) {
    throw line_fault(
        "some numbers have a point and some a comma: say which mark is decimal with "
        "--decimal point or --decimal comma");
  }
  bool is_sure = marks.saw_point() || marks.saw_comma();
  try {
    marks.finish();
  } catch (const line_fault&) {
    is_sure = false;
  }
  if (!on_any_rank(net, is_sure)) marks.finish();
}

/// Collective. "#a,b,3" is a comment only if no share suggests that a first field may start so.
/// `line` is this share's first such line, or 0.
inline void settle_commented_edge(network& net, std::uint64_t line, bool source_comes_first,
                                  io::graph_file& mine) {
  const std::vector<std::uint64_t> lines = from_each(net, line);
  const auto first = std::find_if(lines.begin(), lines.end(), [](auto n) { return n != 0; });
  if (first == lines.end()) return;
  bool in_doubt = !on_any_rank(net, mine.vertex_count != 0) || !source_comes_first;
  for (vertex_id v = 0; v < mine.vertex_count && !in_doubt; ++v) {
    in_doubt = io::detail::starts_comment(mine.names[v]);
  }
  if (in_doubt) {
    throw line_fault("this may be a comment or an edge: say which with --comments or --no-comments",
                     *first);
  }
  mine.notes.push_back(io::place(mine.source, *first) +
                       ": read as a comment; if it is an edge, use --no-comments");
}

/// Collective. `layout` is what every rank found in the file's head.
inline edge_share read_table_share(network& net, file_share& file, const std::string& source,
                                   const io::read_options& options,
                                   io::detail::table_layout layout) {
  line_reader input = file.body(std::exchange(layout.lines_before, 0));
  const std::uint64_t counts_line = std::exchange(layout.counts_line, 0);
  io::graph_file mine;
  mine.source = source;
  io::detail::table_reader reader(input, options, layout);
  at_lines_of(input, [&] { reader.read_part(mine); });
  if (!mine.is_exact() || mine.weight_divisor != 1) throw inexact_numbers(0);
  io::detail::note_unused(mine, options);
  settle_decimal_mark(net, reader.marks());
  settle_commented_edge(net, reader.commented_edge(), layout.columns[io::detail::from_role] == 0,
                        mine);

  edge_share share;
  std::vector<std::uint64_t> numbers(mine.vertex_count);
  share.names.emplace(
      net, numbers.size(), [&](std::size_t v) { return mine.names[static_cast<vertex_id>(v)]; },
      [&](std::size_t v, std::uint64_t number) { numbers[v] = number; });
  const auto take = [&](const auto& edges) {
    share.edges.reserve(edges.size());
    for (const auto& e : edges) share.edges.push_back({numbers[e.from], numbers[e.to], e.weight});
  };
  mine.has_times() ? take(std::get<1>(mine.edges)) : take(std::get<0>(mine.edges));
  share.lines = std::move(mine.lines);
  share.weight_scale = mine.weight_scale;
  share.vertex_count = net.sum(share.names->kept_count());
  share.notes = std::move(mine.notes);
  if (counts_line != 0) {
    share.check_promise(net, layout.edges, counts_line);
    if (share.vertex_count > layout.vertices) {
      throw line_fault("the header promises " + std::to_string(layout.vertices) +
                           " vertices, but the edges have " + std::to_string(share.vertex_count),
                       counts_line);
    }
  }
  return share;
}

}  // namespace meancycle::mpi::detail
