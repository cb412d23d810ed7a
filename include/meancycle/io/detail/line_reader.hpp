/// Turns a stream of bytes into whole lines that end in '\n', a block at a time.
///
/// Byte-order marks, UTF-16, the three kinds of line end and code fences are dealt with only here.
/// A block is small enough to stay in the cache between being read and being parsed.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meancycle/io/detail/foreign_formats.hpp"
#include "meancycle/io/detail/text.hpp"
#include "meancycle/io/detail/unicode.hpp"

namespace meancycle::io::detail {

/// Fills a buffer and returns how many bytes it wrote: fewer than asked only at the end.
using byte_source = std::function<std::size_t(char*, std::size_t)>;

inline line_fault line_too_long(std::uint64_t line) {
  return line_fault("the line is past the limit of " + std::to_string(max_line_bytes) + " bytes",
                    line);
}

/// Turns the lines that open and close a Markdown code block, such as ```csv, into blanks. The text
/// from `start` to `end` must be whole lines.
inline void blank_code_fences(std::string& text, std::size_t start, std::size_t end) {
  const std::string_view lines(text.data() + start, end - start);
  for (const std::string_view fence : {"```", "~~~"}) {
    for (std::size_t at = lines.find(fence); at != std::string_view::npos;) {
      const std::size_t line_start = lines.rfind('\n', at) + 1;
      const std::size_t line_end = std::min(lines.find('\n', at), lines.size());
      std::string_view line = trim(lines.substr(line_start, line_end - line_start));
      if (line.starts_with(fence)) {
        line = trim(line.substr(std::min(line.find_first_not_of(fence[0]), line.size())));
        if (std::all_of(line.begin(), line.end(), is_letter)) {
          std::fill_n(text.data() + start + line_start, line_end - line_start, ' ');
        }
      }
      at = lines.find(fence, line_end);
    }
  }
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
    drop_consumed();
    const std::size_t old_lines_end = lines_end_;
    while (lines_end_ == old_lines_end && !ended_) {
      if (end_ - lines_end_ > max_line_bytes) throw line_too_long(line_in_buffer());
      load_block();
    }
    return lines_end_ != old_lines_end;
  }

  /// The next block or more, whether or not it ends a line: a document may be one long line.
  std::string_view peek() {
    if (end_ - begin_ < block_bytes && !ended_) load_block();
    return {buffer_.data() + begin_, end_ - begin_};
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

  /// Consumes lines up to the next that is neither blank nor a comment, and returns that trimmed.
  std::optional<std::string_view> next_telling_line() {
    while (has_line()) {
      std::string_view line = next_line();
      if (line = take_telling_line(line); !line.empty()) return line;
    }
    return std::nullopt;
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
    if (has_fences_) blank_code_fences(text, 0, text.size());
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

  /// The number of the line that the buffer ends in.
  [[nodiscard]] std::uint64_t line_in_buffer() const { return line_ + count_lines(buffer_) + 1; }

  void drop_consumed() {
    if (begin_ == 0) return;
    buffer_.erase(0, begin_);
    std::erase_if(returns_, [&](const line_end& end) { return end.offset < begin_; });
    for (line_end& end : returns_) end.offset -= begin_;
    end_ -= begin_;
    lines_end_ -= std::exchange(begin_, 0);
    may_be_quoted_ = buffer_.find('"') != std::string::npos;
  }

  void load_block() {
    buffer_.resize(end_);
    append_block();
    unify_line_ends(end_);
    if (ended_ && !buffer_.empty() && buffer_.back() != '\n') buffer_ += '\n';
    const std::size_t last = std::string_view(buffer_).substr(end_).rfind('\n');
    if (last != std::string_view::npos) {
      if (has_fences_) blank_code_fences(buffer_, lines_end_, end_ + last + 1);
      lines_end_ = end_ + last + 1;
    }
    end_ = buffer_.size();
    buffer_.append(padding, '\0');
  }

  void append_block() {
    const std::size_t start = buffer_.size();
    buffer_.resize(start + block_bytes);
    const std::size_t count = source_(buffer_.data() + start, block_bytes);
    buffer_.resize(start + count);
    ended_ = count < block_bytes;
    if (bytes_read_ == 0) {
      refuse_binary_file(buffer_);
      decoder_.detect(buffer_);
      has_fences_ =
          buffer_.find('`') != std::string::npos || buffer_.find('~') != std::string::npos;
    }
    bytes_read_ += count;
    if (!decoder_.decode(buffer_, start, ended_)) {
      throw line_fault("the UTF-16 text is broken", line_in_buffer());
    }
  }

  /// Makes each CR or CRLF from `start` on an LF.
  void unify_line_ends(std::size_t start) {
    std::string_view rest = std::string_view(buffer_).substr(start);
    char* out = buffer_.data() + start;
    const auto offset = [&] { return static_cast<std::size_t>(out - buffer_.data()); };
    may_be_quoted_ = may_be_quoted_ || rest.find('"') != std::string_view::npos;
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
      if (may_be_quoted_) returns_.push_back({offset(), "\r"});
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
  text_decoder decoder_;
  bool has_fences_ = false;  // They are looked for only if the first block may have one.
  bool may_be_quoted_ = false;
  bool after_return_ = false;
  bool ended_ = false;
};

}  // namespace meancycle::io::detail
