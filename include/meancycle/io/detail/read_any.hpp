/// Recognises a file's format, runs its reader, and gives its faults their place.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "meancycle/io/detail/formats.hpp"
#include "meancycle/io/detail/unused.hpp"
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
      if (!word.empty() && word != "c" && word != "//" && !starts_comment(word)) ++telling;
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
  if (options.columns.size() > 4) {
    throw line_fault("expected at most four columns in " + std::string(columns_hint));
  }
  if (!options.ends.empty() && options.ends.size() != 2) {
    throw line_fault("expected two columns in --ends FROM,TO");
  }
  if (!options.fee.empty() && !options.product) {
    throw line_fault("--fee is for rates that multiply: add --product");
  }
  if (!options.vertex_weight.empty() && options.product) {
    throw line_fault("--vertex-weight is added to weights, so it cannot go with --product");
  }
  if (options.decimal && options.decimal != '.' && options.decimal != ',') {
    throw line_fault("the decimal mark must be a point or a comma");
  }
  if (options.delimiter && !can_delimit(*options.delimiter)) {
    throw line_fault("the delimiter cannot be a quote, a line end or part of a number");
  }
}

/// Passes over what --skip asks, and finds the format. Unless that has long lines, the head is
/// loaded.
inline file_format open_graph(line_reader& input, const read_options& options) {
  check_options(options);
  while (input.line() < options.skip && input.has_line()) input.next_line();
  file_format format = format_of(input.peek(), options, has_long_lines);
  if (format == file_format::matrix && looks_like_bracket_matrix(input.peek(), options)) {
    return format;
  }
  if (format == file_format::automatic || (entry_of(format).traits & has_long_lines) == 0) {
    load_head(input, options.format);
    format = format_of(input.unread(), options);
  }
  if (input.peek().empty()) throw line_fault("the file is empty", input.line() + 1);
  return format == file_format::automatic ? file_format::plain : format;
}

inline void refuse_document(line_reader& input, const read_options& /*options*/, graph_file& file) {
  throw line_fault(std::string("this is ") + entry_of(file.format).name +
                       ", which the meancycle command reads, as does read_file of "
                       "meancycle::formats, but not read_graph",
                   input.line() + 1);
}

/// `read_document` is for the formats that have no reader in the table.
inline graph_file read_any(const byte_source& bytes, std::uint64_t size, std::string source,
                           const read_options& options,
                           format_reader read_document = refuse_document) {
  graph_file file;
  file.source = std::move(source);
  line_reader input(
      [&](char* out, std::size_t count) {
        check_progress(options);
        return bytes(out, count);
      },
      size);
  try {
    file.format = open_graph(input, options);
    const format_entry& entry = entry_of(file.format);
    check_flags(entry, options);
    (entry.read != nullptr ? entry.read : read_document)(input, options, file);
    note_unused(file, options);
    file.description = entry_of(file.format).name + ("; " + file.description);
  } catch (const line_fault& fault) {
    throw read_error(file.source, fault.line() != 0 ? fault.line() : input.line(), fault.what());
  }
  return file;
}

}  // namespace meancycle::io::detail
