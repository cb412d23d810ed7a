/// Recognises and reads DIMACS files.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "meancycle/io/detail/dimacs_line.hpp"
#include "meancycle/io/detail/numbering.hpp"
#include "meancycle/io/detail/quick_lines.hpp"

namespace meancycle::io::detail {

/// Whether a file that starts with these lines is DIMACS, be it broken. One that lacks its `p`
/// line must not pass for a plain list of edges out of a vertex called "a".
inline bool looks_like_dimacs(std::string_view head) {
  const auto is_integer = [](std::string_view word) {
    take_sign(word);
    return is_digits(word);
  };
  bool first = true;
  bool seen_problem = false;
  bool seen_arc = false;
  bool may_be_edges = false;  // Out of vertices called t or //x.
  while (!head.empty()) {
    std::string_view line = take_line(head);
    std::string_view rest = line;
    const std::string_view lead = take_word(rest);
    const dimacs_kind kind = take_dimacs_kind(line);
    if (kind == dimacs_kind::ignored) {
      take_word(rest);
      may_be_edges = may_be_edges || ((lead == "t" || (lead.starts_with("//") && lead != "//")) &&
                                      is_number(take_word(rest)));
      continue;
    }
    const std::array words{take_word(line), take_word(line), take_word(line), take_word(line)};
    if (seen_problem) {
      if (kind == dimacs_kind::problem) continue;
      // "p q 3 1" may be an edge too, if "q p 4 1" follows.
      return (kind == dimacs_kind::arc && !may_be_edges) || is_integer(words[0]) ||
             !is_number(words[1]) || !is_number(words[2]);
    }
    if (kind == dimacs_kind::unknown) return false;
    if (kind == dimacs_kind::arc) {
      if (may_be_edges) return false;
      if (!is_integer(words[0]) || !is_integer(words[1]) || words[2].empty()) return false;
      if (!words[3].empty() && !starts_any_comment(words[3])) return true;
      seen_arc = true;
    }
    seen_problem =
        first && kind == dimacs_kind::problem && is_integer(words[1]) && is_integer(words[2]);
    first = false;
  }
  return (seen_problem || seen_arc) && !may_be_edges;
}

inline std::string_view word_after(std::string_view text, int words) {
  for (; words > 0; --words) take_word(text);
  return take_word(text);
}

/// Flow problems have arcs of the same shape, but their third number is a bound, not a weight.
inline void refuse_flow_arc(std::string_view rest) {
  if (is_number(word_after(rest, 4))) throw line_fault(flow_refusal);
}

inline void read_dimacs(line_reader& input, const read_options& options, graph_file& file) {
  edge_store edges(input, options);
  quick_reader quick;
  dimacs_problem problem;
  std::uint64_t problem_line = 0;
  bool named_as_flow = false;
  bool noted_more = false;
  while (input.has_line()) {
    const std::string_view line = input.next_line();
    std::string_view rest = line;
    const dimacs_kind kind = take_dimacs_kind(rest);
    if (kind == dimacs_kind::unknown) throw unknown_dimacs_line(line);
    if (kind == dimacs_kind::problem) {
      if (problem_line != 0) {
        throw line_fault("a second 'p' line; the first is line " + std::to_string(problem_line));
      }
      problem = parse_dimacs_problem(rest, max_graph_size);
      problem_line = input.line();
      named_as_flow = take_word(rest) == "min";
    } else if (kind == dimacs_kind::arc) {
      if (problem_line == 0) {
        throw line_fault(
            "an arc comes before the line 'p NAME VERTICES EDGES'; if this is not "
            "DIMACS, use --format plain");
      }
      if (named_as_flow) refuse_flow_arc(rest);
      if (edges.absent().empty() || !edges.passes_over(word_after(rest, 2))) {
        const dimacs_arc arc = parse_dimacs_arc(rest, problem.vertices);
        edges.add(static_cast<vertex_id>(arc.from - 1), static_cast<vertex_id>(arc.to - 1),
                  arc.weight, arc.time, input.line());
        if (arc.time && !noted_more && is_number(word_after(rest, 4))) {
          noted_more = true;
          add_note(file, input.line(),
                   "numbers after the time are not used: to choose among them, save the arcs as a "
                   "table, and use --columns");
        }
      }
      if (edges.listed() > problem.edges) break;
      quick.read(input,
                 {.starts_with_a = true,
                  .separator = blank_in(line),
                  .first_vertex = 1,
                  .vertices = problem.vertices,
                  .most_edges = problem.edges},
                 edges);
    }
  }
  if (problem_line == 0) throw line_fault("there is no line 'p NAME VERTICES EDGES'");
  check_promise(problem.edges, edges.listed(), "edges", problem_line);
  number_declared_vertices(edges, problem.vertices, 1, file);
  edges.finish(file);
  file.description =
      std::string(edges.has_times() ? "from, to, weight, time" : "from, to, weight") + one_way;
}

}  // namespace meancycle::io::detail
