#include <filesystem>
#include <string>

#include "cli/run.hpp"
#include "support/catch.hpp"

TEST_CASE("a person is told the value, the cycle, the proof and the time") {
  const run_result ran = sandbox().run("meancycle solve -", "u v 4\nv u 5\nv v 3\n");
  CHECK(ran.status == 0);
  CHECK(ran.err.empty());
  CHECK(ran.out.starts_with("maximum mean   9/2 (4.5)\n"));
  CHECK((holds(ran.out, "u -> v -> u (2 edges)") || holds(ran.out, "v -> u -> v (2 edges)")));
  CHECK(holds(ran.out, "verified on 2 vertices and 3 edges"));
  CHECK(
      holds(ran.out, "plain list; from column 1, to column 2, weight column 3; edges go one way"));
  CHECK(holds(ran.out, "time           read "));
}

TEST_CASE("a long cycle is shortened for a person") {
  std::string ring;
  for (int u = 0; u < 2000; ++u)
    ring += std::to_string(u) + ' ' + std::to_string((u + 1) % 2000) + " 1\n";
  const run_result ran = sandbox().run("meancycle solve -", ring);
  CHECK(holds(ran.out, " -> ... -> "));
  CHECK(holds(ran.out, "2,000 edges"));
  CHECK(ran.out.size() < 400);
}

TEST_CASE("bad input gets its place, its cause and exit 2") {
  const sandbox box;
  const auto message = [&](const std::string& content, const std::string& flags) {
    box.write("my graph.csv", content);
    const run_result ran = box.run("meancycle solve 'my graph.csv' --json " + flags);
    CHECK(ran.status == 2);
    CHECK(ran.out.empty());
    return ran.err;
  };
  CHECK(message("from,to,weight\na,b,x\n", "") ==
        "my graph.csv:2: the weight 'x' is not a number\n");
  CHECK(message("a b 1\n\nb a inf\n", "").starts_with("my graph.csv:3: "));
  CHECK(message("a b 1\n\nb a -inf\n", "--min").starts_with("my graph.csv:3: "));
  CHECK(holds(message("from,to,weight,hours\na,a,4,2\n", "--ratio"), "--columns"));
  CHECK(holds(message("a a 4 2\n", "--ratio --solver karp"), "karp"));
  CHECK(box.run("meancycle solve absent").err.starts_with("absent: cannot open"));
  CHECK(box.run("meancycle solve .").err == ".: is a directory\n");
}

TEST_CASE("a file that needs a library is solved, or the library is named") {
  const auto [writer, package] = GENERATE(table<std::string, std::string>({
      {"echo a a 4 | gzip", "zlib1g-dev"},
      {"echo 'digraph { a -> a [weight=4] }'", "libgraphviz-dev"},
      {R"(echo '<graphml><graph><edge source="a" target="a" weight="4"/></graph></graphml>')",
       "libpugixml-dev"},
  }));
  const run_result ran = sandbox().run(writer + " | meancycle solve -");
  CHECK((ran.out.starts_with("maximum mean   4\n") || holds(ran.err, package)));
}

TEST_CASE("a ratio without times says so") {
  const run_result ran = sandbox().run("meancycle solve - --ratio", "a a 4\n");
  CHECK(ran.status == 0);
  CHECK(holds(ran.err, "no times"));
}

TEST_CASE("bad usage gets its cause and exit 2") {
  const auto [arguments, cause] = GENERATE(table<std::string, std::string>({
      {"", "solve"},
      {"slove f", "'slove'"},
      {"solve", "FILE"},
      {"solve - --jsn", "'--jsn'"},
      {"solve - other", "'other'"},
      {"solve - --solver best", "history-walk"},
      {"solve - --threads -1", "--threads"},
      {"solve - --threads 2x", "--threads"},
      {"solve - --format xml", "dimacs"},
      {"solve - --columns a,b", "--columns"},
      {"solve - --delimiter 5", "delimiter"},
  }));
  const run_result ran = sandbox().run("meancycle " + arguments, "a a 1\n");
  INFO(arguments + ": " + ran.err);
  CHECK(ran.status == 2);
  CHECK(ran.out.empty());
  CHECK(holds(ran.err, cause));
}

TEST_CASE("help and the version go to standard output") {
  const run_result ran = sandbox().run("meancycle --version && meancycle solve --help");
  CHECK(ran.status == 0);
  CHECK(ran.out.starts_with("meancycle "));
  CHECK(holds(ran.out, "--ratio"));
}

TEST_CASE("a failed write to standard output is an error") {
  if (!std::filesystem::exists("/dev/full")) skip_test("there is no /dev/full");
  const run_result ran = sandbox().run("meancycle solve - >/dev/full", "a a 1\n");
  CHECK(ran.status == 2);
  CHECK(holds(ran.err, "cannot write"));
}

TEST_CASE("limits hold under a cap on memory and time") {
  const sandbox box;
  const std::string cap = "ulimit -v 100000 && ulimit -t 10 && ";
  if (box.run(cap + "meancycle --version").status != 0) {
    skip_test("under a sanitizer or an emulator, the command cannot start within the cap");
  }
  const auto capped = [&](const std::string& script, const std::string& input = "") {
    return box.run(cap + script + " --threads 1", input);
  };
  CHECK(capped("meancycle solve -", "p x 2000000000 1\na 1999999999 1999999999 3\n").status == 0);
  CHECK(capped("meancycle solve -", "0 4000000000 3\n").status == 0);
  CHECK(holds(capped("meancycle solve -", "p x 9 2000000000\na 1 2 3\n").err, "promises"));
  CHECK(holds(capped("meancycle solve /dev/zero").err, "/dev/zero:1: the line is past the limit"));
  CHECK(holds(capped("yes '# note' | meancycle solve -").err, "past the limit"));
  CHECK(holds(capped("(echo a,b,1; echo '\"'; yes) | meancycle solve -").err, "<stdin>:2: "));
  const run_result endless = capped("yes '1 2 3' | meancycle solve -");
  CHECK(endless.status == 2);
  CHECK(holds(endless.err, "out of memory"));
}
