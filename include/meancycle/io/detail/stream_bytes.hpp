/// Streams and files as sources of bytes.
#pragma once

#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <istream>
#include <string>
#include <system_error>

#include "meancycle/io/detail/line_reader.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io::detail {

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

struct opened_file {
  std::string source;
  std::ifstream stream;
  std::uint64_t size = 0;  // 0 for a pipe.

  explicit opened_file(const std::filesystem::path& path) {
    const std::u8string utf8 = path.u8string();
    source.assign(utf8.begin(), utf8.end());
    std::error_code unknown;
    if (std::filesystem::is_directory(path, unknown)) throw read_error(source, 0, "is a directory");
    errno = 0;
    stream.open(path, std::ios::binary);
    if (!stream) {
      throw read_error(source, 0, "cannot open: " + std::generic_category().message(errno));
    }
    const std::uintmax_t bytes = std::filesystem::file_size(path, unknown);
    if (!unknown) size = bytes;
  }
};

}  // namespace meancycle::io::detail
