/// What a table's row may hold besides an edge's plain fields: attributes, units or totals.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include "meancycle/io/detail/table_head.hpp"

namespace meancycle::io::detail {

inline constexpr const char* total_as_edge =
    "read as an edge, but it may be a row of totals: if so, delete it";

/// Finds the weight and the time in networkx's `{'weight': 3, 'time': 1}`.
inline void split_attributes(std::string_view text, std::array<std::string_view, 4>& cells,
                             bool product) {
  if (!trim(text).ends_with('}')) throw bad_value("attribute list", text, "has no closing brace");
  text = trim(text);
  text = text.substr(1, text.size() - 2);
  cells[weight_role] = cells[time_role] = {};
  std::string_view rate;
  while (!text.empty()) {
    const std::string_view item = trim(text.substr(0, text.find(", '")));
    text.remove_prefix(std::min(text.size(), std::min(text.find(", '"), text.size()) + 1));
    const std::size_t colon = item.find("':");
    if (colon == std::string_view::npos || colon == 0) continue;
    const std::string_view name = item.substr(1, colon - 1);
    const auto meaning = role_named(name, product);
    if (!meaning && names_a_rate(name)) rate = name;
    if (!meaning || *meaning < weight_role) continue;
    if (!cells[*meaning].empty()) {
      throw line_fault("two attributes could be the " + std::string(role_names[*meaning]));
    }
    cells[*meaning] = trim(item.substr(colon + 2));
  }
  if (cells[weight_role].empty() && !rate.empty()) {
    throw line_fault("the weight is missing: " + rate_hint(rate));
  }
}

inline bool is_unit(std::string_view text) {
  if ((text.starts_with('(') && text.ends_with(')')) ||
      (text.starts_with('[') && text.ends_with(']'))) {
    return text.size() > 2 && !looks_numeric(text.substr(1, text.size() - 2));
  }
  return is_one_of(
      lower_case(text),
      {"ps",    "ns",           "us",     "\xC2\xB5s", "ms",    "sec",  "seconds", "min", "minutes",
       "hours", "days",         "cycles", "km",        "miles", "kg",   "kwh",     "eur", "usd",
       "$",     "\xE2\x82\xAC", "s",      "h",         "m",     "mins", "hrs",     "%"});
}

/// For the row under a header: ",,ns", or "name,name,[s]".
inline bool is_units_row(const record& row, const table_layout& layout) {
  const column_map& columns = layout.columns;
  const std::string_view weight = row[columns[weight_role]];
  if (layout.header.empty() || looks_numeric(weight)) return false;
  if (layout.delimiter == ' ' && row.used() < layout.width) return is_unit(row[row.used() - 1]);
  const auto is_void = [&](role end) {
    return is_one_of(bare_name(row[columns[end]]),
                     {"", "-", "unit", "units", "name", "id", "text", "string"});
  };
  return is_unit(weight) || (is_void(from_role) && is_void(to_role) && !weight.empty());
}

/// "Total,,80", or "Total 80". A row that would do as an edge is none.
inline bool is_totals_row(const record& row, const column_map& columns) {
  const auto lacks = [&](role meaning) { return row[columns[meaning]].empty(); };
  if (lacks(from_role) || lacks(to_role)) {
    return std::any_of(row.fields.begin(), row.fields.end(), names_a_total);
  }
  return lacks(weight_role) && names_a_total(row[0]) && looks_numeric(row[1]);
}

inline void check_endpoints(const std::array<std::string_view, 4>& cells) {
  if (cells[from_role].empty() && cells[to_role].empty()) {
    throw line_fault(
        "the source vertex is missing, and the target too: if this is a row of totals or units, "
        "delete it");
  }
  for (const role endpoint : {from_role, to_role}) {
    if (cells[endpoint].empty()) throw bad_value(role_names[endpoint], "", "");
  }
}

/// "from 'src', to 'dst', weight 'cost'", or with the columns' numbers.
inline std::string describe(const table_layout& layout) {
  constexpr std::array<const char*, 4> words{"from ", ", to ", ", weight ", ", time "};
  std::string text;
  for (std::size_t k = 0; k < words.size() && layout.columns[k] != no_column; ++k) {
    const std::size_t column = layout.columns[k];
    text += words[k];
    text += column < layout.header.size() ? excerpt(layout.header[column])
                                          : "column " + std::to_string(column + 1);
  }
  return text;
}

}  // namespace meancycle::io::detail
