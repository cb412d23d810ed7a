#include "formats/input_bytes.hpp"

#include <cstddef>
#include <iostream>
#include <memory>
#include <string_view>
#include <utility>

#include "meancycle/io/detail/stream_bytes.hpp"

#ifdef MEANCYCLE_HAVE_ZLIB
#include <zlib.h>
#endif

namespace meancycle::io::detail {
namespace {

#ifdef MEANCYCLE_HAVE_ZLIB

/// Unpacks one gzip stream after another, as gzip does.
class gzip_reader {
 public:
  explicit gzip_reader(byte_source packed) : packed_(std::move(packed)) {
    constexpr int gzip_only = 16;
    if (inflateInit2(&stream_, gzip_only + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  gzip_reader(const gzip_reader&) = delete;
  gzip_reader& operator=(const gzip_reader&) = delete;
  ~gzip_reader() { inflateEnd(&stream_); }

  std::size_t read(char* out, std::size_t count) {
    stream_.next_out = reinterpret_cast<Bytef*>(out);
    stream_.avail_out = static_cast<uInt>(count);
    while (stream_.avail_out != 0 && (has_input() || !at_stream_end_)) {
      if (at_stream_end_ && *stream_.next_in == 0) {  // Padding.
        ++stream_.next_in;
        --stream_.avail_in;
      } else {
        unpack_some();
      }
    }
    unpacked_bytes_ += count - stream_.avail_out;
    if (unpacked_bytes_ > free_bytes + most_ratio * (packed_bytes_ - stream_.avail_in)) {
      throw line_fault("the unpacked size is past the limit of 64 MiB plus " +
                       std::to_string(most_ratio) +
                       " times the packed size: if you trust the file, unpack it with gzip -d");
    }
    return count - stream_.avail_out;
  }

 private:
  // Lists of edges shrink 3 to 10 times, and gzip at most 1,032 times.
  static constexpr std::uint64_t most_ratio = 200;
  static constexpr std::uint64_t free_bytes = std::uint64_t{64} << 20U;

  bool has_input() {
    if (stream_.avail_in == 0) {
      stream_.avail_in = static_cast<uInt>(packed_(block_.data(), block_.size()));
      stream_.next_in = reinterpret_cast<Bytef*>(block_.data());
      packed_bytes_ += stream_.avail_in;
    }
    return stream_.avail_in != 0;
  }

  void unpack_some() {
    if (at_stream_end_) inflateReset(&stream_);
    const int status = inflate(&stream_, Z_NO_FLUSH);
    at_stream_end_ = status == Z_STREAM_END;
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status == Z_BUF_ERROR) throw line_fault("the gzip data is cut short");
    if (status != Z_OK && !at_stream_end_) {
      throw line_fault(std::string("the gzip data is damaged: ") +
                       (stream_.msg != nullptr ? stream_.msg : "it needs a dictionary"));
    }
  }

  byte_source packed_;
  std::string block_ = std::string(line_reader::block_bytes, '\0');
  z_stream stream_{};
  std::uint64_t packed_bytes_ = 0;
  std::uint64_t unpacked_bytes_ = 0;
  bool at_stream_end_ = false;
};

byte_source unpacked(byte_source packed) {
  return [reader = std::make_shared<gzip_reader>(std::move(packed))](char* out, std::size_t count) {
    return reader->read(out, count);
  };
}

#else

byte_source unpacked(const byte_source& /*packed*/) {
  throw line_fault(missing_library("gzip", "zlib", "zlib1g-dev") + ", or unpack it with gzip -d");
}

#endif

input_bytes unpacked_if_gzip(input_bytes input) {
  try {
    std::string mark(2, '\0');
    mark.resize(input.read(mark.data(), mark.size()));
    input.read = [mark, rest = std::move(input.read)](char* out, std::size_t count) mutable {
      const std::size_t led = mark.copy(out, count);
      mark.erase(0, led);
      return led + rest(out + led, count - led);
    };
    if (mark == "\x1F\x8B") input = {input.source, unpacked(input.read)};
  } catch (const line_fault& fault) {
    throw read_error(input.source, 1, fault.what());
  }
  return input;
}

}  // namespace

input_bytes open_input(const std::filesystem::path& path) {
  const auto file = std::make_shared<opened_file>(path);
  const auto read = [file, bytes = bytes_of(file->stream)](char* out, std::size_t count) {
    return bytes(out, count);
  };
  return unpacked_if_gzip({file->source, read, file->size});
}

input_bytes open_input(std::istream& in, const std::string& source) {
  return unpacked_if_gzip({source, bytes_of(in)});
}

input_text read_text(const std::string& path) {
  return read_text(path == "-" ? open_input(std::cin, "<stdin>") : open_input(path));
}

input_text read_text(const input_bytes& input) {
  line_reader lines(input.read, input.size);
  try {
    return {input.source, to_utf8(lines.take_rest())};
  } catch (const line_fault& fault) {
    throw read_error(input.source, fault.line() != 0 ? fault.line() : lines.line() + 1,
                     fault.what());
  }
}

std::string missing_library(const std::string& format, const std::string& library,
                            const std::string& debian_package) {
  return "this is " + format + ", and meancycle was built without " + library + ": install that (" +
         debian_package + " on Debian) and build again";
}

}  // namespace meancycle::io::detail
