/// Reads TimedPetriNetEditor's timed event graphs: `TimedEventGraph TRANSITIONS PLACES`, and then
/// `FROM TO: DURATION TOKENS` for each place.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

#include "meancycle/io/detail/named_edges.hpp"

namespace meancycle::io::detail {

inline bool looks_like_teg(std::string_view head) {
  std::string_view line = take_telling_line(head);
  return take_word(line) == "TimedEventGraph";
}

inline void read_teg(line_reader& input, const read_options& options, graph_file& file) {
  std::string_view header = input.next_telling_line().value_or("");
  const std::uint64_t header_line = input.line();
  if (take_word(header) != "TimedEventGraph")
    throw line_fault("expected 'TimedEventGraph TRANSITIONS PLACES'");
  const std::uint64_t transitions =
      require_count(take_word(header), "count of transitions", max_graph_size);
  const std::uint64_t places = require_count(take_word(header), "count of places", max_graph_size);
  named_edges edges(input, options);
  edges.store().expect_times();
  while (edges.store().listed() <= places) {
    std::string line(input.next_telling_line().value_or(""));
    if (line.empty()) break;
    std::replace(line.begin(), line.end(), ':', ' ');
    std::string_view rest = line;
    const std::uint64_t from = require_count(take_word(rest), "source vertex", max_graph_size);
    const std::uint64_t to = require_count(take_word(rest), "target vertex", max_graph_size);
    const std::string_view weight = take_word(rest);
    if (edges.store().passes_over(weight)) continue;
    const number duration = require_number(weight, "duration");
    const std::string_view tokens = take_word(rest);
    const number time = finite_time(require_number(tokens, "count of tokens"), tokens);
    if (time.is_negative()) throw bad_value("count of tokens", tokens, "is negative");
    if (const std::string_view more = trim(rest); !more.empty() && !starts_any_comment(more)) {
      throw bad_value("text", more, "follows 'FROM TO: DURATION TOKENS'");
    }
    edges.store().add(static_cast<vertex_id>(from), static_cast<vertex_id>(to), duration, time,
                      input.line());
  }
  edges.number_promised_vertices(transitions, places, header_line, file);
  edges.store().finish(file);
  file.description = std::string("weight is the duration, time the tokens") + one_way;
}

}  // namespace meancycle::io::detail
