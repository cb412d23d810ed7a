#include "transcript.hpp"

#include <sstream>

#include "support/catch.hpp"

TEST_CASE("a wildcard stands for any text and nothing else does") {
  using transcript::matches;
  CHECK(matches("mean 9/2", "mean 9/2"));
  CHECK(matches("in ... ms", "in 0.25 ms"));
  CHECK(matches("a\n...\nd...", "a\nb\nc\nd"));
  CHECK_FALSE(matches("mean 9/2", "mean 9/20"));
  CHECK_FALSE(matches("in ... ms", "within 3 ms"));
  CHECK_FALSE(matches("in ... ms", "in 3 ms!"));
  CHECK_FALSE(matches("ab...bc", "abc"));
  CHECK_FALSE(matches("...b...a...", "ab"));
}

TEST_CASE("a wildcard cannot hide a failed command") {
  using transcript::is_as_shown;
  CHECK(is_as_shown({"", "...\n"}, "anything  \n\n", 0));
  CHECK(is_as_shown({"", "a.csv:2: ...\n"}, "a.csv:2: no weight\n", 2));
  CHECK_FALSE(is_as_shown({"", "...\n"}, "a.csv:2: no weight\n", 2));
  CHECK_FALSE(is_as_shown({"", ""}, "", 1));
  CHECK_FALSE(is_as_shown({"", "mean 3\n"}, "mean 3\n", 139));
}

TEST_CASE("a transcript is split into commands and their output") {
  std::istringstream text("$ a \\\n  b\none\n> two\n$ cat <<E\n> x\n> E\n");
  const auto steps = transcript::parse(text);
  REQUIRE(steps.size() == 2);
  CHECK(steps[0].command == "a \\\n  b");
  CHECK(steps[0].output == "one\n> two\n");
  CHECK(steps[1].command == "cat <<E\nx\nE");
  CHECK(steps[1].output.empty());

  std::istringstream no_prompt("meancycle solve a.csv\n");
  CHECK_THROWS(transcript::parse(no_prompt));
}
