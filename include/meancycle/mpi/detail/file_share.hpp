/// A rank's share of a file: an equal range of its bytes, moved to the starts of lines.
#pragma once

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <numeric>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "meancycle/io/detail/line_reader.hpp"
#include "meancycle/mpi/detail/mailbox.hpp"

namespace meancycle::mpi::detail {

using io::detail::line_fault;
using io::detail::line_reader;

/// Runs `read`, and gives the line that `input` is at to a fault that has none.
template <class Read>
void at_lines_of(const line_reader& input, Read read) {
  try {
    read();
  } catch (const line_fault& fault) {
    throw line_fault(fault.what(), fault.line() != 0 ? fault.line() : input.line());
  }
}

class file_share {
 public:
  /// Collective.
  file_share(network& net, const std::filesystem::path& path) : net_(net) {
    const std::string where = net.rank() == 0 ? "" : " on rank " + std::to_string(net.rank());
    std::error_code unknown;
    const std::filesystem::file_status kind = std::filesystem::status(path, unknown);
    if (std::filesystem::is_directory(kind)) throw line_fault("is a directory" + where);
    if (std::filesystem::exists(kind) && !std::filesystem::is_regular_file(kind)) {
      throw line_fault("is not a regular file" + where + ", so ranks cannot read parts of it");
    }
    errno = 0;
    in_.open(path, std::ios::binary);
    if (!in_) {
      throw line_fault("cannot open" + where + ": " + std::generic_category().message(errno));
    }
    size_ = std::filesystem::file_size(path);
    if (from_each(net, size_).front() != size_) {
      throw line_fault("its size" + where + " is not that on rank 0");
    }
    std::array<char, 4> start{};
    const std::string_view mark(start.data(), read_at(0, start.data(), start.size()));
    if (mark.starts_with("\xEF\xBB\xBF")) text_start_ = 3;
    is_wide_ = mark.starts_with("\xFF\xFE") || mark.starts_with("\xFE\xFF") ||
               mark.find('\0') != std::string_view::npos;
  }

  /// The file from its start.
  line_reader head() { return {bytes(0, size_, ""), size_}; }

  /// Collective. This rank's part of what follows the first `lines_before` lines. The reader
  /// counts lines as the whole file does.
  line_reader body(std::uint64_t lines_before) {
    if (is_wide_) throw line_fault("ranks cannot read parts of UTF-16: save it as UTF-8", 1);
    std::uint64_t start = text_start_;
    for (std::uint64_t line = 0; line < lines_before; ++line) start = next_line_start(start);
    const auto boundary = [&](std::uint64_t rank) {
      const std::uint64_t share = (size_ - start) / net_.size() + 1;
      return rank == 0 ? start : next_line_start(start + rank * share - 1);
    };
    const std::uint64_t begin = boundary(net_.rank());
    const std::uint64_t end = boundary(net_.rank() + 1);
    const std::vector<std::uint64_t> lines = from_each(net_, count_lines(begin, end));

    // Blank lines come first, or the reader would look for a byte-order mark in mid-file.
    constexpr std::string_view lead = "\n\n\n\n";
    line_reader input(bytes(begin, end, lead), end - begin + lead.size());
    input.consume(
        0, std::accumulate(lines.begin(), lines.begin() + net_.rank(), lines_before) - lead.size());
    for (std::size_t k = 0; k < lead.size() && input.has_line(); ++k) input.next_line();
    return input;
  }

 private:
  std::size_t read_at(std::uint64_t offset, char* out, std::size_t count) {
    count = static_cast<std::size_t>(std::min<std::uint64_t>(count, size_ - offset));
    in_.seekg(static_cast<std::streamoff>(offset));
    if (!in_.read(out, static_cast<std::streamsize>(count))) {
      throw line_fault("the input cannot be read");
    }
    return count;
  }

  io::detail::byte_source bytes(std::uint64_t at, std::uint64_t end, std::string_view lead) {
    return [this, at, end, lead](char* out, std::size_t count) mutable {
      const std::size_t led = lead.copy(out, count);
      lead.remove_prefix(led);
      const auto wanted = static_cast<std::size_t>(std::min<std::uint64_t>(count - led, end - at));
      at += read_at(at, out + led, wanted);
      return led + wanted;
    };
  }

  /// Past the first LF, CR or CRLF from `offset` on, or the end of the file.
  std::uint64_t next_line_start(std::uint64_t offset) {
    std::array<char, 512> block{};
    // Blocks overlap by a byte, which tells a CR from a CRLF.
    for (; offset + 1 < size_; offset += block.size() - 1) {
      const std::string_view text(block.data(), read_at(offset, block.data(), block.size()));
      const std::size_t end = text.substr(0, text.size() - 1).find_first_of("\r\n");
      if (end != std::string_view::npos)
        return offset + end + (text.substr(end, 2) == "\r\n" ? 2 : 1);
    }
    return size_;
  }

  std::uint64_t count_lines(std::uint64_t begin, std::uint64_t end) {
    std::string block(line_reader::block_bytes + 1, '\0');
    std::uint64_t lines = 0;
    for (; begin < end; begin += line_reader::block_bytes) {
      const std::string_view more(block.data(), read_at(begin, block.data(), block.size()));
      const std::string_view text =
          more.substr(0, std::min<std::uint64_t>(line_reader::block_bytes, end - begin));
      lines += io::detail::count_lines(text);
      for (auto at = text.find('\r'); at != std::string_view::npos; at = text.find('\r', at + 1)) {
        if (more.substr(at, 2) != "\r\n") ++lines;
      }
    }
    return lines;
  }

  network& net_;
  std::ifstream in_;
  std::uint64_t size_ = 0;
  std::uint64_t text_start_ = 0;
  bool is_wide_ = false;
};

}  // namespace meancycle::mpi::detail
