/// Files as users' tools save them. tests/files/written/write.py makes those in its folder.
#include <cmath>
#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>

#include "cli/run.hpp"
#include "support/catch.hpp"

TEST_CASE("each saved file gives its answer, or the message that its table allows") {
  const std::filesystem::path folder =
      GENERATE(MEANCYCLE_SOURCE_DIR "/tests/files", MEANCYCLE_SOURCE_DIR "/tests/files/written");
  std::ifstream table(folder / "answers.tsv");
  const sandbox box;
  int files = 0;
  std::string line;
  for (std::getline(table, line); std::getline(table, line); ++files) {
    std::istringstream cells(line);
    std::string file, flags, value, word;
    for (std::string* const cell : {&file, &flags, &value, &word}) std::getline(cells, *cell, '\t');
    const run_result ran =
        box.run("meancycle solve - --json " + flags + " <" + shell_word(folder / file));
    CAPTURE(line, ran.err);
    if (!word.empty()) {
      CHECK(holds(ran.err, word));
      continue;
    }
    REQUIRE(ran.status == 0);
    const auto answer = nlohmann::json::parse(ran.out);
    if (holds(flags, "--product")) {
      CHECK(std::abs(answer.at("value").get<double>() - std::stod(value)) < 1e-14);
    } else {
      CHECK(answer.at("exact") == value);
    }
  }
  CHECK(files >= 25);
}

TEST_CASE("each model gives its value and its cycle, or the message that its table allows") {
  const std::filesystem::path folder = MEANCYCLE_SOURCE_DIR "/tests/files/models";
  std::ifstream table(folder / "answers.tsv");
  const sandbox box;
  int files = 0;
  std::string line;
  for (std::getline(table, line); std::getline(table, line); ++files) {
    std::istringstream cells(line);
    std::string file, flags, value, cycle, word;
    for (auto* const cell : {&file, &flags, &value, &cycle, &word})
      std::getline(cells, *cell, '\t');
    const run_result ran =
        box.run("meancycle solve - --json " + flags + " <" + shell_word(folder / file));
    CAPTURE(line, ran.err);
    if (!word.empty()) {
      CHECK(holds(ran.err, word));
      continue;
    }
    REQUIRE((ran.status == 0 && ran.err.empty()));
    const auto answer = nlohmann::json::parse(ran.out);
    if (holds(flags, "--product")) {
      CHECK(std::abs(answer.at("value").get<double>() - std::stod(value)) < 1e-14);
    } else {
      CHECK(answer.at("exact") == value);
    }
    std::string found;
    for (const auto& name : answer.at("cycle")) found += ' ' + name.get<std::string>();
    CAPTURE(found);
    CHECK((found.size() == cycle.size() + 1 && holds(found + found + ' ', ' ' + cycle + ' ')));
  }
  CHECK(files == 26);
}

TEST_CASE("every subcommand reads every kind of file") {
  const std::string file = GENERATE(as<std::string>{}, "boost.dot", "boost.graphml",
                                    "networkx.json", "lemon.lgf", "numpy.txt", "pandas.csv");
  const sandbox box;
  const std::string path = shell_word(MEANCYCLE_SOURCE_DIR "/tests/files/written/" + file);
  REQUIRE(box.run("gzip <" + path + " >g && meancycle solve g --certificate c").status == 0);
  for (const char* const words : {"verify g c", "policy g", "critical g", "max-plus g"}) {
    const run_result ran = box.run(std::string("meancycle ") + words);
    CAPTURE(file, words, ran.err);
    CHECK(holds(ran.out, "69/2"));
  }
  CHECK(box.run("meancycle trace g").status == 0);
}

TEST_CASE("gzip is read stream after stream, and its faults are named") {
  const sandbox box;
  REQUIRE(box.run("echo a b 1 | gzip >g && echo b a 2 | gzip >>g").status == 0);
  CHECK(holds(box.run("meancycle solve - <g").out, "3/2"));
  CHECK(holds(box.run("head -c 45 g | meancycle solve -").err, "cut short"));
  CHECK(holds(box.run("echo more >>g; meancycle solve g").err, "damaged"));
}
