/// Which of a table's columns hold an edge's source, target, weight, time and so on.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meancycle/io/detail/number.hpp"
#include "meancycle/io/detail/record.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io::detail {

/// With an `ask_role`, the weight is the bid. The column of `direction_role` says which edges go
/// both ways. One column is both source and target where it holds symbols such as BTC/USD.
enum role : std::size_t {
  from_role,
  to_role,
  weight_role,
  time_role,
  fee_role,
  ask_role,
  direction_role,
  role_count
};

inline constexpr std::array<std::string_view, role_count> role_names{
    "source vertex", "target vertex", "weight", "time", "fee", "ask", "direction"};
inline constexpr std::size_t no_column = static_cast<std::size_t>(-1);
inline constexpr std::string_view columns_hint = "--columns FROM,TO,WEIGHT[,TIME]";

/// Each role's column.
struct column_map : std::array<std::size_t, role_count> {
  column_map() : array{} { fill(no_column); }
  column_map(std::size_t from, std::size_t to, std::size_t weight, std::size_t time = no_column)
      : array{from, to, weight, time, no_column, no_column, no_column} {}

  [[nodiscard]] bool has(std::size_t meaning) const { return (*this)[meaning] != no_column; }
  [[nodiscard]] bool uses(std::size_t column) const {
    return std::find(begin(), end(), column) != end();
  }
  [[nodiscard]] bool is_complete() const {
    return has(from_role) && has(to_role) && has(weight_role);
  }
};

/// The text of one edge, by role.
using edge_cells = std::array<std::string_view, role_count>;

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

inline bool names_a_bid(std::string_view name) {
  return is_one_of(bare_name(name), {"bid", "bid price", "bid_price", "bidprice", "best_bid"});
}

inline bool names_an_ask(std::string_view name) {
  return is_one_of(bare_name(name),
                   {"ask", "offer", "ask price", "ask_price", "askprice", "best_ask"});
}

/// The role that a usual column name has.
inline std::optional<role> role_named(std::string_view name, bool product = false) {
  constexpr std::size_t longest = 256;  // Past that, it is a row cut at the wrong delimiter.
  if (name.empty() || is_digit(name[0]) || name.size() > longest) return std::nullopt;
  if (product && names_a_rate(name)) return weight_role;
  const std::string word = bare_name(name);
  if (is_one_of(word, {"from", "source", "src"})) return from_role;
  if (is_one_of(word, {"to", "target", "dst", "destination"})) return to_role;
  if (is_one_of(word, {"weight", "cost", "reward", "delay"})) return weight_role;
  if (is_one_of(word, {"time", "transit", "tokens"})) return time_role;
  if (is_one_of(word, {"type", "direction", "directed", "undirected"})) return direction_role;
  return std::nullopt;
}

/// Whether a value in a column of `direction_role` says that its edge goes both ways.
inline bool says_undirected(std::string_view name, std::string_view value) {
  const std::string word = lower_case(value);
  if (word == "undirected" || word == "mutual") return true;
  if (is_one_of(word, {"false", "no", "0"})) return bare_name(name) == "directed";
  return is_one_of(word, {"true", "yes", "1"}) && bare_name(name) == "undirected";
}

/// A fee without its per cent sign, if it has one.
inline std::string_view without_per_cent(std::string_view fee) {
  return fee.ends_with('%') ? trim_field(fee.substr(0, fee.size() - 1)) : fee;
}

inline bool fee_is_column(const read_options& options) {
  return !options.fee.empty() && !is_number(without_per_cent(options.fee));
}

/// A column such as "fee (%)" or "fee_bps" does not hold shares of 1.
inline void note_fee_unit(std::string_view name, std::string_view first_value, std::uint64_t line,
                          graph_file& file) {
  const std::string word = lower_case(name);
  for (const std::string_view unit : {"%", "percent", "pct", "bp"}) {
    if (word.find(unit) == std::string::npos || first_value.ends_with('%')) continue;
    return add_note(file, line,
                    "the fees in " + excerpt(name) +
                        " are read as shares of 1: for 0.1 per cent, write 0.001 or 0.1%");
  }
}

/// The names that the options ask for, and the usual ones for the other roles.
class column_rules {
 public:
  /// --columns is a whole list, so with it the usual names count for nothing.
  explicit column_rules(const read_options& options)
      : product_(options.product), is_listed_(!options.columns.empty()) {
    for (std::size_t k = 0; k < options.columns.size() && k <= time_role; ++k) {
      ask_for(k, options.columns[k], "--columns");
    }
    for (std::size_t k = 0; k < options.ends.size() && k <= to_role; ++k) {
      ask_for(k, options.ends[k], "--ends");
    }
    if (!options.weight.empty()) ask_for(weight_role, options.weight, "--weight");
    if (!options.time.empty()) ask_for(time_role, options.time, "--time");
    if (fee_is_column(options)) ask_for(fee_role, options.fee, "--fee");
  }

  [[nodiscard]] bool product() const { return product_; }
  [[nodiscard]] bool wants_any() const { return wants_any_; }
  [[nodiscard]] bool wants(std::size_t meaning) const { return wanted_[meaning].flag != nullptr; }

  /// Whether a flag other than --columns names this role's column.
  [[nodiscard]] bool wants_by_name(std::size_t meaning) const {
    return wants(meaning) && std::string_view(wanted_[meaning].flag) != "--columns";
  }

  /// Whether this is the name that was asked for, down to its case.
  [[nodiscard]] bool spells(role meaning, std::string_view name) const {
    return wants(meaning) && wanted_[meaning].name == name;
  }

  /// "'token', which --time names".
  [[nodiscard]] std::string request(std::size_t meaning) const {
    return excerpt(wanted_[meaning].name) + ", which " + wanted_[meaning].flag + " names";
  }

  /// Calls `visit` with each role of a column. One that is asked for has no usual role.
  template <class Visit>
  void each_role(std::string_view name, Visit visit) const {
    bool is_wanted = false;
    const std::string plain = wants_any_ ? plain_name(name) : "";
    for (std::size_t k = 0; wants_any_ && k < role_count; ++k) {
      if (!wants(k) || plain != wanted_[k].plain) continue;
      is_wanted = true;
      visit(static_cast<role>(k));
    }
    const auto usual = is_wanted ? std::nullopt : role_named(name, product_);
    if (usual && (usual == direction_role || !(is_listed_ || wants(*usual)))) visit(*usual);
  }

  /// The first role that must have a column and has none, or `role_count`.
  [[nodiscard]] std::size_t first_missing(const column_map& columns) const {
    std::size_t k = 0;
    while (k < role_count && (columns.has(k) || (k > weight_role && !wants(k)))) ++k;
    return k;
  }

 private:
  struct wanted_name {
    std::string name;
    std::string plain;
    const char* flag = nullptr;
  };

  void ask_for(std::size_t meaning, const std::string& name, const char* flag) {
    wanted_[meaning] = {name, plain_name(name), flag};
    wants_any_ = true;
  }

  std::array<wanted_name, role_count> wanted_;
  bool product_;
  bool is_listed_;
  bool wants_any_ = false;
};

using name_list = std::vector<std::string_view>;

/// What a row says if it is taken as the header.
struct header_match {
  column_map columns;
  std::size_t matched = 0;
  std::string conflict;  // Why the roles are ambiguous, if they are.

  void assign(role meaning, std::size_t column, const name_list& names, const column_rules& rules) {
    if (!columns.has(meaning)) {
      columns[meaning] = column;
      matched += meaning == direction_role ? 0 : 1;
    } else if (rules.spells(meaning, names[column]) !=
               rules.spells(meaning, names[columns[meaning]])) {
      if (rules.spells(meaning, names[column])) columns[meaning] = column;
    } else if (conflict.empty() && meaning != direction_role) {
      constexpr std::array flags{"--ends FROM,TO", "--ends FROM,TO", "--weight NAME", "--time NAME",
                                 "--fee NAME"};
      conflict = "both " + excerpt(names[columns[meaning]]) + " and " + excerpt(names[column]) +
                 " could be the " + std::string(role_names[meaning]) + ": choose with " +
                 flags.at(meaning) + " or --columns";
    }
  }
};

/// A market's table has `base` and `quote`, or a `symbol`, and perhaps `bid` and `ask`.
inline void match_market(const name_list& names, const column_rules& rules, header_match& match) {
  const auto find = [&](auto is_it) {
    const auto at =
        static_cast<std::size_t>(std::find_if(names.begin(), names.end(), is_it) - names.begin());
    return at == names.size() || match.columns.uses(at) ? no_column : at;
  };
  const auto called = [&](std::initializer_list<std::string_view> words) {
    return find([&](std::string_view name) { return is_one_of(bare_name(name), words); });
  };
  column_map& columns = match.columns;
  const bool lacks_ends = !columns.has(from_role) && !columns.has(to_role);
  if (lacks_ends && !rules.wants(from_role)) {
    std::size_t base = called({"base", "base currency", "base_currency"});
    std::size_t quote = called({"quote", "quote currency", "quote_currency"});
    if (base == no_column || quote == no_column) {
      base = quote = called({"symbol", "pair", "market", "ticker", "instrument"});
    }
    if (base == no_column) return;
    columns[from_role] = base;
    columns[to_role] = quote;
    match.matched += base == quote ? 1 : 2;
  }
  const std::size_t bid = find(names_a_bid);
  const std::size_t ask = find(names_an_ask);
  if (bid == no_column || ask == no_column || rules.wants(weight_role)) return;
  if (columns.has(weight_role) && !lacks_ends) return;
  match.matched += columns.has(weight_role) ? 1U : 2U;
  columns[weight_role] = bid;
  columns[ask_role] = ask;
  if (!rules.wants(time_role)) columns[time_role] = no_column;  // It says when the price was seen.
}

inline header_match match_header(const name_list& names, const column_rules& rules) {
  header_match match;
  for (std::size_t column = 0; column < names.size(); ++column) {
    rules.each_role(names[column],
                    [&](role meaning) { match.assign(meaning, column, names, rules); });
  }
  if (rules.product()) match_market(names, rules, match);
  return match;
}

/// Why a header that names some of the columns will not do. A role must be missing.
inline std::string missing_column(const name_list& names, const column_map& columns,
                                  const column_rules& rules) {
  const std::size_t missing = rules.first_missing(columns);
  if (rules.wants(missing)) return "the header has no column " + rules.request(missing);
  std::string cause = "the header has no column for the " + std::string(role_names[missing]) +
                      ": name it with " +
                      (missing == weight_role ? "--weight NAME" : "--ends FROM,TO") + " or " +
                      std::string(columns_hint);
  for (const std::string_view name : names) {
    if (!rules.product() && (names_a_rate(name) || names_a_bid(name))) {
      return cause + "; " + rate_hint(name);
    }
  }
  return cause;
}

/// Splits the symbol in the cell of the source, such as BTC/USD, into source and target.
inline void split_symbol(edge_cells& cells) {
  const std::string_view symbol = cells[from_role];
  const std::size_t at = symbol.find_first_of(symbol.find('/') != symbol.npos ? "/" : "-_:");
  if (at == symbol.npos || symbol.find(symbol[at], at + 1) != symbol.npos) {
    throw bad_value("symbol", symbol, "is not two names with a slash between them, as in BTC/USD");
  }
  cells[from_role] = trim(symbol.substr(0, at));
  cells[to_role] = trim(symbol.substr(at + 1));
}

/// The columns that a list gives by position: "3,1,2", or one word for each column,
/// "to,from,weight".
inline std::optional<column_map> columns_by_position(const std::vector<std::string>& wanted) {
  column_map columns;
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
  return columns.is_complete() ? std::optional(columns) : std::nullopt;
}

/// A number in any country's spelling.
inline bool looks_numeric(std::string_view text) {
  if (is_digits(text)) return true;
  if (text.ends_with(')') || text.ends_with(".inf")) return is_number(trim(text));
  std::string bare(trim(text));
  std::erase_if(bare, [](char c) { return c == ',' || c == '.'; });
  return is_number(bare);
}

/// Quicker on words, for looking at every cell of a column. An infinity does not count.
inline bool holds_number(std::string_view text) {
  if (text.empty() || text.size() > max_number_bytes) return false;
  const bool may_be = text.ends_with(')') || (!is_letter(text.front()) && !is_letter(text.back()));
  return may_be && looks_numeric(without_per_cent(text));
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
  if (std::find(text.begin(), text.end(), ' ') == text.end()) return text;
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
