/// Reads a graph from DIMACS, Matrix Market, CSV or a plain list of edges.
///
/// The format is recognised from the content. A file is read once, in time and memory linear in
/// its size. Whatever is wrong or ambiguous in it is a `read_error` that names the line.
#pragma once

#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <istream>
#include <string>
#include <string_view>
#include <system_error>

#include "meancycle/io/detail/read_any.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io {

namespace detail {

inline byte_source bytes_of(std::istream& in) {
  return [&in](char* out, std::size_t count) {
    try {
      in.read(out, static_cast<std::streamsize>(count));
    } catch (const std::ios_base::failure&) {
      // A stream may be set to throw at its end. Its state tells the two apart.
    }
    if (in.bad() || (in.fail() && !in.eof())) throw line_fault("the input cannot be read");
    return static_cast<std::size_t>(in.gcount());
  };
}

}  // namespace detail

/// Reads a stream to its end. Messages call it `source`.
inline graph_file read_graph(std::istream& in, const read_options& options = {},
                             const std::string& source = "<stream>") {
  return detail::read_any(detail::bytes_of(in), 0, source, options);
}

/// Reads a file.
inline graph_file read_graph(const std::filesystem::path& path, const read_options& options = {}) {
  const std::u8string utf8 = path.u8string();
  const std::string source(utf8.begin(), utf8.end());
  std::error_code unknown;
  if (std::filesystem::is_directory(path, unknown)) throw read_error(source, 0, "is a directory");
  errno = 0;
  std::ifstream in(path, std::ios::binary);
  if (!in) throw read_error(source, 0, "cannot open: " + std::generic_category().message(errno));
  const std::uintmax_t size = std::filesystem::file_size(path, unknown);
  return detail::read_any(detail::bytes_of(in), unknown ? 0 : size, source, options);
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
