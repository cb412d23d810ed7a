/// Solves a text with the command.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "cli/run.hpp"
#include "support/catch.hpp"

inline nlohmann::json solved(const std::string& input, const std::string& flags = "") {
  const run_result ran = sandbox().run("meancycle solve - --json " + flags, input);
  CAPTURE(input, flags, ran.err);
  REQUIRE(ran.status == 0);
  return nlohmann::json::parse(ran.out);
}
