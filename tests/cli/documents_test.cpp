#include <string>

#include "cli/run.hpp"
#include "cli/solved.hpp"
#include "support/catch.hpp"

namespace {

std::string complaint_about(const std::string& input, const std::string& flags = "") {
  return sandbox().run("meancycle solve - " + flags, input).err;
}

std::string graphml(const std::string& direction, const std::string& content) {
  return "<graphml>\n<key id='w' for='edge' attr.name='weight'><default>2</default></key>\n<graph "
         "edgedefault='" +
         direction + "'>\n" + content + "</graph></graphml>\n";
}

std::string repeated(const std::string& text, int count) {
  std::string all;
  for (int k = 0; k < count; ++k) all += text;
  return all;
}

}  // namespace

TEST_CASE("DOT has defaults, chains, subgraphs and labels") {
  const auto [text, value] = GENERATE(table<std::string, std::string>({
      {"digraph { edge [weight=1]; subgraph { edge [weight=6]; a -> b } b -> a }", "7/2"},
      {"digraph { a -> { b c } [weight=2]; c -> d -> a [weight=5] }", "4"},
      {"strict digraph { a -> b [weight=9]; a -> b [weight=1]; b -> a [weight=2] }", "3/2"},
      {"// note\nGRAPH \"g\" { a:n -- b [label=\" 0.1 \"] }", "1/10"},
      {"digraph { a -> a [label=7, weight=3] }", "3"},
  }));
  CHECK(solved(text).at("exact") == value);
}

TEST_CASE("the flag --columns chooses attributes") {
  const std::string text = "digraph { a -> a [km=6, hours=4] }";
  CHECK(holds(complaint_about(text), "--columns"));
  CHECK(solved(text, "--columns km").at("exact") == "6");
  CHECK(solved(text, "--columns km,hours --ratio").at("exact") == "3/2");
  CHECK(solved(text, "--columns from,to,hours").at("exact") == "4");
  CHECK(holds(complaint_about(text, "--columns miles"), "'miles'"));
}

TEST_CASE("GraphML has defaults, inner graphs and edges of their own direction") {
  const std::string there = "<edge source='a' target='b'><data key='w'>5</data></edge>";
  const std::string back = "<node id='g'><graph><edge source='b' target='a'/></graph></node>";
  CHECK(solved(graphml("directed", there + back)).at("exact") == "7/2");
  CHECK(solved(graphml("directed", there)).at("status") == "acyclic");
  CHECK(solved(graphml("undirected", there)).at("exact") == "5");
  CHECK(solved(graphml("directed", "<edge source='a' target='b' directed='false'/>")).at("exact") ==
        "2");
}

TEST_CASE("node-link JSON keeps its numbers exact, in any order of its keys") {
  CHECK(solved(R"({"edges": [{"source": [0, 1], "target": 2, "weight": 0.1}], "directed": false})")
            .at("exact") == "1/10");
  CHECK(solved("// note\n"
               R"({"nodes": [{"name": "a"}], "links": [{"source": 0, "target": 0, "cost": 3}]})")
            .at("cycle") == nlohmann::json{"a"});
}

TEST_CASE("a document's fault or doubt has its line") {
  const auto [text, start] = GENERATE(table<std::string, std::string>({
      {"digraph {\na -> b [cost=1]\nb -> a\n\nc }", "3: the weight is missing"},
      {"digraph {\na -> b [weight=1]\nb -> ]", "3: the DOT is broken"},
      {"digraph {\na -> a [weight=1e3] }", "2: the DOT is broken"},
      {"digraph { a -> a [weight=1] }\ndigraph {}", "1: a second graph"},
      {"digraph {\na -> b [weight=1, dir=both] }", "2: dir only changes the drawing"},
      {"digraph { a -> b [weight=90]\nb -> a [label=1] }", "2: this edge has no 'weight'"},
      {graphml("directed", "<edge source='a'/>"), "4: the target is missing"},
      {graphml("directed", "<hyperedge/>"), "4: a hyperedge"},
      {graphml("directed", "<edge>"), "4: the XML is broken"},
      {"<!DOCTYPE graphml [<!ENTITY x '4'>]>\n" + graphml("directed", ""),
       "1: the XML declares an entity"},
      {"{\"links\": [\n{\"source\": 1, \"target\": 1, \"weight\": nan}]}", "2: the JSON is broken"},
      {"{\"nodes\": [{\"id\": 1}], \"links\": [\n{\"source\": 1, \"target\": 2}]}",
       "2: the target '2' is not among"},
  }));
  const std::string complaint = complaint_about(text);
  CAPTURE(text, complaint);
  CHECK(complaint.starts_with("<stdin>:" + start));
}

TEST_CASE("documents past a limit are refused under a cap on memory and time") {
  const sandbox box;
  const std::string cap = "ulimit -v 150000 && ulimit -t 20 && ";
  if (box.run(cap + "meancycle --version").status != 0) {
    skip_test("under a sanitizer or an emulator, the command cannot start within the cap");
  }
  std::string crowd;
  for (int k = 0; k < 5000; ++k) crowd += " v" + std::to_string(k);
  for (const std::string& text : {
           "digraph { {" + crowd + "} -> {" + crowd + "} }",
           "digraph { subgraph s {" + crowd + "} subgraph s {} -> subgraph s {} }",
           "digraph { a" + repeated(" -> a", 5000) + " }",
           "digraph " + repeated("{", 50000),
           "digraph {" + repeated("{}", 200'001) + "}",
           "digraph " + repeated("{", 100) + repeated("a->a;", 20'001),
           graphml("directed", repeated("<a>", 5000) + repeated("</a>", 5000)),
           "{\"links\": [{\"source\": " + repeated("[", 50000),
       }) {
    const run_result ran = box.run(cap + "meancycle solve -", text);
    CAPTURE(text.substr(0, 40), ran.err);
    CHECK((ran.status == 2 && holds(ran.err, "past the limit")));
  }
  // Lines of 100,000 bytes, in as many gzip streams as make 2 GB.
  box.write("line", "# " + std::string(100'000, 'x') + '\n');
  const run_result ran = box.run(
      "yes 'a b 1' | head -n 300 | gzip >g; for k in 1 2 3 4 5 6 7 8 9 10; do cat line; done | "
      "gzip >more\n"
      "for k in 1 2 3 4 5 6 7 8 9 10 11; do cat more more >twice; mv twice more; done\n" +
      cap + "cat g more | meancycle solve -");
  CHECK((ran.status == 2 && holds(ran.err, "the unpacked size is past the limit")));
}
