#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

#include "fuzz/properties.hpp"
#include "support/catch.hpp"

TEST_CASE("every reader keeps its properties on each fuzzing seed, whole or cut short") {
  int seeds = 0;
  for (const auto& entry :
       std::filesystem::directory_iterator(MEANCYCLE_SOURCE_DIR "/tests/fuzz/seeds")) {
    std::ostringstream content;
    content << std::ifstream(entry.path(), std::ios::binary).rdbuf();
    const std::string text = content.str();
    CAPTURE(entry.path().string());
    for (const auto& reader : fuzz::formats())
      CHECK_NOTHROW(fuzz::check_reader(text, reader.second));
    for (std::size_t length = 0; length < text.size(); ++length) {
      CAPTURE(length);
      CHECK_NOTHROW(fuzz::check_reader(text.substr(0, length), fuzz::io::file_format::automatic));
    }
    ++seeds;
  }
  CHECK(seeds >= 10);
}
