/// Reads KONECT's networks: `% sym posweighted`, and then `FROM TO [WEIGHT [TIMESTAMP]]`.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "meancycle/io/detail/named_edges.hpp"
#include "meancycle/io/detail/table_rows.hpp"

namespace meancycle::io::detail {

/// "sym", "asym" or "bip", or nothing if the first line is not KONECT's.
inline std::string_view konect_kind(std::string_view head) {
  std::string_view line;
  while (line.empty() && !head.empty()) line = trim(take_line(head));
  if (!line.starts_with('%')) return {};
  line.remove_prefix(1);
  const std::string_view kind = take_word(line);
  const std::string_view weights = take_word(line);
  const bool is_known = weights.ends_with("weighted") || weights.ends_with("signed") ||
                        is_one_of(weights, {"", "positive", "dynamic"});
  return is_known && is_one_of(kind, {"sym", "asym", "bip"}) ? kind : "";
}

/// A directed network with weights is a plain list.
inline bool looks_like_konect(std::string_view head) {
  const std::string_view kind = konect_kind(head);
  if (kind != "asym") return !kind.empty();
  take_telling_line(head);  // It may be a list's counts.
  std::string_view line = take_telling_line(head);
  return is_digits(take_word(line)) && is_digits(take_word(line)) && take_word(line).empty();
}

inline void read_konect(line_reader& input, const read_options& options, graph_file& file) {
  const std::string kind(konect_kind(input.unread()));
  if (kind.empty())
    throw line_fault("expected a first line like '% sym posweighted'", input.line() + 1);
  const auto chosen = columns_by_position(options.columns);
  if (!chosen && !options.columns.empty())
    throw line_fault("KONECT's columns have no names: give --columns their numbers",
                     input.line() + 1);
  table_layout layout{.columns = chosen.value_or(column_map{0, 1, 2}), .header = {}};
  named_edges edges(input, options);
  while (const auto line = input.next_telling_line()) {
    std::array<std::string_view, 5> words;
    std::size_t count = 0;
    for (std::string_view rest = *line; count < words.size(); ++count) {
      words[count] = take_word(rest);
      if (starts_any_comment(words[count])) words[count] = {};
      if (words[count].empty()) break;
    }
    if (layout.width == 0) {
      layout.width = count;
      if (!chosen && count == 4) layout.columns[time_role] = 3;
      if (!chosen && count == 4)
        add_note(file, input.line(),
                 "the fourth column is read as the time, though KONECT has dates there; --columns "
                 "1,2,3 leaves it out");
      if (!chosen && count == 2) layout.columns[weight_role] = no_column;
    }
    if (count != layout.width || count < 2 || count > 4) {
      throw line_fault("expected 'FROM TO [WEIGHT [TIMESTAMP]]', with as many fields in each row");
    }
    const auto cell = [&](role meaning) {
      return layout.columns[meaning] < count ? words[layout.columns[meaning]] : "";
    };
    check_endpoints({cell(from_role), cell(to_role)});
    if (layout.columns.has(weight_role) && edges.store().passes_over(cell(weight_role))) continue;
    const number weight = layout.columns[weight_role] == no_column
                              ? number{1}
                              : require_number(cell(weight_role), "weight");
    std::optional<number> time;
    if (layout.columns[time_role] != no_column) {
      time = finite_time(require_number(cell(time_role), "time"), cell(time_role));
    }
    // Each side of a bipartite network counts its vertices from 1.
    const std::string from = (kind == "bip" ? "left " : "") + std::string(cell(from_role));
    const std::string to = (kind == "bip" ? "right " : "") + std::string(cell(to_role));
    edges.add(from, to, weight, time, input.line());
    if (kind != "asym" && from != to) edges.add(to, from, weight, time, input.line());
  }
  edges.number_vertices(file);
  edges.store().finish(file);
  file.description = describe(layout) + (layout.width == 2 ? ", weight 1" : "") +
                     (kind == "asym" ? one_way : both_ways);
}

}  // namespace meancycle::io::detail
