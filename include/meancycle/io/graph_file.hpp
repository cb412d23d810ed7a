/// What a reader is told, and what it returns.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "meancycle/core/edge.hpp"
#include "meancycle/core/errors.hpp"
#include "meancycle/io/detail/labels.hpp"
#include "meancycle/io/detail/text.hpp"
#include "meancycle/io/text.hpp"

namespace meancycle::io {

/// `plain` has blanks between its fields; `csv` has commas, semicolons, tabs or bars. The last
/// three need other libraries, so only `read_file` of formats.hpp reads them.
enum class file_format {
  automatic,
  dimacs,
  matrix_market,
  plain,
  csv,
  matrix,
  lgf,
  teg,
  konect,
  dot,
  graphml,
  node_link
};

/// The names that the command's --format takes.
inline constexpr std::array<std::pair<std::string_view, file_format>, 14> format_names{
    {{"auto", file_format::automatic},
     {"csv", file_format::csv},
     {"tsv", file_format::csv},
     {"plain", file_format::plain},
     {"matrix", file_format::matrix},
     {"dimacs", file_format::dimacs},
     {"matrix-market", file_format::matrix_market},
     {"mtx", file_format::matrix_market},
     {"dot", file_format::dot},
     {"graphml", file_format::graphml},
     {"json", file_format::node_link},
     {"lgf", file_format::lgf},
     {"konect", file_format::konect},
     {"teg", file_format::teg}}};

constexpr std::optional<file_format> format_named(std::string_view name) {
  for (const auto& [known, format] : format_names) {
    if (known == name) return format;
  }
  return std::nullopt;
}

/// Settles what a file's content leaves open. Each field is the command's flag of that name.
struct read_options {
  file_format format = file_format::automatic;
  /// From, to, weight and perhaps time: their names in the header, or their numbers from 1.
  /// Where edges have attributes, the weight's and the time's names are enough.
  std::vector<std::string> columns{};
  /// What separates a table's fields. A space stands for any run of blanks.
  std::optional<char> delimiter{};
  /// '.' or ','. The other one may then group thousands.
  std::optional<char> decimal{};
  /// Whether a table's lines that start with # or % are comments.
  std::optional<bool> comments{};
  /// How many lines to pass over before anything is read.
  std::uint64_t skip = 0;
  /// Weights that mean "no edge": numbers, or words such as "NaN".
  std::vector<std::string> absent{};
  /// Weights are factors above zero, and the edges get their natural logarithms.
  bool product = false;
  /// Whether the minimum is sought, if that is known. A dense matrix may then hold +inf for a
  /// missing edge, and otherwise -inf. If it is not known, all its infinities must have one sign.
  std::optional<bool> minimum{};
  /// The names of a table's two columns of vertices: from, and to.
  std::vector<std::string> ends{};
  /// The name of the column or attribute that is the weight. Here and below, empty is not given.
  std::string weight{};
  /// The name of the column or attribute that is the time.
  std::string time{};
  /// An attribute of vertices, which is added to the weight of each edge that leaves them.
  std::string vertex_weight{};
  /// An attribute of vertices, which gives them their names.
  std::string names{};
  /// With `product`, each rate is multiplied by 1 - fee. It is a number, or a column's name.
  std::string fee{};
  /// Reverses each edge, so that a matrix's row i and column j is the edge from j to i.
  bool transpose = false;
  /// Whether a ratio is sought. A file without times then gets a note, or is refused if it has
  /// unused numbers that may be its times.
  bool ratio = false;
  /// Called for each block of the input. Returning false ends the read with a `read_error`.
  std::function<bool()> on_progress{};
};

/// A file cannot be read. The message is `FILE:LINE: cause`, or `FILE: cause`.
class read_error : public error {
 public:
  read_error(std::string_view source, std::uint64_t line, const std::string& cause)
      : error(place(source, line) + ": " + cause), line_(line) {}

  /// The line at fault, from 1, or 0 if the fault lies in no line.
  [[nodiscard]] std::uint64_t line() const noexcept { return line_; }

 private:
  std::uint64_t line_;
};

/// A file's edges in its order: with times if it has them, and as integers if they are exact.
using edge_list =
    std::variant<std::vector<edge<std::int64_t>>, std::vector<timed_edge<std::int64_t>>,
                 std::vector<edge<double>>, std::vector<timed_edge<double>>>;

/// A graph as a file gives it.
struct graph_file {
  /// The file's name, for messages.
  std::string source;
  file_format format = file_format::automatic;
  std::size_t vertex_count = 0;
  edge_list edges;
  /// Each weight in `edges` is the file's times 10^`weight_scale` times `weight_divisor`.
  /// `file_units` in numbers.hpp undoes both. The scale is 0 for doubles.
  int weight_scale = 0;
  /// The same for times.
  int time_scale = 0;
  /// `names[v]` is a vertex's name as the file spells it, in UTF-8.
  detail::vertex_names names;
  /// `lines[position]` is the line that an edge is on.
  detail::edge_lines lines;
  /// The named columns of numbers that a table has besides those that were read.
  std::vector<std::string> unused_columns;
  /// `FILE:LINE: remark`, for what was read in one way but might be meant in another.
  std::vector<std::string> notes;
  /// For people: the format, where the weights came from, and whether edges go both ways.
  std::string description{};
  /// With `product`, `factors[position]` is an edge's exact factor, as `DIGITSeEXPONENT`, or as
  /// `P/Q` where it comes of a fraction, a fee or an ask. `factor_of` in rates.hpp reads both.
  detail::string_list factors{};
  /// The least common denominator of weights that are written as fractions, or 1.
  std::int64_t weight_divisor = 1;
  /// The same for times.
  std::int64_t time_divisor = 1;
  /// The vertices' attributes that hold numbers and were not read.
  std::vector<std::string> unused_vertex_attributes{};

  [[nodiscard]] bool is_exact() const { return edges.index() < 2; }
  [[nodiscard]] bool has_times() const { return edges.index() % 2 == 1; }

  /// What a graph or a solver said of an edge, with the edge's place in the file.
  [[nodiscard]] read_error locate(const invalid_edge& fault) const {
    return {source, lines[fault.position()], fault.what()};
  }
};

namespace detail {

inline void add_note(graph_file& file, std::uint64_t line, const std::string& remark) {
  file.notes.push_back(place(file.source, line) + ": " + remark);
}

inline void check_progress(const read_options& options) {
  if (options.on_progress && !options.on_progress()) throw line_fault("the read was cancelled");
}

inline constexpr const char* one_way = "; edges go one way";
inline constexpr const char* both_ways = "; edges go both ways";

inline const char* directions(std::uint64_t one_way_edges, std::uint64_t two_way_edges) {
  return two_way_edges == 0   ? one_way
         : one_way_edges == 0 ? both_ways
                              : "; some edges go both ways";
}

}  // namespace detail
}  // namespace meancycle::io

#include "meancycle/core/detail/restore_macros.inc"
