#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>

#include "cli/run.hpp"
#include "support/catch.hpp"

namespace {

using nlohmann::json;

const std::string receiver = shell_word(MEANCYCLE_SOURCE_DIR "/examples/data/receiver.xml");

/// Sizes the example, after `sed` has edited it.
run_result sized(const std::string& flags, const std::string& edit = "") {
  return sandbox().run("sed " + shell_word(edit) + ' ' + receiver + " | meancycle buffers - " +
                       flags);
}

json json_of(const run_result& ran) {
  INFO(ran.err);
  REQUIRE(ran.status == 0);
  return json::parse(ran.out);
}

std::string public_model(const std::string& name) {
  const std::string path = MEANCYCLE_SHARED_DIR "/work/dataflow/" + name + ".xml.gz";
  if (!std::filesystem::exists(path)) skip_test("needs the public models");
  return "gzip -dc " + shell_word(path) + " | meancycle buffers - --json ";
}

}  // namespace

TEST_CASE("buffers gives a sizing, and a front that leads to it") {
  const json best = json_of(sized("--serial --json"));
  CHECK(best == json::parse(R"({"status": "optimal", "total": 31, "lower_bound": 31,
      "period": "48", "capacity": {"samples": 7, "symbols": 6, "bits": 18}})"));
  const json front = json_of(sized("--serial --front --json"));
  CHECK(front["status"] == "optimal");
  CHECK(front["front"].front() == json::parse(R"({"total": 20, "period": "92",
      "capacity": {"samples": 4, "symbols": 4, "bits": 12}})"));
  CHECK(front["front"].back()["total"] == best["total"]);
  for (const json& point : front["front"]) {
    const std::string period = point["period"];
    CHECK(json_of(sized("--serial --json --period " + period))["total"] == point["total"]);
  }
}

TEST_CASE("buffers obeys weights, fixed capacities and caps") {
  const json weighted =
      json_of(sized("--serial --json --token-sizes --weight bits=3 --fix samples=20"));
  const json& capacity = weighted["capacity"];
  CHECK(capacity["samples"] == 20);
  CHECK(weighted["total"] ==
        20 * 32 + capacity["symbols"].get<int>() * 64 + capacity["bits"].get<int>() * 3);

  const json capped = json_of(sized("--serial --json --period 48 --max samples=4"));
  CHECK(capped["status"] == "unreachable");
  CHECK(capped["full_channels"] == json{"samples"});
  CHECK(json_of(sized("--serial --json --max samples=4"))["period"] == capped["least_period"]);
}

TEST_CASE("buffers says why there is no sizing") {
  const json slow = json_of(sized("--serial --period 47.5 --json"));
  CHECK(slow["status"] == "unreachable");
  CHECK(slow["least_period"] == "48");
  CHECK(slow["critical_actors"] == json{"radio"});
  CHECK(holds(sized("--front").out, "unreachable: no cycle limits the rate"));
  CHECK(holds(sized("--serial --fix samples=3").out, "capacities cause a deadlock"));

  const std::string loop =
      "s/dstActor=\"player\" dstPort=\"in\"/dstActor=\"decoder\" dstPort=\"in\"/";
  CHECK(json_of(sized("--json", loop))["status"] == "inconsistent");
  CHECK(json_of(sized("--json", loop + ";s/rate=\"6\"/rate=\"2\"/"))["status"] == "deadlock");
}

TEST_CASE("buffers refuses bad flags by name") {
  const auto [flags, message] = GENERATE(table<std::string, std::string>({
      {"--period x", "--period: the period 'x'"},
      {"--period=-1", "the period '-1' is negative"},
      {"--period 3 --front", "excludes"},
      {"--time-limit nan", "--time-limit: the time 'nan'"},
      {"--svg front.svg", "requires --front"},
      {"--fix bits", "expected CHANNEL=N"},
      {"--fix bits=4 --fix bits=5", "'bits' is given twice"},
      {"--max bytes=4", "--max: there is no channel 'bytes'"},
      {"--weight bits=0", "expected a whole number from 1"},
      {"--fix bits=9 --max bits=8", "above its maximum"},
      {"--token-sizes", "gives the channel 'samples' no token size"},
  }));
  const run_result ran = sized(flags, "/sz=\"32\"/d");
  INFO(ran.err);
  CHECK(ran.status == 2);
  CHECK(ran.out.empty());
  CHECK(holds(ran.err, message));
}

TEST_CASE("the sized model is written with its period, and any names") {
  const sandbox folder;
  const std::string edit =
      R"(s/"decoder"/"\&lt;\&amp;\&quot;\&#27;"/;s/"symbols"/"bits"/;s/"samples"/"bits_room"/;s/"7"/"7.25"/)";
  const run_result ran =
      folder.run("sed " + shell_word(edit) + ' ' + receiver +
                 " | meancycle buffers - --serial --period 60 --json --output sized.xml");
  const json found = json_of(ran);
  CHECK(found["capacity"].size() == 3);
  CHECK(holds(ran.err, "some channels share a name, such as 'bits'"));
  const run_result again = folder.run("meancycle throughput sized.xml --json");
  CHECK(again.err.empty());
  CHECK(json_of(again)["period"] == found["period"]);
  CHECK(json_of(again)["repetitions"].contains("<&\"\\u001b"));
  CHECK(holds(folder.read("sized.xml"), "name=\"bits_room_2\""));
}

TEST_CASE("buffers leaves a file as it was unless it has a whole new one") {
  const sandbox folder;
  folder.write("sized.xml", "before");
  const std::string rest = receiver + " | meancycle buffers - --serial --output sized.xml";
  const run_result thirds = folder.run("sed 's,\"7\",\"1/3\",' " + rest);
  CHECK(thirds.status == 2);
  CHECK(holds(thirds.out, "optimal"));
  CHECK(holds(thirds.err, "is no exact decimal"));
  CHECK(holds(folder.run("cat " + rest + " --period 1").err, "sized.xml is not written"));
  CHECK(folder.read("sized.xml") == "before");
  CHECK(sized("--serial --output no/such/folder").status == 2);
}

TEST_CASE("the plot of a front has each point") {
  const sandbox folder;
  const json found =
      json_of(folder.run("meancycle buffers --serial --front --json --svg front.svg " + receiver));
  const std::string plot = folder.read("front.svg");
  CHECK(plot.starts_with("<svg "));
  for (const json& point : found["front"]) {
    CHECK(holds(plot, "<title>total " + point["total"].dump() + ", period " +
                          point["period"].get<std::string>() + '<'));
  }
}

TEST_CASE("the public models have their published fronts") {
  std::ifstream fronts(MEANCYCLE_SHARED_DIR "/work/dataflow/fronts.tsv");
  if (!fronts) skip_test("needs the public models");
  std::string line;
  std::getline(fronts, line);
  while (std::getline(fronts, line)) {
    std::string text = line.substr(0, line.find('\t'));
    const json found = json_of(sandbox().run(public_model(text) + "--front"));
    CHECK(found["status"] == "optimal");
    char separator = '\t';
    for (const json& point : found["front"]) {
      text += std::exchange(separator, ' ') + point["total"].dump() + ':' +
              point["period"].get<std::string>();
    }
    CHECK(text == line);
  }
}

TEST_CASE("the industrial models need the totals of their published sizings") {
  const auto [name, period, total] = GENERATE(table<std::string, std::string, int>({
      {"BlackScholes", "64471849", 16250},
      {"Echo", "6002175951", 28022},
      {"PDectect", "4067921", 3958195},
      {"JPEG2000", "4866909", 3469399},
      {"H264", "255111", 1367924},
  }));
  const json found = json_of(sandbox().run(public_model(name) + "--period " + period));
  CHECK(found["status"] == "optimal");
  CHECK(found["total"] == total);
}

TEST_CASE("buffers stops at its time limit with a sizing and a bound") {
  const json found =
      json_of(sandbox().run(public_model("mp3decoder_block_parallelism") + "--time-limit 0"));
  CHECK(found["status"] == "feasible");
  CHECK(found["period"] == "278650");
  CHECK(found["lower_bound"] < found["total"]);
}
