// The default solver beside LEMON, Boost.Graph and our own other solvers, as Markdown tables.
//
//   peers_bench [--seed=N] [PART...]     PART: a family's name, families, circuits, ratio, small,
//   build
#include <chrono>
#include <cmath>
#include <cstdio>
#include <limits>
#include <set>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/stopwatch.hpp"
#include "core/workloads.hpp"
#include "meancycle/analysis/verify.hpp"

namespace {

constexpr double never = std::numeric_limits<double>::infinity();

struct peer_time {
  double seconds = 0;  // Zero where the peer is not installed.
  bool right = true;

  [[nodiscard]] double if_right() const { return seconds > 0 && right ? seconds : never; }
  [[nodiscard]] std::string cell() const {
    if (seconds == 0) return "absent";
    std::array<char, 32> text{};
    std::snprintf(text.data(), text.size(), "%.1f%s", seconds * 1e3, right ? "" : " WRONG");
    return text.data();
  }
};

peer_time time_peer(const std::string& name, const peers::solver& solve, const mc::fraction<>& mean,
                    double seconds = 0.4) {
  if (!solve) return {};
  peers::totals found;
  const double taken = median_seconds(
      name, [&] { found = solve(); }, seconds);
  return {taken, found.time != 0 && mc::fraction(found.weight, found.time) == mean};
}

template <class W>
mc::mean_t<W> verified_mean(const mc::digraph<W>& graph, mc::objective goal,
                            const mc::options& settings = {}) {
  const auto best = mc::solve(graph, goal, settings);
  if (const auto checked = mc::verify(graph, best); !checked) throw std::logic_error(checked.fault);
  return best->mean;
}

template <class W>
double time_ours(const std::string& name, const mc::digraph<W>& graph, mc::objective goal,
                 const mc::options& settings = {}, double seconds = 0.4) {
  verified_mean(graph, goal, settings);
  return median_seconds(
      name, [&] { benchmark::DoNotOptimize(mc::solve(graph, goal, settings).status); }, seconds, 3);
}

/// A named solver's time, or `never` if one solve takes longer than `limit` or is refused.
double time_rival(const workload& work, const mc::digraph<std::int64_t>& graph, mc::solver method,
                  double limit) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::duration<double>(limit);
  const auto in_time = [&](const mc::progress&) { return std::chrono::steady_clock::now() < end; };
  try {
    if (!mc::max_mean_cycle(graph, {.solver = method, .on_progress = in_time})) return never;
  } catch (const mc::limit_exceeded&) {
    return never;
  }
  return time_ours(work.name + "/" + std::string(name_of(method)), graph, mc::objective::max_mean,
                   {.solver = method}, 0.1);
}

struct row {
  peer_time lemon;
  peer_time boost;
  double peer = 0;  // The faster one that is right.
  double one_thread = 0;
  double two_threads = 0;
  double doubles = 0;
  double yto = 0;
  double other = 0;  // The fastest of the paper's solvers.

  void add(const row& next) {
    lemon = {lemon.seconds + next.lemon.seconds, lemon.right && next.lemon.right};
    boost = {boost.seconds + next.boost.seconds, boost.right && next.boost.right};
    for (const auto time :
         {&row::peer, &row::one_thread, &row::two_threads, &row::doubles, &row::yto, &row::other}) {
      this->*time += next.*time;
    }
  }

  void print(const std::string& name) const {
    const auto times_ours = [&](double seconds) {
      std::array<char, 32> text{};
      std::snprintf(text.data(), text.size(), "%.2f", seconds / one_thread);
      return seconds == never ? std::string("slower") : text.data();
    };
    std::printf("| %s | %s | %s | %.2f | %.1f | %.1f | %s | %s | %s |\n", name.c_str(),
                lemon.cell().c_str(), boost.cell().c_str(), one_thread * 1e3, peer / one_thread,
                peer / two_threads, times_ours(doubles).c_str(), times_ours(yto).c_str(),
                times_ours(other).c_str());
    std::fflush(stdout);
  }
};

row compare(const workload& work, double seconds = 0.4) {
  constexpr auto goal = mc::objective::max_mean;
  const auto graph = work.graph();
  const auto mean = verified_mean(graph, goal);
  row times;
  times.lemon = time_peer(work.name + "/lemon", peers::lemon_mean(work.vertex_count, work.edges),
                          mean, seconds);
  times.one_thread = time_ours(work.name + "/auto", graph, goal, {}, seconds);
  times.two_threads = time_ours(work.name + "/auto/2", graph, goal, {.threads = 2}, seconds);
  times.doubles = time_ours(work.name + "/auto/double", work.graph<double>(), goal, {}, seconds);
  times.boost = time_peer(work.name + "/boost", peers::boost_mean(work.vertex_count, work.edges),
                          mean, seconds);
  times.peer = std::min(times.lemon.if_right(), times.boost.if_right());
  times.yto = time_rival(work, graph, mc::solver::yto, 100 * times.one_thread + 0.01);
  times.other = never;
  for (auto i = static_cast<int>(mc::solver::value_iteration);
       i < static_cast<int>(mc::solver::yto); ++i) {
    times.other = std::min(
        times.other, time_rival(work, graph, static_cast<mc::solver>(i), 3 * times.one_thread));
  }
  return times;
}

class benchmark_run {
 public:
  benchmark_run(int argc, char** argv) {
    for (int i = 1; i < argc; ++i) {
      const std::string word = argv[i];
      if (word.starts_with("--seed=")) {
        seed_ = std::stoull(word.substr(word.find('=') + 1));
      } else {
        parts_.insert(word);
      }
    }
  }

  void means() {
    std::printf(
        "| Maximum mean | LEMON, ms | Boost, ms | auto, ms | Speed-up | With two threads | "
        "Doubles / auto | yto / auto | Paper's best / auto "
        "|\n|---|--:|--:|--:|--:|--:|--:|--:|--:|\n");
    for (const families::family& family : families::all) {
      const std::string name(family.name);
      if (!wants(name) && !wants("families")) continue;
      row total;
      for (const auto seed :
           family.make == families::two_out ? two_out_seeds(seed_) : std::vector{seed_}) {
        total.add(compare(
            workload::of(name + "/" + std::to_string(seed), family.make(family.usual_size, seed))));
      }
      total.print(name);
      // The families after slow_lane were added to break the solver, and it would swamp the mean.
      in_mean_ = in_mean_ && family.make != families::slow_lane;
      if (in_mean_) averaged_.push_back(total);
    }
    if (wants("circuits")) circuits();
    if (!parts_.empty()) return;
    double one = 0;
    double two = 0;
    for (const row& times : averaged_) {
      one += std::log(times.peer / times.one_thread) / static_cast<double>(averaged_.size());
      two += std::log(times.peer / times.two_threads) / static_cast<double>(averaged_.size());
    }
    std::printf("| geometric mean of %zu | | | | %.1f | %.1f | | | |\n", averaged_.size(),
                std::exp(one), std::exp(two));
  }

  void others() const {
    std::printf("\n| Work | Faster peer, ms | meancycle, ms | Speed-up |\n|---|--:|--:|--:|\n");
    if (wants("ratio")) ratios();
    if (wants("small")) small_graphs();
    if (wants("build")) building();
  }

 private:
  [[nodiscard]] bool wants(const std::string& part) const {
    return parts_.empty() || parts_.contains(part);
  }

  static void print(const std::string& name, const peer_time& peer, double ours) {
    std::printf("| %s | %s | %.2f | %.1f |\n", name.c_str(), peer.cell().c_str(), ours * 1e3,
                peer.seconds / ours);
    std::fflush(stdout);
  }

  static peer_time faster(const peer_time& a, const peer_time& b) {
    return a.if_right() <= b.if_right() ? a : b;
  }

  void circuits() {
    row total;
    for (const auto& path : circuit_files()) {
      const row times = compare(workload::read(path), 0.05);
      total.add(times);
      if (path.stem() != "s38417") continue;
      times.print("s38417");
      averaged_.push_back(times);
    }
    if (total.one_thread > 0) total.print("all circuits");
  }

  void ratios() const {
    const auto add = [](const workload& work, row& total) {
      const auto graph = work.graph();
      row times;
      times.boost =
          time_peer(work.name + "/boost", peers::boost_ratio(work.vertex_count, work.edges),
                    verified_mean(graph, mc::objective::max_ratio));
      times.one_thread = time_ours(work.name + "/auto", graph, mc::objective::max_ratio);
      total.add(times);
    };
    row random;
    for (const auto seed : two_out_seeds(seed_)) {
      add(workload::of("ratio/" + std::to_string(seed), families::two_out(1'000'000, seed), true),
          random);
    }
    print("ratio, two_out with times of 1 to 30 (Boost)", random.boost, random.one_thread);
    for (const auto& path : circuit_files()) {
      if (path.stem() != "s38417") continue;
      row circuit;
      add(workload::read(path), circuit);
      print("ratio, s38417 (Boost)", circuit.boost, circuit.one_thread);
    }
  }

  void small_graphs() const {
    constexpr std::uint64_t count = 2000;
    std::vector<workload> works;
    std::vector<mc::digraph<std::int64_t>> graphs;
    std::vector<mc::fraction<>> means;
    for (std::uint64_t i = 0; i < count; ++i) {
      works.push_back(workload::of("", families::two_out(50, seed_ * count + i)));
      graphs.push_back(works.back().graph());
      means.push_back(verified_mean(graphs.back(), mc::objective::max_mean));
    }
    const auto time_all = [&](const std::string& name, auto prepare) -> peer_time {
      std::vector<peers::solver> solvers;
      bool right = true;
      for (std::size_t i = 0; i < count; ++i) {
        solvers.push_back(prepare(works[i].vertex_count, works[i].edges));
        if (!solvers.back()) return {};
        const peers::totals found = solvers.back()();
        right = right && found.time != 0 && mc::fraction(found.weight, found.time) == means[i];
      }
      return {median_seconds(name,
                             [&] {
                               for (const auto& solve : solvers) benchmark::DoNotOptimize(solve());
                             }),
              right};
    };
    const peer_time peer = faster(time_all("small/lemon", peers::lemon_mean),
                                  time_all("small/boost", peers::boost_mean));
    mc::reusable_solver<std::int64_t> solver;
    print("2,000 two_out graphs of 50 vertices, one reused solver", peer,
          median_seconds("small/auto", [&] {
            for (const auto& graph : graphs)
              benchmark::DoNotOptimize(&solver.solve(graph, mc::objective::max_mean));
          }));
  }

  void building() const {
    const auto sorted = families::two_out(1'000'000, seed_);
    families::generated shuffled{sorted.vertex_count};
    for (const auto i : mc::detail::random_source(seed_).permutation(sorted.edges.size())) {
      shuffled.edges.push_back(sorted.edges[i]);
    }
    const workload work = workload::of("build", shuffled);
    const auto time_build = [&](const std::string& name, auto prepare) -> peer_time {
      if (!prepare(work.vertex_count, work.edges)) return {};
      return {median_seconds(
          name, [&] { benchmark::DoNotOptimize(prepare(work.vertex_count, work.edges)); }, 1, 3)};
    };
    const peer_time peer = faster(time_build("build/lemon", peers::lemon_mean),
                                  time_build("build/boost", peers::boost_mean));
    print("building two_out from 2,000,000 unsorted edges", peer,
          median_seconds(
              "build/digraph",
              [&] { benchmark::DoNotOptimize(mc::digraph(shuffled.vertex_count, shuffled.edges)); },
              1, 3));
  }

  std::uint64_t seed_ = 1;
  std::set<std::string> parts_;
  std::vector<row> averaged_;
  bool in_mean_ = true;
};

}  // namespace

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  benchmark_run run(argc, argv);
  run.means();
  run.others();
}
