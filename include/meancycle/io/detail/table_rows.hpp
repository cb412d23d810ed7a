/// What a table's row may hold besides an edge's plain fields: attributes, units or totals.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meancycle/io/detail/table_head.hpp"

namespace meancycle::io::detail {

inline constexpr const char* total_as_edge =
    "read as an edge, but it may be a row of totals: if so, delete it";

/// Calls `visit` with each name and value of networkx's `{'weight': 3, 'time': 1}`.
template <class Visit>
void each_attribute(std::string_view text, Visit visit) {
  text = trim(text);
  if (!text.ends_with('}')) throw bad_value("attribute list", text, "has no closing brace");
  text = text.substr(1, text.size() - 2);
  while (!text.empty()) {
    const std::string_view item = trim(text.substr(0, text.find(", '")));
    text.remove_prefix(std::min(text.size(), std::min(text.find(", '"), text.size()) + 1));
    const std::size_t colon = item.find("':");
    if (colon == std::string_view::npos || colon == 0) continue;
    visit(item.substr(1, colon - 1), trim(item.substr(colon + 2)));
  }
}

/// Reads those lists, which mostly have the same few names in every row.
class attribute_lists {
 public:
  /// Replaces the list in the weight's cell by its values. The names of other numbers join
  /// `unused`.
  void split(edge_cells& cells, const column_rules& rules, std::vector<std::string>& unused) {
    cells[time_role] = {};
    each_attribute(std::exchange(cells[weight_role], {}), [&](auto name, auto value) {
      known_name& known = look_up(name, rules);
      for (const role meaning : known.roles) {
        if (std::exchange(cells[meaning], value).empty()) continue;
        throw line_fault("two attributes could be the " + std::string(role_names[meaning]) +
                         ": choose with --weight NAME and --time NAME");
      }
      if (!known.roles.empty() || known.has_number || !holds_number(value)) return;
      known.has_number = true;
      if (unused.size() < most_names) unused.push_back(to_utf8(name));
    });
    for (const role meaning : {weight_role, time_role, fee_role}) {
      if (!cells[meaning].empty() || !rules.wants(meaning)) continue;
      throw line_fault("this edge has no attribute " + rules.request(meaning));
    }
    if (!cells[weight_role].empty() || unused.empty()) return;
    const auto rate = std::find_if(unused.begin(), unused.end(), names_a_rate);
    throw line_fault("the weight is missing: " + (rate == unused.end() || rules.product()
                                                      ? "choose one with --weight NAME"
                                                      : rate_hint(*rate)));
  }

 private:
  struct known_name {
    std::string name;
    std::vector<role> roles{};
    bool has_number = false;
  };

  static constexpr std::size_t most_names = 32;

  known_name& look_up(std::string_view name, const column_rules& rules) {
    for (known_name& known : names_) {
      if (known.name == name) return known;
    }
    if (names_.size() == most_names) names_.pop_back();
    known_name& added = names_.emplace_back(known_name{std::string(name)});
    rules.each_role(name, [&](role meaning) {
      if (meaning >= weight_role && meaning != direction_role) added.roles.push_back(meaning);
    });
    return added;
  }

  std::vector<known_name> names_;
};

/// Whether the first two lines of a row in quotes would each be an edge without them. A quote that
/// stands for "ditto" swallows the text up to the next one.
inline bool swallows_an_edge(std::string_view row_text, const table_layout& layout) {
  for (int k = 0; k < 2; ++k) {
    std::string line = std::string(take_line(row_text)) + '\n';
    std::replace(line.begin(), line.end(), '"', 'x');
    record row;
    row.split(line, layout.delimiter);
    const std::string_view weight = row[layout.columns[weight_role]];
    if (row.fields.size() < layout.width || !(weight == "x" || looks_numeric(weight))) return false;
  }
  return true;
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
  if (columns[from_role] == columns[to_role]) return names_a_total(row[columns[from_role]]);
  if (lacks(from_role) || lacks(to_role)) {
    return std::any_of(row.fields.begin(), row.fields.end(), names_a_total);
  }
  return lacks(weight_role) && names_a_total(row[0]) && looks_numeric(row[1]);
}

inline void check_endpoints(const edge_cells& cells) {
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
  constexpr std::array<const char*, direction_role> words{"from ",   ", to ",  ", weight ",
                                                          ", time ", ", fee ", ", back at 1 / "};
  std::string text;
  for (std::size_t k = 0; k < words.size(); ++k) {
    const std::size_t column = layout.columns[k];
    if (column == no_column) continue;
    text += words[k];
    text += column < layout.header.size() ? excerpt(layout.header[column])
                                          : "column " + std::to_string(column + 1);
  }
  return text;
}

}  // namespace meancycle::io::detail
