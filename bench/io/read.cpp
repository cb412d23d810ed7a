/// Reading a file, beside the iostream loop that a user would write for it.
///
/// `x_iostream` is the loop's time over ours, each the best of three turns taken in alternation.
/// Equal `ns_per_edge` and `bytes_per_edge` at both sizes show that time and memory are linear.
#include "meancycle/io/read.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <limits>
#include <random>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "meancycle/generators/random.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace {

namespace mc = meancycle;
namespace fs = std::filesystem;
using checksum = std::uint64_t;

/// How the edges of a two-out-edge graph are written. In `header`, $ and @ stand for its sizes.
struct style {
  std::string_view header;
  std::string_view line_start;
  std::string_view name_start;
  char separator;
  bool timed;
  bool decimals;
  std::string_view line_end = "\n";
};

class scratch_file {
 public:
  scratch_file(const style& form, std::uint64_t edges) {
    const std::uint64_t vertices = edges / 2;
    mc::detail::random_source random(edges);
    std::ofstream out(path, std::ios::binary);
    std::string line;
    for (const char c : form.header) {
      line += c == '$'   ? std::to_string(vertices)
              : c == '@' ? std::to_string(edges)
                         : std::string(1, c);
    }
    for (std::uint64_t k = 0; k < edges; ++k) {
      line += form.line_start;
      for (const std::uint64_t vertex : {k / 2, random.below(vertices)}) {
        line.append(form.name_start).append(std::to_string(vertex + 1)) += form.separator;
      }
      line += std::to_string(1000 + random.below(999'000));
      if (form.decimals) line.insert(line.size() - 3, 1, '.');
      if (form.timed) line.append(1, form.separator).append(std::to_string(1 + random.below(30)));
      out << line << form.line_end;
      line.clear();
    }
  }
  scratch_file(const scratch_file&) = delete;
  scratch_file& operator=(const scratch_file&) = delete;
  ~scratch_file() { fs::remove(path); }

  const fs::path path =
      fs::temp_directory_path() / ("meancycle-" + std::to_string(std::random_device()()));
};

/// It is told the format, checks nothing, and reserves what a header promises.
template <class Edge>
std::vector<Edge> read_with_iostream(const fs::path& path, const style& form) {
  std::ifstream in(path);
  std::vector<Edge> edges;
  char mark = 0;
  if (!form.header.empty()) {
    std::string name;
    std::size_t vertices = 0;
    std::size_t count = 0;
    in >> mark >> name >> vertices >> count;
    edges.reserve(count);
  }
  for (Edge e{}; (form.line_start.empty() || in >> mark) && in >> e.from >> e.to >> e.weight;) {
    if constexpr (requires { e.time; }) in >> e.time;
    edges.push_back(e);
  }
  return edges;
}

template <class Edge>
checksum sum_of(const std::vector<Edge>& edges, double unit, mc::vertex_id first) {
  checksum sum = 0;
  for (const Edge& e : edges) {
    const auto weight = static_cast<checksum>(std::llround(static_cast<double>(e.weight) * unit));
    sum = sum * 31 + checksum{e.from - first} * 7 + checksum{e.to - first} * 3 + weight;
  }
  return sum;
}

template <class Work>
auto keep_best_time(double& best, Work work) {
  const std::clock_t start = std::clock();
  auto outcome = work();
  best = std::min(best, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  return outcome;
}

/// A figure of Linux's /proc/self/status in bytes, or 0 elsewhere.
double memory_figure(std::string_view name) {
  std::ifstream status("/proc/self/status");
  double kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == name) status >> kibibytes;
  }
  return 1024 * kibibytes;
}

/// `PeerEdge` is what the iostream loop reads, or void where there is no such simple loop.
template <class PeerEdge>
void read(benchmark::State& state, const style& form) {
  const auto edges = static_cast<double>(state.range(0));
  const scratch_file scratch(form, static_cast<std::uint64_t>(state.range(0)));
  double ours = std::numeric_limits<double>::infinity();
  double peer = ours;
  double bytes = 0;
  for ([[maybe_unused]] auto turn : state) {
    std::ofstream("/proc/self/clear_refs") << "5";  // Starts the peak afresh.
    const double before = memory_figure("VmRSS:");
    const auto file = keep_best_time(ours, [&] { return mc::io::read_graph(scratch.path); });
    bytes = std::max(bytes, memory_figure("VmHWM:") - before);
    state.SetIterationTime(ours);
    if constexpr (!std::is_void_v<PeerEdge>) {
      const auto theirs =
          keep_best_time(peer, [&] { return read_with_iostream<PeerEdge>(scratch.path, form); });
      if (std::visit([](const auto& list) { return sum_of(list, 1, 0); }, file.edges) !=
          sum_of(theirs, form.decimals ? 1000 : 1, 1)) {
        state.SkipWithError("the two readers disagree");
        return;
      }
      state.counters["x_iostream"] = peer / ours;
    }
  }
  state.counters["ns_per_edge"] = ours * 1e9 / edges;
  state.counters["bytes_per_edge"] = bytes / edges;
}

template <class PeerEdge>
void add(const char* name, const style& form) {
  benchmark::RegisterBenchmark(name, read<PeerEdge>, form)
      ->Arg(1'000'000)
      ->Arg(10'000'000)
      ->Iterations(3)
      ->UseManualTime()
      ->Unit(benchmark::kMillisecond);
}

}  // namespace

int main(int argc, char** argv) {
#ifdef __GLIBC__
  mallopt(M_MMAP_THRESHOLD, 1 << 20);  // So no turn reuses the memory of the one before.
#endif
  using whole = mc::edge<std::int64_t>;
  add<whole>("dimacs", {"p sp $ @\n", "a ", "", ' ', false, false});
  add<mc::timed_edge<std::int64_t>>("dimacs_timed", {"p sp $ @\n", "a ", "", ' ', true, false});
  add<whole>("plain", {"", "", "", ' ', false, false});
  add<whole>("plain_crlf", {"", "", "", ' ', false, false, "\r\n"});
  add<mc::edge<double>>("plain_decimals", {"", "", "", ' ', false, true});
  add<void>("matrix_market", {"%%MatrixMarket matrix coordinate integer general\n$ $ @\n", "", "",
                              ' ', false, false});
  add<void>("csv", {"from,to,weight\n", "", "", ',', false, false});
  add<void>("csv_named", {"from,to,weight\n", "", "v", ',', false, false});
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
