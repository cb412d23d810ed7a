/// Turns a stream of bytes into whole lines that end in '\n', a block at a time.
///
/// Byte-order marks, UTF-16 and the three kinds of line end are dealt with here and nowhere else.
/// A block is small enough to stay in the cache between being read and being parsed.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meancycle/io/detail/text.hpp"
#include "meancycle/io/detail/unicode.hpp"

namespace meancycle::io::detail {

/// Fills a buffer and returns how many bytes it wrote: fewer than asked only at the end.
using byte_source = std::function<std::size_t(char*, std::size_t)>;

inline line_fault line_too_long(std::uint64_t line) {
  return line_fault("the line is past the limit of " + std::to_string(max_line_bytes) + " bytes",
                    line);
}

class line_reader {
 public:
  /// This many bytes can be read past the end of `unread()`.
  static constexpr std::size_t padding = 64;
  static constexpr std::size_t block_bytes = std::size_t{1} << 16;

  /// `total_bytes` is the size of the input, or 0 if that is unknown.
  line_reader(byte_source source, std::uint64_t total_bytes)
      : source_(std::move(source)), total_bytes_(total_bytes) {}

  /// The whole lines that are in memory and not yet consumed.
  [[nodiscard]] std::string_view unread() const {
    return {buffer_.data() + begin_, lines_end_ - begin_};
  }

  /// Adds at least one line to `unread()`, which moves. False at the end of the input.
  bool load_more() {
    buffer_.resize(end_);
    buffer_.erase(0, begin_);
    std::erase_if(returns_, [&](const line_end& end) { return end.offset < begin_; });
    for (line_end& end : returns_) end.offset -= begin_;
    lines_end_ -= std::exchange(begin_, 0);
    const std::size_t old_lines_end = lines_end_;
    while (lines_end_ == old_lines_end && !ended_) {
      if (buffer_.size() - lines_end_ > max_line_bytes) throw line_too_long(line_in_buffer());
      const std::size_t start = buffer_.size();
      append_block();
      unify_line_ends(start);
      if (ended_ && !buffer_.empty() && buffer_.back() != '\n') buffer_ += '\n';
      const std::size_t last = std::string_view(buffer_).substr(start).rfind('\n');
      if (last != std::string_view::npos) lines_end_ = start + last + 1;
    }
    end_ = buffer_.size();
    buffer_.append(padding, '\0');
    return lines_end_ != old_lines_end;
  }

  /// Whether a line is left. If so, it is in `unread()`.
  bool has_line() { return begin_ != lines_end_ || load_more(); }

  void consume(std::size_t bytes, std::uint64_t lines) {
    begin_ += bytes;
    line_ += lines;
  }

  /// Consumes the next line, of which there must be one, and returns it without its end.
  std::string_view next_line() {
    std::string_view text = unread();
    const std::string_view line = take_line(text);
    consume(line.size() + 1, 1);
    if (line.size() > max_line_bytes) throw line_too_long(line_);
    return line;
  }

  /// Consumes all that is left, however long its lines are.
  std::string take_rest() {
    std::string text = buffer_.substr(begin_, end_ - begin_);
    text.reserve(static_cast<std::size_t>(std::min<std::uint64_t>(total_bytes_, 1U << 28U)));
    line_ += count_lines(text);
    for (begin_ = lines_end_ = end_ = 0; !ended_; text += buffer_) {
      buffer_.clear();
      returns_.clear();
      append_block();
      unify_line_ends(0);
      line_ += count_lines(buffer_);
      if (text.size() + buffer_.size() > max_document_bytes) {
        throw line_fault("the document is past the limit of 2 GiB", line_ + 1);
      }
    }
    return text;
  }

  /// The first `bytes` of `unread()`, with the line ends that the input has inside quotes.
  [[nodiscard]] std::string with_own_line_ends(std::size_t bytes) const {
    std::string text;
    std::size_t at = begin_;
    auto end = std::partition_point(returns_.begin(), returns_.end(),
                                    [&](const line_end& e) { return e.offset < begin_; });
    for (; end != returns_.end() && end->offset < begin_ + bytes; at = end++->offset + 1) {
      text.append(buffer_, at, end->offset - at).append(end->text);
    }
    return text.append(buffer_, at, begin_ + bytes - at);
  }

  /// The number of the last line consumed, from 1.
  [[nodiscard]] std::uint64_t line() const { return line_; }

  /// How many times larger the input is than the part consumed; 0 if that is unknown.
  [[nodiscard]] double whole_over_consumed() const {
    const std::uint64_t held = end_ - begin_;
    if (bytes_read_ <= held) return 0;
    return static_cast<double>(total_bytes_) / static_cast<double>(bytes_read_ - held);
  }

 private:
  struct line_end {
    std::size_t offset;
    const char* text;
  };

  enum class encoding { bytes, utf16_little, utf16_big };

  /// The number of the line that the buffer ends in.
  [[nodiscard]] std::uint64_t line_in_buffer() const { return line_ + count_lines(buffer_) + 1; }

  void append_block() {
    const std::size_t start = buffer_.size();
    buffer_.resize(start + block_bytes);
    const std::size_t count = source_(buffer_.data() + start, block_bytes);
    buffer_.resize(start + count);
    ended_ = count < block_bytes;
    if (bytes_read_ == 0) detect_encoding();
    bytes_read_ += count;
    if (encoding_ != encoding::bytes) decode_utf16(start);
  }

  void detect_encoding() {
    using namespace std::string_view_literals;
    const std::string_view head = buffer_;
    for (const std::string_view mark :
         {"PK\3\4"sv, "\x1F\x8B"sv, "\xFD\x37zXZ"sv, "\x28\xB5\x2F\xFD"sv, "\xD0\xCF\x11\xE0"sv}) {
      if (head.starts_with(mark)) {
        throw line_fault("this is an archive or a workbook: unpack it, or save it as CSV", 1);
      }
    }
    if (head.starts_with("\xFF\xFE\0\0"sv) || head.starts_with("\0\0\xFE\xFF"sv)) {
      throw line_fault("this is UTF-32: save it as UTF-8", 1);
    }
    if (head.starts_with("\xEF\xBB\xBF")) {
      buffer_.erase(0, 3);
    } else if (head.starts_with("\xFF\xFE") || head.starts_with("\xFE\xFF")) {
      encoding_ = head[0] == '\xFF' ? encoding::utf16_little : encoding::utf16_big;
      buffer_.erase(0, 2);
    } else if (head.size() >= 4 && (head[0] == 0) != (head[1] == 0) &&
               (head[0] == 0) == (head[2] == 0) && (head[1] == 0) == (head[3] == 0)) {
      encoding_ = head[1] == 0 ? encoding::utf16_little : encoding::utf16_big;
    }
  }

  void decode_utf16(std::size_t start) {
    const std::string raw = buffer_.substr(start);
    buffer_.resize(start);
    const std::size_t high = encoding_ == encoding::utf16_little ? 1 : 0;
    const auto byte = [&](std::size_t k) { return char32_t{static_cast<unsigned char>(raw[k])}; };
    const auto broken = [&] { return line_fault("the UTF-16 text is broken", line_in_buffer()); };
    for (std::size_t k = 0; k + 1 < raw.size(); k += 2) {
      const char32_t unit = byte(k + high) << 8U | byte(k + 1 - high);
      const bool second_half = (unit & 0xFC00U) == 0xDC00;
      if (second_half != (first_half_ != 0)) throw broken();
      if (second_half) {
        append_utf8(buffer_, 0x10000 + ((first_half_ & 0x3FFU) << 10U) + (unit & 0x3FFU));
        first_half_ = 0;
      } else if ((unit & 0xFC00U) == 0xD800) {
        first_half_ = unit;
      } else {
        append_utf8(buffer_, unit);
      }
    }
    if (ended_ && (raw.size() % 2 != 0 || first_half_ != 0)) throw broken();
  }

  /// Makes each CR or CRLF from `start` on an LF.
  void unify_line_ends(std::size_t start) {
    std::string_view rest = std::string_view(buffer_).substr(start);
    char* out = buffer_.data() + start;
    const auto offset = [&] { return static_cast<std::size_t>(out - buffer_.data()); };
    const bool may_be_quoted = buffer_.find('"') != std::string::npos;
    while (!rest.empty()) {
      if (after_return_ && rest.front() == '\n') {
        rest.remove_prefix(1);
        if (!returns_.empty() && returns_.back().offset + 1 == offset())
          returns_.back().text = "\r\n";
      }
      const std::size_t length = std::min(rest.find('\r'), rest.size());
      if (out != rest.data()) std::memmove(out, rest.data(), length);
      out += length;
      after_return_ = length < rest.size();
      if (!after_return_) break;
      if (may_be_quoted) returns_.push_back({offset(), "\r"});
      *out++ = '\n';
      rest.remove_prefix(length + 1);
    }
    buffer_.resize(offset());
  }

  byte_source source_;
  std::uint64_t total_bytes_;
  std::uint64_t bytes_read_ = 0;
  std::uint64_t line_ = 0;
  std::string buffer_;             // Consumed text, whole lines, part of a line, padding.
  std::vector<line_end> returns_;  // What the buffer's line ends were, if not LF and after a quote.
  std::size_t begin_ = 0;
  std::size_t lines_end_ = 0;
  std::size_t end_ = 0;
  encoding encoding_ = encoding::bytes;
  char32_t first_half_ = 0;  // Of a UTF-16 surrogate pair.
  bool after_return_ = false;
  bool ended_ = false;
};

}  // namespace meancycle::io::detail
