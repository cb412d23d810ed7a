/// `meancycle buffers --front` beside SDF3's `sdf3analysis-sdf` and the textbook search, and then
/// the least totals of the industrial models.
///
///     buffers_bench [--sdf3 PROGRAM] [MODEL...]
///
/// Given models, it times only their fronts. Times are processor seconds. The two programs run as
/// whole processes, and the textbook search in this one.
#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <nlohmann/json.hpp>
#include <string>
#include <utility>
#include <vector>

#include "formats/input_bytes.hpp"
#include "meancycle/dataflow/sdf3.hpp"
#include "plain_front.hpp"
#include "process_cost.hpp"

namespace {

namespace fs = std::filesystem;

constexpr rlim_t sizing_patience = 25;  // Seconds, for each peer.

fs::path published(const std::string& name) {
  return MEANCYCLE_SHARED_DIR "/work/dataflow/" + name + ".xml.gz";
}

/// Leaves the model unpacked in the folder, for the peer too.
std::pair<double, nlohmann::json> run_buffers(const fs::path& model, const fs::path& folder,
                                              const std::vector<std::string>& flags) {
  std::ofstream(folder / "model.xml") << meancycle::io::detail::read_text(model).text;
  std::vector<std::string> words{MEANCYCLE_PROGRAM, "buffers",      folder / "model.xml",
                                 "--json",          "--time-limit", "60"};
  words.insert(words.end(), flags.begin(), flags.end());
  const process_cost cost = best_run(words, folder / "output", RLIM_INFINITY);
  if (cost.status != 0) throw std::runtime_error("no answer for " + model.string());
  return {cost.seconds, nlohmann::json::parse(std::ifstream(folder / "output"))};
}

void print_peer(double seconds, double ours, bool has_ended) {
  std::printf("%3s%7.3f%9.1f", has_ended ? "" : ">", seconds, seconds / ours);
}

/// False if the textbook search finds another front.
bool compare_front(const fs::path& model, const std::string& sdf3, const fs::path& folder) {
  const auto [seconds, found] = run_buffers(model, folder, {"--front"});
  std::printf("%-32s%-9s%7zu%9.3f", model.stem().stem().c_str(),
              found.at("status").get<std::string>().c_str(), found.at("front").size(), seconds);
  const auto system = meancycle::dataflow::read_sdf3(model).model;
  const std::clock_t start = std::clock();
  const auto plain = plain_front(system, sizing_patience);
  print_peer(static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC, seconds,
             plain.has_value());
  if (!sdf3.empty()) {
    const process_cost peer =
        best_run({sdf3, "--graph", folder / "model.xml", "--algo", "buffersize"}, folder / "output",
                 sizing_patience);
    print_peer(peer.seconds, seconds, peer.status == 0);
  }
  const auto is_same = [](const auto& point, const nlohmann::json& ours) {
    return ours["total"] == point.first && ours["period"] == point.second.to_string();
  };
  const bool agrees = !plain || std::equal(plain->begin(), plain->end(), found["front"].begin(),
                                           found["front"].end(), is_same);
  std::puts(agrees ? "" : "  THE FRONTS DIFFER");
  return agrees;
}

/// At the period of Kiter's own sized model, and then at the period with no limits.
void size_industrial_models(const fs::path& folder) {
  std::printf("\n%-14s%12s  %-9s%10s%12s%9s\n", "model", "period", "status", "total", "lower bound",
              "seconds");
  for (const auto& [name, period] : {std::pair{"BlackScholes", "64471849"},
                                     {"Echo", "6002175951"},
                                     {"PDectect", "4067921"},
                                     {"JPEG2000", "4866909"},
                                     {"H264", "255111"}}) {
    for (const auto& flags : {std::vector<std::string>{"--period", period}, {}}) {
      const auto [seconds, found] = run_buffers(published(name), folder, flags);
      std::printf("%-14s%12s  %-9s%10s%12s%9.3f\n", name,
                  found.at("period").get<std::string>().c_str(),
                  found["status"].get<std::string>().c_str(), found["total"].dump().c_str(),
                  found["lower_bound"].dump().c_str(), seconds);
    }
  }
}

}  // namespace

int main(int argc, char** argv) try {
  const bool has_peer = argc > 2 && std::string(argv[1]) == "--sdf3";
  std::vector<fs::path> models(argv + (has_peer ? 3 : 1), argv + argc);
  const bool takes_published = models.empty();
  if (takes_published) {
    for (const char* name :
         {"samplerate", "modem", "h263encoder", "mp3decoder_block_parallelism"}) {
      models.push_back(published(name));
    }
  }
  const fs::path folder = new_temporary_folder();
  std::printf("%-32s%-9s%7s%9s%10s%9s%s\n", "model", "status", "points", "seconds", "textbook",
              "speed-up", has_peer ? "      SDF3 speed-up" : "");
  bool all_agree = true;
  for (const fs::path& model : models)
    all_agree &= compare_front(model, has_peer ? argv[2] : "", folder);
  if (takes_published) size_industrial_models(folder);
  fs::remove_all(folder);
  return all_agree ? 0 : 1;
} catch (const std::exception& fault) {
  std::cerr << fault.what() << '\n';
  return 2;
}
