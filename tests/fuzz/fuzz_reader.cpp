/// The libFuzzer target. MEANCYCLE_FUZZ_FORMAT names the reader; see `run` in this folder.
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "fuzz/properties.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const auto format = [] {
    const char* const name = std::getenv("MEANCYCLE_FUZZ_FORMAT");
    return fuzz::formats().at(name == nullptr ? "automatic" : name);
  }();
  fuzz::check_reader(std::string(data, data + size), format);
  return 0;
}
