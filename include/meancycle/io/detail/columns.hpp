/// Which of a table's columns hold an edge's source, target, weight and time.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meancycle/io/detail/number.hpp"
#include "meancycle/io/detail/record.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io::detail {

enum role : std::size_t { from_role, to_role, weight_role, time_role };

inline constexpr std::array<std::string_view, 4> role_names{"source vertex", "target vertex",
                                                            "weight", "time"};
inline constexpr std::size_t no_column = static_cast<std::size_t>(-1);
inline constexpr std::string_view columns_hint = "--columns FROM,TO,WEIGHT[,TIME]";

/// Each role's column.
using column_map = std::array<std::size_t, 4>;
inline constexpr column_map no_columns{no_column, no_column, no_column, no_column};

inline bool is_complete(const column_map& columns) {
  return std::find(columns.begin(), columns.end(), no_column) >= columns.begin() + time_role;
}

/// A column's name in lower case, and without a unit in brackets.
inline std::string bare_name(std::string_view name) {
  if (name.starts_with('[') && name.ends_with(']')) name = name.substr(1, name.size() - 2);
  if (name.ends_with(')') || name.ends_with(']')) name = name.substr(0, name.find_first_of("(["));
  return lower_case(trim(name));
}

/// What makes a name equal to one that --columns gives.
inline std::string plain_name(std::string_view name) { return lower_case(trim(to_utf8(name))); }

inline bool names_a_rate(std::string_view name) {
  return is_one_of(bare_name(name), {"rate", "rates", "exchange rate", "exchange_rate", "fx_rate",
                                     "factor", "multiplier"});
}

inline std::string rate_hint(std::string_view name) {
  return "if " + excerpt(name) + " multiplies along a cycle, as exchange rates do, use --product";
}

inline bool names_a_total(std::string_view text) {
  if (text.ends_with(':')) text.remove_suffix(1);
  return is_one_of(bare_name(text), {"total", "totals", "subtotal", "grand total", "sum", "summe",
                                     "gesamt", "average", "mean"});
}

/// The role that a usual column name has.
inline std::optional<role> role_named(std::string_view name, bool product = false) {
  static constexpr std::array<std::pair<std::string_view, role>, 14> usual{
      {{"from", from_role},
       {"source", from_role},
       {"src", from_role},
       {"to", to_role},
       {"target", to_role},
       {"dst", to_role},
       {"destination", to_role},
       {"weight", weight_role},
       {"cost", weight_role},
       {"reward", weight_role},
       {"delay", weight_role},
       {"time", time_role},
       {"transit", time_role},
       {"tokens", time_role}}};
  if (product && names_a_rate(name)) return weight_role;
  const std::string word = bare_name(name);
  for (const auto& [known, meaning] : usual) {
    if (word == known) return meaning;
  }
  return std::nullopt;
}

/// What a row says if it is taken as the header.
struct header_match {
  column_map columns = no_columns;
  std::size_t matched = 0;
  std::string conflict;  // Why the roles are ambiguous, if they are.

  void assign(std::size_t meaning, std::size_t column, const record& row) {
    if (columns[meaning] == no_column) {
      columns[meaning] = column;
      ++matched;
    } else if (conflict.empty()) {
      conflict = "both " + excerpt(row[columns[meaning]]) + " and " + excerpt(row[column]) +
                 " could be the " + std::string(role_names[meaning]);
    }
  }
};

/// Looks in a row for the names that --columns gives, or else for the usual ones.
inline header_match match_header(const record& row, const read_options& options) {
  const std::vector<std::string>& wanted = options.columns;
  header_match match;
  for (std::size_t column = 0; column < row.fields.size(); ++column) {
    if (wanted.empty()) {
      if (const auto meaning = role_named(row[column], options.product))
        match.assign(*meaning, column, row);
    }
    for (std::size_t meaning = 0; meaning < wanted.size(); ++meaning) {
      if (plain_name(row[column]) == plain_name(wanted[meaning]))
        match.assign(meaning, column, row);
    }
  }
  return match;
}

/// The columns that a list gives by position: "3,1,2", or one word for each column,
/// "to,from,weight".
inline std::optional<column_map> columns_by_position(const std::vector<std::string>& wanted) {
  column_map columns = no_columns;
  const bool numbers = std::all_of(wanted.begin(), wanted.end(), is_digits);
  for (std::size_t k = 0; k < wanted.size(); ++k) {
    if (numbers) {
      const std::uint64_t column = require_count(wanted[k], "column number", max_line_bytes);
      if (column == 0) throw line_fault("--columns counts columns from 1");
      columns[k] = static_cast<std::size_t>(column - 1);
    } else if (const auto meaning = role_named(wanted[k])) {
      columns[*meaning] = k;
    }
  }
  return is_complete(columns) ? std::optional(columns) : std::nullopt;
}

/// A number in any country's spelling.
inline bool looks_numeric(std::string_view text) {
  std::string bare(trim(text));
  std::erase_if(bare, [](char c) { return c == ',' || c == '.'; });
  return is_number(bare);
}

inline bool has_numbered_vertex(const record& row, const column_map& columns) {
  return is_number(row[columns[from_role]]) || is_number(row[columns[to_role]]);
}

inline bool looks_like_edge(const record& row, const column_map& columns) {
  const std::string_view weight = row[columns[weight_role]];
  return !row[columns[from_role]].empty() && !row[columns[to_role]].empty() &&
         (looks_numeric(weight) || weight.starts_with("{'") || weight == "{}");
}

/// A comment may follow a row's last number.
inline std::string_view without_comment(std::string_view text) {
  return text.substr(0, std::min(text.find(" #"), text.find(" //")));
}

/// Whether a line starts with two slashes and a blank, or with two that start no edge's name.
inline bool is_slash_comment(std::string_view line, char delimiter, const column_map& columns) {
  if (!line.starts_with("//")) return false;
  const std::size_t after = line.find_first_not_of('/');
  const bool stands_apart = after == std::string_view::npos || is_blank(line[after]);
  if (stands_apart && columns[from_role] == 0) return true;
  if (!stands_apart && line.find("//", after) != std::string_view::npos) return false;
  record row;
  const std::string text = std::string(without_comment(line)) + '\n';
  return row.split(text, delimiter) != split_status::complete || !looks_like_edge(row, columns);
}

}  // namespace meancycle::io::detail
