/// The graphs that the benchmarks solve, in each contender's form.
#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "core/peers.hpp"
#include "meancycle/generators/families.hpp"
#include "meancycle/io/read.hpp"
#include "meancycle/solve.hpp"

namespace mc = meancycle;
namespace families = mc::detail::families;

struct workload {
  std::string name;
  mc::vertex_id vertex_count = 0;
  std::vector<peers::edge> edges{};

  /// Times, where asked for, are uniform in 1 .. 30.
  static workload of(std::string name, const families::generated& graph, bool timed = false) {
    workload made{std::move(name), graph.vertex_count};
    mc::detail::random_source random(graph.edges.size());
    for (const auto& e : graph.edges) {
      made.edges.push_back({e.from, e.to, e.weight, timed ? random.between(1, 30) : 1});
    }
    return made;
  }

  static workload read(const std::filesystem::path& path) {
    const auto file = mc::io::read_graph(path);
    workload made{path.stem().string(), static_cast<mc::vertex_id>(file.vertex_count)};
    for (const auto& e : std::get<std::vector<mc::timed_edge<std::int64_t>>>(file.edges)) {
      made.edges.push_back({e.from, e.to, e.weight, e.time});
    }
    return made;
  }

  /// Doubles are divided by 10^6, so that they use their whole mantissa.
  template <class W = std::int64_t>
  [[nodiscard]] mc::digraph<W> graph() const {
    std::vector<mc::timed_edge<W>> own;
    for (const auto& e : edges) {
      const W divisor = std::is_floating_point_v<W> ? families::weight_limit : 1;
      own.push_back({e.from, e.to, static_cast<W>(e.weight) / divisor, static_cast<W>(e.time)});
    }
    return mc::digraph<W>(vertex_count, own);
  }
};

/// The ISCAS circuits, if the public graphs are there.
inline std::vector<std::filesystem::path> circuit_files() {
  std::error_code absent;
  const std::filesystem::directory_iterator folder(MEANCYCLE_SHARED_DIR "/graphs/iscas", absent);
  std::vector<std::filesystem::path> files(begin(folder), end(folder));
  std::sort(files.begin(), files.end());
  return files;
}

/// From `first` on, the first three seeds of an easy two-out graph and the first two of a hard one.
/// A hard one has no short cycle that stands out, so its mean stays under 0.815 of the weight
/// limit.
inline std::vector<std::uint64_t> two_out_seeds(std::uint64_t first) {
  std::vector<std::uint64_t> seeds;
  int easy = 3;
  int hard = 2;
  for (std::uint64_t seed = first; seeds.size() < 5; ++seed) {
    const auto made = families::two_out(1'000'000, seed);
    const auto best = mc::max_mean_cycle(mc::digraph(made.vertex_count, made.edges));
    if ((best->mean < 815'000 ? hard : easy)-- > 0) seeds.push_back(seed);
  }
  return seeds;
}

/// Removes `--seed=N` from a program's arguments, and gives N, or 1.
inline std::uint64_t take_seed(std::set<std::string>& words) {
  const std::string flag = "--seed=";
  const auto found = words.lower_bound(flag);
  if (found == words.end() || !found->starts_with(flag)) return 1;
  return std::stoull(words.extract(found).value().substr(flag.size()));
}
