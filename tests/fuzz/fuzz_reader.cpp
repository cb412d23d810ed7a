/// The libFuzzer target. MEANCYCLE_FUZZ_FORMAT names the reader; see `run` in this folder.
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "formats/documents.hpp"
#include "fuzz/properties.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const auto format = [] {
    const char* const name = std::getenv("MEANCYCLE_FUZZ_FORMAT");
    return fuzz::formats().at(name == nullptr ? "automatic" : name);
  }();
  namespace detail = meancycle::io::detail;
  const bool is_document =
      detail::entry_of(format).read == nullptr && format != meancycle::io::file_format::automatic;
  fuzz::check_reader(std::string(data, data + size), format,
                     is_document ? detail::read_document : detail::refuse_document);
  return 0;
}
