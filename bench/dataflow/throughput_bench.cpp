/// `meancycle throughput` beside Kiter's KPeriodicThroughput, each as a whole process.
///
///     throughput_bench [--kiter PROGRAM] [MODEL...]
///
/// It takes the public models by default. A time is processor time: the best of five turns, or of
/// as many as start within a second.
#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <string>
#include <vector>

#include "formats/input_bytes.hpp"
#include "process_cost.hpp"

namespace {

namespace fs = std::filesystem;

constexpr rlim_t peer_patience = 40;  // Seconds.

/// False unless the period was verified.
bool compare(const fs::path& model, const std::string& kiter, const fs::path& folder) {
  // Both programs get the file unpacked.
  const fs::path plain = folder / "model.xml";
  const fs::path output = folder / "output";
  std::ofstream(plain) << meancycle::io::detail::read_text(model).text;
  const process_cost ours =
      best_run({MEANCYCLE_PROGRAM, "throughput", plain, "--json"}, output, RLIM_INFINITY);
  std::printf("%-20s", model.stem().stem().c_str());
  if (ours.status != 0) {
    std::puts("has no verified answer");
    return false;
  }
  const auto found = nlohmann::json::parse(std::ifstream(output));
  const std::string period = found[found["period"].is_null() ? "status" : "period"];
  std::printf("%12s%12s%10.3f%8.0f", found["firings"].dump().c_str(), period.c_str(), ours.seconds,
              ours.megabytes);
  if (!kiter.empty()) {
    const process_cost peer =
        best_run({kiter, "-f", plain, "-a", "KPeriodicThroughput"}, output, peer_patience);
    std::printf("%10.3f%10.1f", peer.seconds, peer.seconds / ours.seconds);
    if (peer.status != 0) std::printf("  (Kiter did not finish)");
  }
  std::puts("");
  return true;
}

}  // namespace

int main(int argc, char** argv) try {
  const bool has_peer = argc > 2 && std::string(argv[1]) == "--kiter";
  std::vector<fs::path> models(argv + (has_peer ? 3 : 1), argv + argc);
  if (models.empty()) {
    for (const auto& entry : fs::directory_iterator(MEANCYCLE_SHARED_DIR "/work/dataflow")) {
      if (entry.path().extension() == ".gz") models.push_back(entry.path());
    }
    std::sort(models.begin(), models.end());
  }
  const fs::path folder = new_temporary_folder();
  std::printf("%-20s%12s%12s%10s%8s%s\n", "model", "firings", "period", "seconds", "MB",
              has_peer ? "     Kiter  speed-up" : "");
  bool all_verified = true;
  for (const fs::path& model : models) {
    all_verified &= compare(model, has_peer ? argv[2] : "", folder);
  }
  fs::remove_all(folder);
  return all_verified ? 0 : 1;
} catch (const std::exception& fault) {
  std::cerr << fault.what() << '\n';
  return 2;
}
