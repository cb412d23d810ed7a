#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>
#include <string>
#include <vector>

#include "cli/run.hpp"
#include "cli/solved.hpp"
#include "support/catch.hpp"

namespace {

namespace fs = std::filesystem;
using nlohmann::json;
using row = std::vector<std::string>;

/// The words of each line. This shares nothing with the readers.
std::vector<row> rows_of(const fs::path& path) {
  std::vector<row> rows;
  std::ifstream in(path);
  for (std::string line; std::getline(in, line);) {
    std::replace(line.begin(), line.end(), ',', ' ');
    std::istringstream words(line);
    rows.emplace_back();
    for (std::string word; words >> word;) rows.back().push_back(word);
  }
  return rows;
}

std::vector<row> edges_of(const fs::path& path) {
  std::vector<row> rows = rows_of(path);
  if (path.extension() == ".csv") return {rows.begin() + 1, rows.end()};
  std::vector<row> arcs;
  for (const row& words : rows) {
    if (!words.empty() && words[0] == "a") arcs.emplace_back(words.begin() + 1, words.end());
  }
  return arcs;
}

double value_of(const std::string& fraction) {
  const std::size_t slash = fraction.find('/');
  return std::stod(fraction) /
         (slash == std::string::npos ? 1 : std::stod(fraction.substr(slash + 1)));
}

/// The cycle must be simple, be made of the file's edges, and have the value that is reported.
void check_cycle(const json& answer, const std::vector<row>& edges, bool ratio) {
  const auto names = answer.at("cycle").get<row>();
  const auto positions = answer.at("edges").get<std::vector<std::size_t>>();
  REQUIRE((!names.empty() && names.size() == positions.size()));
  CHECK(std::set(names.begin(), names.end()).size() == names.size());
  double weight = 0;
  double size = 0;
  double time = 0;
  for (std::size_t k = 0; k < names.size(); ++k) {
    const row& edge = edges.at(positions[k]);
    REQUIRE((edge[0] == names[k] && edge[1] == names[(k + 1) % names.size()]));
    weight += std::stod(edge[2]);
    size += std::abs(std::stod(edge[2]));
    time += ratio ? std::stod(edge[3]) : 1;
  }
  if (answer.at("status") == "unbounded") {
    CHECK((time == 0 && answer.at("value").is_null() && answer.at("exact").is_null()));
  } else {
    CHECK(std::abs(answer.at("value").get<double>() * time - weight) <= 1e-12 * size);
  }
}

void check_answer(const json& answer, const std::string& expected, const std::vector<row>& edges,
                  bool ratio) {
  const bool has_value = expected != "acyclic" && expected != "unbounded";
  REQUIRE(answer.at("status") == (has_value ? "optimal" : expected));
  CHECK(answer.at("verified") == true);
  if (expected == "acyclic") {
    CHECK((answer.at("cycle").empty() && answer.at("value").is_null()));
    return;
  }
  check_cycle(answer, edges, ratio);
  if (!has_value) return;
  CHECK(std::abs(answer.at("value").get<double>() - value_of(expected)) <=
        1e-14 * std::abs(value_of(expected)));
  if (!answer.contains("lower")) CHECK(answer.at("exact") == expected);
}

/// Solves each file of a folder's answers.tsv in four ways. Returns the files that were not exact.
std::set<std::string> check_folder(const fs::path& folder, std::size_t least_files) {
  const std::map<std::string, std::string> flags{{"max_mean", ""},
                                                 {"min_mean", "--min"},
                                                 {"max_ratio", "--ratio"},
                                                 {"min_ratio", "--min --ratio"}};
  const std::vector<row> table = rows_of(folder / "answers.tsv");
  REQUIRE(table.size() > least_files);
  const sandbox box;
  std::set<std::string> inexact;
  for (std::size_t line = 1; line < table.size(); ++line) {
    const std::string& file = table[line][0];
    const std::vector<row> edges = edges_of(folder / file);
    for (const auto& goal : flags) {
      CAPTURE(file, goal.first);
      const auto column =
          std::find(table[0].begin(), table[0].end(), goal.first) - table[0].begin();
      const run_result ran =
          box.run("meancycle solve --json " + goal.second + ' ' + shell_word(folder / file));
      CAPTURE(ran.err);
      REQUIRE(ran.status == 0);
      const json answer = json::parse(ran.out);
      check_answer(answer, table[line].at(static_cast<std::size_t>(column)), edges,
                   holds(goal.first, "ratio"));
      if (answer.contains("lower")) inexact.insert(file);
    }
  }
  return inexact;
}

}  // namespace

TEST_CASE("the command gives all four answers of each small case") {
  CHECK(check_folder(MEANCYCLE_SOURCE_DIR "/tests/cases", 20) ==
        std::set<std::string>{"forbidden-edges.csv"});
}

TEST_CASE("the command gives all four answers of each public graph") {
  const fs::path folder = MEANCYCLE_SHARED_DIR "/graphs";
  if (!fs::exists(folder / "answers.tsv")) skip_test("the public graphs are not there");
  CHECK(check_folder(folder, 1).empty());
}

TEST_CASE("answers are in the units of the file") {
  CHECK(solved("a b 0.1 0.25\nb a 0.2 1\n").at("exact") == "3/20");
  CHECK(solved("a b 0.1 0.25\nb a 0.2 1\n", "--ratio").at("exact") == "6/25");
  CHECK(solved("a a 3e30\n").at("exact") == '3' + std::string(30, '0'));
  CHECK(solved("a a 3e-300\n").at("value") == 3e-300);
  CHECK(solved("from,to,weight\n").at("status") == "acyclic");
}

TEST_CASE("an infinity on the losing side is no edge") {
  const json answer = solved("a b -inf\nb a 9\nb b 0.5\n");
  CHECK(answer.at("exact").is_null());
  CHECK(answer.at("value") == 0.5);
  CHECK(answer.at("edges") == json{2});
  CHECK(solved("a a inf\n", "--min").at("status") == "acyclic");
}

TEST_CASE("each flag for reading reaches the reader") {
  CHECK(solved("x;y;z\n1.234;a;a\n", "--columns z,y,x --decimal comma").at("exact") == "1234");
  CHECK(solved("\"x,1\",y,z\na,a,4\n", "--columns '\"x,1\",y,z'").at("exact") == "4");
  CHECK(solved("title\n#a:#a:5\n", "--skip 1 --delimiter : --no-comments").at("exact") == "5");
  CHECK(solved("a 1 2 4\n1 a 4 2\n", "--format plain").at("exact").is_string());
  CHECK(solved("a b\ta b\t6\n", "--format tsv").at("cycle") == json{"a b"});
  CHECK(solved("-1 -inf\n-2 -9\n", "--absent -1 --absent -inf --min").at("exact") == "-9");
  CHECK(solved("a a 7\n", "--solver yto --threads 3").at("solver") == "yto");
}

TEST_CASE("names stay text in JSON and on the terminal") {
  const std::string name = "=\"\\\x1B[2J\n\u009B\u202E\u6771";
  const std::string cell = "\"=\"\"" + name.substr(2) + '"';
  const std::string file = "from,to,weight\n" + cell + ',' + cell + ",1\n";
  CHECK(solved(file).at("cycle") == json{name});
  const run_result ran = sandbox().run("meancycle solve -", file);
  CHECK(holds(ran.out, R"("=\"\\\u001b[2J\n\u009b\u202e)"));
  CHECK_FALSE(holds(ran.out, "\x1B"));
}

TEST_CASE("Ctrl-C gives the best cycle so far and exit 1") {
  // History-walk sweeps this ring twice for each vertex. The pipe holds only a small
  // part of it, so the command has started once the writer is done.
  constexpr int length = 300'000;
  std::string ring;
  for (int u = 0; u < length; ++u) {
    ring += std::to_string(u) + ' ' + std::to_string((u + 1) % length) +
            (u == 0 ? " 600000\n" : " 0\n");
    ring += std::to_string(u) + ' ' + std::to_string(u) + " 1\n";
  }
  const sandbox box;
  box.write("ring", ring);
  // An interrupt that comes before the solve has no report, so a slow machine gets longer waits.
  for (const char* const wait : {"0.5", "3", "20"}) {
    const run_result ran = box.run(
        "rm -f pipe; mkfifo pipe; (launch solve pipe --json --solver history-walk) &\n"
        "cat ring >pipe; sleep " +
        std::string(wait) + "; kill -INT $!; wait $!");
    REQUIRE(ran.status == 1);
    if (ran.out.empty()) continue;
    const json answer = json::parse(ran.out);
    CHECK(answer.at("status") == "cancelled");
    CHECK(answer.at("verified") == false);
    if (answer.at("cycle").empty()) continue;
    CHECK(answer.at("exact") == (answer.at("cycle").size() == 1 ? "1" : "2"));
    return;
  }
  FAIL("no interrupt was answered with a cycle");
}

TEST_CASE("times may be negative, unless a cycle's total is") {
  const sandbox box;
  box.write("f", "from,to,weight,time\na,b,10,-1\nb,a,21,3\nb,b,4,1\n");
  CHECK(holds(box.run("meancycle solve f --ratio --certificate c").out, "31/2"));
  CHECK(holds(box.run("meancycle verify f c").out, "verified: maximum ratio 31/2"));
  CHECK(holds(box.run("meancycle solve f --ratio --dot").out, "10, time -1"));
  CHECK(holds(box.run("meancycle policy f --ratio").err, "retimed"));

  box.write("g", "from,to,weight,time\na,b,10,1\nb,a,21,-3\n");
  const run_result refused = box.run("meancycle solve g --ratio");
  CHECK(refused.status == 2);
  CHECK((refused.err.starts_with("g:3: ") && holds(refused.err, "a -> b")));
  CHECK(holds(box.run("meancycle solve g --certificate c").out, "31/2"));
  CHECK(holds(box.run("meancycle verify g c").out, "verified: maximum mean 31/2"));
}
