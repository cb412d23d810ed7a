/// What a reader is told, and what it returns.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "meancycle/core/edge.hpp"
#include "meancycle/core/errors.hpp"
#include "meancycle/io/detail/escape.hpp"
#include "meancycle/io/detail/labels.hpp"

namespace meancycle::io {

/// `plain` has blanks between its fields; `csv` has commas, semicolons, tabs or bars. Only the
/// command reads the last three, since they need other libraries.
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
  /// A matrix's entries that are no edge: numbers, or words such as "NaN".
  std::vector<std::string> absent{};
  /// Weights are factors above zero, and the edges get their natural logarithms.
  bool product = false;
  /// Whether the minimum is sought, if that is known. A dense matrix's infinities must be on the
  /// losing side, or else all have one sign.
  std::optional<bool> minimum{};
};

/// A file cannot be read. The message is `FILE:LINE: cause`, or `FILE: cause`.
class read_error : public error {
 public:
  read_error(std::string_view source, std::uint64_t line, const std::string& cause)
      : error(detail::place(source, line) + ": " + cause), line_(line) {}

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
  /// Each weight in `edges` is the file's times 10^`weight_scale`. It is 0 for doubles.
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
  /// With `product`, `factors[position]` is an edge's exact factor, as `DIGITSeEXPONENT`.
  detail::string_list factors{};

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

inline constexpr const char* one_way = "; edges go one way";
inline constexpr const char* both_ways = "; edges go both ways";

}  // namespace detail
}  // namespace meancycle::io

#include "meancycle/core/detail/restore_macros.inc"
