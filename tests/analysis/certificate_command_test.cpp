#include <filesystem>
#include <functional>
#include <nlohmann/json.hpp>
#include <vector>

#include "cli/run.hpp"
#include "support/catch.hpp"

namespace {

using nlohmann::json;

const std::string graph =
    "from,to,weight\nu,v,0.4\nv,u,0.5\nv,v,0.3\n\"\\ \"\"\x01\xf0\x9f\x98\x80\",u,1\n";

/// A folder with g.csv and its certificate c.json.
struct certified : sandbox {
  certified() {
    write("g.csv", graph);
    REQUIRE(run("meancycle solve g.csv --certificate c.json").status == 0);
  }

  [[nodiscard]] run_result verify_changed(const std::function<void(json&)>& change) const {
    json certificate = json::parse(read("c.json"));
    change(certificate);
    constexpr bool only_ascii = true;
    return run("meancycle verify g.csv -", certificate.dump(1, ' ', only_ascii));
  }
};

}  // namespace

TEST_CASE("each case's certificate verifies under every objective") {
  const sandbox folder;
  const run_result ran = folder.run(
      "for f in " + shell_word(MEANCYCLE_SOURCE_DIR) + "/tests/cases/*.csv; do " +
      "for flags in '' --min --ratio '--min --ratio'; do "
      "meancycle solve \"$f\" $flags --certificate - | meancycle verify \"$f\" - || exit 1; "
      "done; done");
  CHECK(ran.err.empty());
  CHECK(ran.status == 0);
  for (const char* claim : {"maximum mean 1019/102", "ratio unbounded", "mean acyclic"}) {
    CHECK(holds(ran.out, claim));
  }
}

TEST_CASE("stored certificates of every version still verify") {
  const sandbox folder;
  int checked = 0;
  for (const auto& entry :
       std::filesystem::directory_iterator(MEANCYCLE_SOURCE_DIR "/tests/analysis/stored")) {
    if (entry.path().extension() != ".json") continue;
    auto file = entry.path();  // NAME.STATUS.VERSION.json goes with NAME.csv.
    const std::string status = file.replace_extension().replace_extension().extension();
    const run_result ran =
        folder.run("meancycle verify --json " + shell_word(file.replace_extension(".csv")) + ' ' +
                   shell_word(entry.path()));
    INFO(entry.path() << ran.err);
    REQUIRE(ran.status == 0);
    CHECK(json::parse(ran.out)["status"] == status.substr(1));
    ++checked;
  }
  CHECK(checked >= 4);
}

TEST_CASE("a certificate holds however it and its graph are spelt") {
  const certified folder;
  CHECK(folder.verify_changed([](json& c) {
                c["note"] = {{"by", {1, nullptr}}};
              })
            .out == "verified: maximum mean 9/20\n");
  CHECK(folder
            .verify_changed([](json& c) {
              std::swap(c["names"][0], c["names"][2]);
              std::swap(c["potentials"][0], c["potentials"][2]);
            })
            .status == 0);
  CHECK(folder.run("meancycle solve - --certificate d.json", "p x 2 2\na 1 2 40\na 2 1 50\n")
            .status == 0);
  CHECK(
      folder.run("meancycle verify - d.json", "source,target,cost\n1,2,4e1\n2,1,50.00\n").status ==
      0);
}

TEST_CASE("a certificate fails on another graph, and names the violated edge") {
  const certified folder;
  const auto against = [&](const std::string& old_text, const std::string& new_text) {
    std::string other = graph;
    other.replace(other.find(old_text), old_text.size(), new_text);
    const run_result ran = folder.run("meancycle verify - c.json", other);
    CHECK(ran.status == 1);
    CHECK(ran.out.empty());
    return ran.err;
  };
  CHECK(against("0.3", "0.46") == "<stdin>:4: edge 2 violates the potentials (v -> v)\n");
  CHECK(holds(against("0.3", "0.2"), "another graph"));
  CHECK(holds(against("0.5", "0.49"), "not the cycle's"));
  CHECK(holds(against("v,v", "v,w"), "vertices"));
  CHECK_FALSE(against("0.3", "inf").empty());
}

TEST_CASE("a certificate that is wrong exits with 1, and one that is malformed with 2") {
  const certified folder;
  const std::vector<std::function<void(json&)>> wrong{
      [](json& c) { c["value"] = "1/2"; },
      [](json& c) { c["upper"] = "1/2"; },
      [](json& c) { c["objective"] = "min_mean"; },
      [](json& c) { c["status"] = "acyclic"; },
      [](json& c) { c["status"] = "unbounded"; },
      [](json& c) { c["unit"] = "0"; },
      [](json& c) { c["potentials"][0] = "123456789012345678901234567890"; },
      [](json& c) { c["potentials"].erase(0); },
      [](json& c) { c["cycle"][0] = "nowhere"; },
      [](json& c) { c["edges"][0] = 4'000'000'000; },
      [](json& c) { c["names"][0] = c["names"][1]; },
      [](json& c) { c["graph"] = "0"; }};
  for (std::size_t k = 0; k < wrong.size(); ++k) {
    INFO("change " << k);
    CHECK(folder.verify_changed(wrong[k]).status == 1);
  }
  const std::vector<std::function<void(json&)>> malformed{
      [](json& c) { c["version"] = 2; },
      [](json& c) { c.erase("version"); },
      [](json& c) { c["format"] = "other"; },
      [](json& c) { c["status"] = "cancelled"; },
      [](json& c) { c["value"] = "1/0"; },
      [](json& c) { c["value"] = 0.45; },
      [](json& c) { c["edges"][0] = -1; },
      [](json& c) { c["potentials"] = "0"; },
      [](json& c) { c["potentials"][0] = std::string(5000, '1'); },
      [](json& c) { c = json::array(); }};
  for (std::size_t k = 0; k < malformed.size(); ++k) {
    INFO("change " << k);
    const run_result ran = folder.verify_changed(malformed[k]);
    CHECK(ran.status == 2);
    CHECK(ran.err.starts_with("<stdin>:"));
  }
  const std::string whole = folder.read("c.json");
  for (const std::string& text :
       {std::string(), whole.substr(0, whole.size() / 2), whole + "{}",
        "{\"value\": \"1\"," + whole.substr(1), "{\"x\": " + std::string(100'000, '[')}) {
    CHECK(folder.run("meancycle verify g.csv -", text).status == 2);
  }
  CHECK(folder.run("meancycle verify g.csv absent.json").status == 2);
}

TEST_CASE("a failed write leaves an existing certificate as it was") {
  const certified folder;
  const std::string before = folder.read("c.json");
  const std::string files = folder.run("ls -A").out;
  std::string large = "from,to,weight\n";
  for (int v = 0; v < 2000; ++v) large += std::to_string(v) + ",0,1\n";
  const run_result full = folder.run("ulimit -f 2; meancycle solve - --certificate c.json", large);
  CHECK(full.status == 2);
  CHECK(holds(full.err, "c.json: cannot write"));
  CHECK(folder.run("meancycle solve - --certificate c.json", "from,to,weight\na,b,x\n").status ==
        2);
  CHECK(folder.run("meancycle solve g.csv --certificate absent/c.json").status == 2);
  CHECK(folder.run("meancycle solve g.csv --certificate ./g.csv").status == 2);
  CHECK(folder.read("c.json") == before);
  CHECK(folder.read("g.csv") == graph);
  CHECK(folder.run("ls -A").out == files);
}

TEST_CASE("a certificate is written through a link, and keeps its file's mode") {
  const certified folder;
  const run_result ran = folder.run(
      "chmod 600 c.json && ln -s c.json link && meancycle solve g.csv --min --certificate link && "
      "test -L link && ls -l c.json");
  CHECK(holds(ran.out, "-rw-------"));
  CHECK(holds(folder.read("c.json"), "min_mean"));
}
