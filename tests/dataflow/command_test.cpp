#include <filesystem>
#include <fstream>
#include <nlohmann/json.hpp>
#include <sstream>
#include <string>

#include "cli/run.hpp"
#include "support/catch.hpp"

namespace {

using nlohmann::json;

/// Two firings of a, then three of b, fit the buffer at once. So the period is the sum of the
/// times.
const std::string pair_model = R"(<sdf3 type="sdf" version="1.0"><applicationGraph><sdf name="g">
<actor name="a"><port name="o" type="out" rate="3"/><port name="i" type="in" rate="3"/></actor>
<actor name="b"><port name="o" type="out" rate="2"/>
<port name="i" type="in" rate="2"/></actor>
<channel name="ab" srcActor="a" srcPort="o" dstActor="b" dstPort="i"/>
<channel name="ba" srcActor="b" srcPort="o" dstActor="a" dstPort="i" initialTokens="6"/>
</sdf><sdfProperties>
<actorProperties actor="a"><processor default="true"><executionTime time="4"/></processor>
</actorProperties><actorProperties actor="b">
<processor default="true"><executionTime time="2.5"/></processor></actorProperties>
</sdfProperties></applicationGraph></sdf3>
)";

std::string changed(const std::string& from, const std::string& to, std::string text = pair_model) {
  REQUIRE(holds(text, from));
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

run_result analysed(const std::string& model, const std::string& flags = "--json") {
  return sandbox().run("meancycle throughput - " + flags, model);
}

json answer(const std::string& model, const std::string& flags = "") {
  const run_result ran = analysed(model, flags + " --json");
  INFO(ran.err);
  REQUIRE(ran.status == 0);
  json found = json::parse(ran.out);
  REQUIRE(found["verified"] == true);
  return found;
}

/// Three actors in a ring of small buffers, with rounds that share no factor.
std::string ring_in_xml(long size) {
  std::ostringstream graph;
  std::ostringstream times;
  for (long a = 0; a < 3; ++a) {
    graph << "<actor name='" << a << "'><port name='o' type='out' rate='" << size - 1 + (a + 1) % 3
          << "'/><port name='i' type='in' rate='" << size - 1 + (a + 2) % 3 << "'/></actor>"
          << "<channel srcActor='" << a << "' srcPort='o' dstActor='" << (a + 1) % 3
          << "' dstPort='i' initialTokens='" << size * 3 / 2 << "'/>";
    times << "<actorProperties actor='" << a << "'><processor><executionTime time='" << 3 + 2 * a
          << "'/></processor></actorProperties>";
  }
  return "<sdf3><applicationGraph><sdf>" + graph.str() + "</sdf><sdfProperties>" + times.str() +
         "</sdfProperties></applicationGraph></sdf3>";
}

}  // namespace

TEST_CASE("throughput gives each of its four answers") {
  CHECK(analysed(pair_model).err.empty());
  CHECK(answer(pair_model) == json::parse(R"({"status": "live", "period": "13/2",
      "throughput": 0.15384615384615385, "repetitions": {"a": 2, "b": 3}, "firings": 5,
      "critical_actors": ["a", "b"], "critical_channels": ["ab", "ba"], "verified": true})"));

  const json stuck = answer(changed(R"(Tokens="6")", R"(Tokens="3")"));
  CHECK(stuck["status"] == "deadlock");
  CHECK(stuck["period"].is_null());
  CHECK(stuck["critical_channels"] == json{"ab", "ba"});

  const json uneven = answer(changed(R"("in" rate="2")", R"("in" rate="5")"));
  CHECK(uneven["status"] == "inconsistent");
  CHECK(uneven["critical_channels"] == json{"ab", "ba"});

  const std::string open =
      changed(R"(Tokens="6"/>)", "-->", changed(R"(<channel name="ba")", "<!--"));
  CHECK(answer(open)["status"] == "unlimited");
  CHECK(answer(open, "--serial")["period"] == "8");
  CHECK(holds(analysed(open, "").out, "--serial"));
}

TEST_CASE("throughput reads numbers exactly, however they are spelt") {
  const auto period = [](const std::string& from, const std::string& to) {
    return answer(changed(from, to))["period"];
  };
  CHECK(period("2.5", "0.1") == "41/10");
  CHECK(period("2.5", " 25e-1 ") == "13/2");
  CHECK(period("2.5", "1e20") == "100000000000000000004");
  CHECK(period("2.5", "0.1000000000000000000000001e1") ==
        "5000000000000000000000001/1000000000000000000000000");
  CHECK(period(R"(rate="3")", R"(rate="3.0")") == "13/2");

  const std::string phased =
      changed("2.5", "2*2.5, 1", changed(R"(rate="2")", R"(rate="2 * 3,0")"));
  CHECK(analysed(phased).err.empty());
  CHECK(answer(phased)["repetitions"] == json{{"a", 2}, {"b", 1}});
  CHECK(answer(phased, "--serial")["period"] == "8");
}

TEST_CASE("throughput takes the default processor") {
  const std::string other = R"(<processor><executionTime time="1"/></processor></actorProperties>)";
  const std::string two = changed("</actorProperties>", other);
  CHECK(answer(two)["period"] == "13/2");
  CHECK(analysed(two).err.empty());
  CHECK(answer(changed("true", "false", two))["period"] == "2");
  CHECK(analysed(changed("true", "false", two)).err ==
        "<stdin>:8: no processor is the default, so the last counts (this is the first of 2 such "
        "elements in the file)\n"
        "<stdin>:8: this processor is not the default, though SDF3 takes any value of 'default' "
        "to mean that it is (this is the first of 2 such elements in the file)\n");

  const std::string refused = changed("<processor>", R"(<processor default="false">)", two);
  CHECK(answer(refused)["period"] == "13/2");
  CHECK(holds(analysed(refused).err, ":9: this processor is not the default"));
}

TEST_CASE("throughput warns by name of what it leaves out") {
  const auto [from, to, warning] = GENERATE(table<std::string, std::string, std::string>({
      {R"(name="ab")", R"(name="ab" size="4")", ":5: a channel's 'size'"},
      {R"(name="ab")", R"(name="ab" initialtokens="4")", ":5: a channel's 'initialtokens'"},
      {"</sdfProperties>", "<channelProperties><bufferSize/></channelProperties></sdfProperties>",
       ":11: the element 'bufferSize'"},
      {"</sdfProperties>", "<channelProperties><latency/></channelProperties></sdfProperties>",
       ":11: the element 'latency'"},
      {"</sdf3>", "<mapping/></sdf3>", ":11: the element 'mapping'"},
      {"</actor>", R"(<port name="x" type="in" rate="1"/></actor>)", ":2: a port has no channel"},
      {"2.5", "2,5", "one rate is given for several phases"},
  }));
  const run_result ran = analysed(changed(from, to));
  INFO(ran.err);
  CHECK(ran.status == 0);
  CHECK(holds(ran.err, warning));
}

TEST_CASE("throughput refuses a bad model with its line") {
  const auto [from, to, message] = GENERATE(table<std::string, std::string, std::string>({
      {R"("in" rate="2")", R"("in" rate="-2")", ":4: the rate '-2' is negative"},
      {R"("in" rate="2")", R"("in" rate="1.5")", ":4: the rate '1.5' is not a whole number"},
      {R"("in" rate="2")", R"("in" rate="1,,1")", ":4: the rate is missing"},
      {R"("in" rate="2")", R"("in" rate="1;2")", ":4: the rate '1;2' has initial phases"},
      {R"("in" rate="2")", R"("in" rate="0*2")", ":4: the rate '0*2' has no phase"},
      {R"("in" rate="2")", R"("in" rate="1e19")", ":4: the rate '1e19' is past the limit"},
      {R"("in" rate="2")", R"("in" rate="5e18")", ":4: the rates add up past the limit"},
      {R"("in" rate="2")", R"("in" rate="99999999999*2")", ":4: the rates and times are past"},
      {R"("in" rate="2")", R"("in")", ":4: the port has no 'rate'"},
      {R"("in" rate="2")", R"("in" rate="2" rate="3")", ":4: the XML is broken"},
      {R"("in" rate="2")", R"("up" rate="2")", ":4: a port's type is 'in' or 'out'"},
      {R"("in" rate="2")", R"("out" rate="2")", ":5: the actor 'b' has no input port 'i'"},
      {R"("3"/><port name="i" type="in" rate="3")", R"("2*3"/><port name="i" type="in" rate="3*2")",
       ":2: there are 2 rates for the 3 phases of 'a'"},
      {R"(name="b")", R"(name="a")", ":3: a second actor is named 'a'"},
      {R"(dstActor="b")", R"(dstActor="c")", ":5: there is no actor 'c'"},
      {R"(Tokens="6")", R"(Tokens="-6")", ":6: the count of initialTokens '-6' is negative"},
      {R"(actor="b")", R"(actor="a")", ":9: a second time for the actor 'a'"},
      {"2.5", "-1", ":10: the time '-1' is negative"},
      {"2.5", "inf", ":10: the time 'inf' is infinite"},
      {"sdfProperties", "other", ":2: the actor 'a' has no execution time"},
      {R"(type="sdf")", R"(type="fsmsadf")", ":1: models with scenarios"},
      {"</sdf>", "</graph>", ":7: the XML is broken"},
      {"sdf3", "graphml", ":1: this is no SDF3 model"},
  }));
  const run_result ran = analysed(changed(from, to));
  INFO(ran.err);
  CHECK(ran.status == 2);
  CHECK(ran.out.empty());
  CHECK(ran.err.starts_with("<stdin>" + message));
}

TEST_CASE("throughput keeps names as text") {
  const std::string model = changed(R"("a")", R"("&quot;]\&#27;[2J")");
  CHECK(answer(model)["critical_actors"][0] == "\"]\\\x1B[2J");
  CHECK(holds(analysed(model, "").out, R"(bottleneck     "\"]\\\u001b[2J", b)"));
  CHECK(holds(analysed(model, "--dot").out, R"(0 [label="\"]\\\\u001b[2J" + )"));
}

TEST_CASE("the drawing marks the bottleneck alone") {
  const std::string drawn = analysed(changed(R"("6")", R"("60")"), "--serial --dot").out;
  CHECK(holds(drawn, R"("time 4; x2", color=red)"));
  CHECK(holds(drawn, R"(1 -> 0 [label="ba" + "\n" + "2 to 3; 60 tokens"];)"));
  CHECK(drawn.find("red") == drawn.rfind("red"));
}

TEST_CASE("throughput stops with bounds at the limit on memory") {
  const double period = 1 / answer(ring_in_xml(100'000))["throughput"].get<double>();
  const run_result ran = analysed(ring_in_xml(100'000), "--memory 1 --json");
  CHECK(ran.status == 1);
  CHECK(holds(ran.err, "limit of 1 MiB"));
  const json found = json::parse(ran.out);
  CHECK(found["status"] == "too_large");
  CHECK(found["period"].is_null());
  CHECK(found["verified"] == false);
  CHECK(std::stod(found["lower"].get<std::string>()) <= period);
  CHECK(found["upper"].is_string());
}

TEST_CASE("throughput blames the system when that refuses memory") {
  const auto limited = [](const std::string& model) {
    return sandbox().run("ulimit -v 150000 && meancycle throughput -", model);
  };
  // Sanitizers and emulators cannot start under such a limit, and some systems have none.
  if (limited(pair_model).status != 0) skip_test("needs to run under a limit on memory");
  const run_result ran = limited(ring_in_xml(30'000'000));
  CHECK(ran.status == 1);
  CHECK(holds(ran.err, "the system refused"));
  CHECK_FALSE(holds(ran.err, "--memory"));
}

TEST_CASE("the public models have their published periods") {
  const std::filesystem::path folder = MEANCYCLE_SHARED_DIR "/work/dataflow";
  std::ifstream periods(folder / "periods.tsv");
  if (!periods) skip_test("needs the public models");
  std::string line;
  std::getline(periods, line);
  while (std::getline(periods, line)) {
    std::string name;
    std::string firings;
    std::string period;
    std::istringstream(line) >> name >> firings >> period;
    if (period == "million") continue;
    INFO(name);
    const run_result ran = sandbox().run("gzip -dc " + shell_word(folder / (name + ".xml.gz")) +
                                         " | meancycle throughput - --json");
    REQUIRE(ran.status == 0);
    CHECK(json::parse(ran.out)["period"] == period);
    CHECK(json::parse(ran.out)["firings"].dump() == firings);
  }
}

TEST_CASE("critical lists optimal cycles, one of each component first") {
  const std::string graph = "from,to,weight\na,b,2\nb,a,2\nb,a,2\nb,c,0\nc,c,2\nc,a,0\n";
  const auto listed = [&](const std::string& flags) {
    return sandbox().run("meancycle critical - " + flags, graph);
  };
  const json all = json::parse(listed("--cycles 3 --json").out);
  CHECK(all["cycles"].size() == 3);
  CHECK(all["cycles"][1] == json::parse(R"({"vertices": ["c"], "edges": [4]})"));
  CHECK(all["cycles_complete"] == true);
  CHECK(json::parse(listed("--cycles 2 --json").out)["cycles_complete"] == false);
  CHECK_FALSE(json::parse(listed("--json").out).contains("cycles"));
  CHECK(holds(listed("--cycles 9").out, "3 optimal cycles, and no other:\n"));
  CHECK(holds(listed("--cycles 9").out, "a -> b -> a  (edges 0 2)\n"));
  CHECK(listed("--cycles 0").status == 2);
}
