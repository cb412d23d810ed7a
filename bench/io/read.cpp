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

#ifdef MEANCYCLE_HAVE_DOCUMENTS
#include "meancycle/io/formats.hpp"
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace {

namespace mc = meancycle;
namespace fs = std::filesystem;
using checksum = std::uint64_t;

/// How the edges of a two-out-edge graph are written. In `header`, $ and & stand for its sizes. In
/// `line`, U and V are the vertices, W is a weight, D one with decimals and T a time. With no
/// `line`, the file is a square matrix.
struct style {
  std::string_view header;
  std::string_view line;
  std::string_view footer{};
};

class scratch_file {
 public:
  scratch_file(const style& form, std::uint64_t edges) {
    mc::detail::random_source random(edges);
    const auto order = static_cast<std::uint64_t>(std::sqrt(edges));
    std::ofstream out(path, std::ios::binary);
    const auto write = [&](std::string_view pattern, std::uint64_t position) {
      std::string text;
      for (const char c : pattern) {
        if (c == '$' || c == '&') {
          text += std::to_string(c == '$' ? edges / 2 : edges);
        } else if (c == 'U' || c == 'V') {
          text += std::to_string(1 + (c == 'U' ? position / 2 : random.below(edges / 2)));
        } else if (c == 'W' || c == 'D') {
          text += std::to_string(1000 + random.below(999'000));
          if (c == 'D') text.insert(text.size() - 3, 1, '.');
        } else {
          text += c == 'T' ? std::to_string(1 + random.below(30)) : std::string(1, c);
        }
      }
      out << text;
    };
    write(form.header, 0);
    for (std::uint64_t k = 0; k < (form.line.empty() ? order * order : edges); ++k) {
      write(!form.line.empty() ? form.line : (k + 1) % order == 0 ? "D\n" : "D,", k);
    }
    out << form.footer;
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
  for (Edge e{}; (form.header.empty() || in >> mark) && in >> e.from >> e.to >> e.weight;) {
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

mc::io::graph_file read_sample(const fs::path& path) {
#ifdef MEANCYCLE_HAVE_DOCUMENTS
  return mc::io::read_file(path);
#else
  return mc::io::read_graph(path);
#endif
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
    const auto file = keep_best_time(ours, [&] { return read_sample(scratch.path); });
    bytes = std::max(bytes, memory_figure("VmHWM:") - before);
    state.SetIterationTime(ours);
    if constexpr (!std::is_void_v<PeerEdge>) {
      const auto theirs =
          keep_best_time(peer, [&] { return read_with_iostream<PeerEdge>(scratch.path, form); });
      if (std::visit([](const auto& list) { return sum_of(list, 1, 0); }, file.edges) !=
          sum_of(theirs, form.line.find('D') != std::string_view::npos ? 1000 : 1, 1)) {
        state.SkipWithError("the two readers disagree");
        return;
      }
      state.counters["x_iostream"] = peer / ours;
    }
  }
  state.counters["ns_per_edge"] = ours * 1e9 / edges;
  state.counters["bytes_per_edge"] = bytes / edges;
}

template <class PeerEdge = void>
void add(const char* name, const style& form, std::int64_t edges = 1'000'000) {
  benchmark::RegisterBenchmark(name, read<PeerEdge>, form)
      ->Arg(edges)
      ->Arg(10 * edges)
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
  add<whole>("dimacs", {"p sp $ &\n", "a U V W\n"});
  add<mc::timed_edge<std::int64_t>>("dimacs_timed", {"p sp $ &\n", "a U V W T\n"});
  add<whole>("plain", {"", "U V W\n"});
  add<whole>("plain_crlf", {"", "U V W\r\n"});
  add<mc::edge<double>>("plain_decimals", {"", "U V D\n"});
  add("matrix_market", {"%%MatrixMarket matrix coordinate integer general\n$ $ &\n", "U V W\n"});
  add("csv", {"from,to,weight\n", "U,V,W\n"});
  add("csv_named", {"from,to,weight\n", "vU,vV,W\n"});
  constexpr std::int64_t fewer = 100'000;
  add("matrix", {"", ""}, fewer);
  add("lgf", {"@arcs\n cost\n", "U V W\n"}, fewer);
#ifdef MEANCYCLE_HAVE_DOCUMENTS
  add("dot", {"digraph {\n", "U -> V [weight=W]\n", "}\n"}, fewer / 10);
  add("graphml",
      {"<graphml><key id='d' attr.name='weight'/><graph>\n",
       "<edge source='U' target='V'><data key='d'>W</data></edge>\n", "</graph></graphml>\n"},
      fewer);
  add("json",
      {R"({"links": [)", R"({"source": U, "target": V, "weight": W},)",
       R"({"source": 1, "target": 1, "weight": 1}]})"},
      fewer);
#endif
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
