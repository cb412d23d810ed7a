/// Recognises a file's format, runs its reader, and gives its faults their place.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "meancycle/io/detail/dimacs.hpp"
#include "meancycle/io/detail/matrix_market.hpp"
#include "meancycle/io/detail/table.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io::detail {

/// Loads lines until enough of them are no comments, in any format, to tell the format by.
inline void load_head(line_reader& input, file_format format) {
  constexpr int enough = sampled_rows + 2;
  int telling = 0;
  std::size_t scanned = 0;
  do {
    std::string_view rest = input.unread().substr(scanned);
    while (!rest.empty() && telling < enough) {
      std::string_view line = take_line(rest);
      if (line.size() > max_line_bytes) {
        throw line_too_long(input.line() + count_lines(input.unread()) - count_lines(rest));
      }
      const std::string_view word = take_word(line);
      if (!word.empty() && word != "c" && !starts_comment(word)) ++telling;
    }
    scanned = input.unread().size();
  } while (telling < enough && scanned < max_preamble_bytes && input.load_more());
  if (telling == 0 && scanned >= max_preamble_bytes && format == file_format::automatic) {
    throw line_fault("the opening comments and blank lines are past the limit of " +
                         std::to_string(max_preamble_bytes) + " bytes: pass them over with --skip",
                     input.line() + 1);
  }
}

inline void check_options(const read_options& options) {
  const std::size_t columns = options.columns.size();
  if (columns != 0 && columns != 3 && columns != 4) {
    throw line_fault("expected three or four columns in " + std::string(columns_hint));
  }
  if (options.decimal && options.decimal != '.' && options.decimal != ',') {
    throw line_fault("the decimal mark must be a point or a comma");
  }
  if (options.delimiter && !can_delimit(*options.delimiter)) {
    throw line_fault("the delimiter cannot be a quote, a line end or part of a number");
  }
}

inline file_format format_of(std::string_view head, const read_options& options) {
  if (options.format != file_format::automatic) return options.format;
  if (looks_like_matrix_market(head)) return file_format::matrix_market;
  return looks_like_dimacs(head) ? file_format::dimacs : file_format::automatic;
}

inline graph_file read_any(byte_source bytes, std::uint64_t size, std::string source,
                           const read_options& options) {
  graph_file file;
  file.source = std::move(source);
  line_reader input(std::move(bytes), size);
  try {
    check_options(options);
    while (input.line() < options.skip && input.has_line()) input.next_line();
    load_head(input, options.format);
    file.format = format_of(input.unread(), options);
    const bool is_table =
        file.format != file_format::dimacs && file.format != file_format::matrix_market;
    if (is_table) {
      table_reader(input, options).read(file);
    } else if (!options.columns.empty() || options.delimiter || options.decimal == ',') {
      throw line_fault(
          "--columns, --delimiter and --decimal are for tables: to read this file as "
          "one, add --format plain or --format csv",
          input.line() + 1);
    } else if (!input.has_line()) {
      throw line_fault("the file is empty", input.line() + 1);
    } else if (file.format == file_format::dimacs) {
      read_dimacs(input, file);
    } else {
      read_matrix_market(input, file);
    }
  } catch (const line_fault& fault) {
    throw read_error(file.source, fault.line() != 0 ? fault.line() : input.line(), fault.what());
  }
  return file;
}

}  // namespace meancycle::io::detail
