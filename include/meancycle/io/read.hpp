/// Reads a graph from a table of edges, a matrix, DIMACS, Matrix Market, LGF, KONECT or .teg.
///
/// The format is recognised from the content. A file is read once, in time and memory linear in
/// its size. Whatever is wrong or ambiguous in it is a `read_error` that names the line.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstddef>
#include <filesystem>
#include <istream>
#include <string>
#include <string_view>

#include "meancycle/io/detail/read_any.hpp"
#include "meancycle/io/detail/stream_bytes.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io {

/// Reads a stream to its end. Messages call it `source`.
inline graph_file read_graph(std::istream& in, const read_options& options = {},
                             const std::string& source = "<stream>") {
  return detail::read_any(detail::bytes_of(in), 0, source, options);
}

/// Reads a file.
inline graph_file read_graph(const std::filesystem::path& path, const read_options& options = {}) {
  detail::opened_file file(path);
  return detail::read_any(detail::bytes_of(file.stream), file.size, file.source, options);
}

/// Reads a file's content. Messages call it `source`.
inline graph_file parse_graph(std::string_view text, const read_options& options = {},
                              const std::string& source = "<text>") {
  const auto bytes = [rest = text](char* out, std::size_t count) mutable {
    count = rest.copy(out, count);
    rest.remove_prefix(count);
    return count;
  };
  return detail::read_any(bytes, text.size(), source, options);
}

}  // namespace meancycle::io

#include "meancycle/core/detail/restore_macros.inc"
