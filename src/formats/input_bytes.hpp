/// The content of a file or of standard input, unpacked if it is gzip.
#pragma once

#include <cstdint>
#include <filesystem>
#include <istream>
#include <string>

#include "meancycle/io/detail/line_reader.hpp"

namespace meancycle::io::detail {

struct input_bytes {
  std::string source;      ///< The name for messages.
  byte_source read;        ///< Throws `line_fault`.
  std::uint64_t size = 0;  ///< 0 where it is not known.
};

/// These throw `read_error`.
input_bytes open_input(const std::filesystem::path& path);
input_bytes open_input(std::istream& in, const std::string& source);

struct input_text {
  std::string source;
  std::string text;  ///< UTF-8, with LF at the ends of lines.
};

/// All of the input, up to `max_document_bytes`. Throws `read_error`.
input_text read_text(const input_bytes& input);

/// The same, where "-" is standard input.
input_text read_text(const std::string& path);

/// The cause to give when a file of this format comes to a build that lacks its library.
std::string missing_library(const std::string& format, const std::string& library,
                            const std::string& debian_package);

}  // namespace meancycle::io::detail
