// The default solver beside LEMON, Boost.Graph and our own other solvers, as a Markdown table.
//
//   peers_bench [--seed=N] [FAMILY | circuits]...
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <set>
#include <string>
#include <vector>

#include "core/contenders.hpp"

namespace {

struct row {
  peer_time lemon{0};
  peer_time boost{0};
  double peer = 0;  // The faster one that is right.
  double one_thread = 0;
  double two_threads = 0;
  double doubles = 0;
  double yto = 0;
  double paper = 0;  // The fastest of the paper's solvers.

  void add(const row& next) {
    lemon.add(next.lemon);
    boost.add(next.boost);
    for (const auto time :
         {&row::peer, &row::one_thread, &row::two_threads, &row::doubles, &row::yto, &row::paper}) {
      this->*time += next.*time;
    }
  }

  void print(const std::string& name) const {
    const auto times_ours = [&](double seconds) {
      return seconds == never ? "slower" : with_decimals(seconds / one_thread, 2);
    };
    std::printf("| %s | %s | %s | %.2f | %.1f | %.1f | %s | %s | %s |\n", name.c_str(),
                lemon.cell().c_str(), boost.cell().c_str(), one_thread * 1e3, peer / one_thread,
                peer / two_threads, times_ours(doubles).c_str(), times_ours(yto).c_str(),
                times_ours(paper).c_str());
    std::fflush(stdout);
  }
};

row compare(const workload& work, double seconds_a_turn = 0.15) {
  constexpr auto goal = mc::objective::max_mean;
  const auto graph = work.graph();
  const auto doubles = work.graph<double>();
  const auto mean = verified_mean(graph, goal);
  row times{.lemon = {}, .boost = {}, .yto = never, .paper = never};
  std::vector<runner> runners{
      peer_runner(work.name + "/lemon", peers::lemon_mean(work.vertex_count, work.edges), mean,
                  times.lemon),
      peer_runner(work.name + "/boost", peers::boost_mean(work.vertex_count, work.edges), mean,
                  times.boost),
      own_runner(work.name + "/auto", graph, goal, {}, times.one_thread),
      own_runner(work.name + "/auto/2", graph, goal, {.threads = 2}, times.two_threads),
      own_runner(work.name + "/auto/double", doubles, goal, {}, times.doubles)};

  // A rival enters only if it comes within sight of `auto`.
  const double rough = trial_seconds(graph, mc::solver::automatic, never);
  if (trial_seconds(graph, mc::solver::yto, 100 * rough + 0.01) != never) {
    runners.push_back(
        own_runner(work.name + "/yto", graph, goal, {.solver = mc::solver::yto}, times.yto));
  }
  double fastest = never;
  mc::solver rival{};
  for (auto i = static_cast<int>(mc::solver::value_iteration);
       i < static_cast<int>(mc::solver::yto); ++i) {
    const double taken = trial_seconds(graph, static_cast<mc::solver>(i), 3 * rough);
    if (taken < fastest) rival = static_cast<mc::solver>(i);
    fastest = std::min(fastest, taken);
  }
  if (fastest != never) {
    runners.push_back(own_runner(work.name + "/" + std::string(name_of(rival)), graph, goal,
                                 {.solver = rival}, times.paper));
  }
  race(runners, seconds_a_turn);
  times.peer = faster(times.lemon, times.boost).if_right();
  return times;
}

row compare_family(const families::family& family, std::uint64_t first_seed) {
  const std::string name(family.name);
  row total;
  for (const auto seed :
       family.make == families::two_out ? two_out_seeds(first_seed) : std::vector{first_seed}) {
    total.add(compare(
        workload::of(name + "/" + std::to_string(seed), family.make(family.usual_size, seed))));
  }
  total.print(name);
  return total;
}

void compare_circuits(std::vector<row>& averaged) {
  row total;
  for (const auto& path : circuit_files()) {
    const row times = compare(workload::read(path), 0.02);
    total.add(times);
    if (path.stem() != "s38417") continue;
    times.print("s38417");
    averaged.push_back(times);
  }
  if (total.one_thread > 0) total.print("all circuits");
}

void print_geometric_mean(const std::vector<row>& rows) {
  double one = 0;
  double two = 0;
  for (const row& times : rows) {
    one += std::log(times.peer / times.one_thread) / static_cast<double>(rows.size());
    two += std::log(times.peer / times.two_threads) / static_cast<double>(rows.size());
  }
  std::printf("| geometric mean of %zu | | | | %.1f | %.1f | | | |\n", rows.size(), std::exp(one),
              std::exp(two));
}

}  // namespace

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  std::set<std::string> chosen(argv + 1, argv + argc);
  const std::uint64_t seed = take_seed(chosen);
  std::printf(
      "| Maximum mean | LEMON, ms | Boost, ms | auto, ms | Speed-up | With two threads "
      "| Doubles / auto | yto / auto | Paper's best / auto |\n"
      "|---|--:|--:|--:|--:|--:|--:|--:|--:|\n");
  std::vector<row> averaged;
  bool counts = true;
  for (const families::family& family : families::all) {
    // slow_lane would swamp the mean, and the families after it were made to trouble `auto`.
    counts = counts && family.make != families::slow_lane;
    if (!chosen.empty() && !chosen.contains(std::string(family.name))) continue;
    const row times = compare_family(family, seed);
    if (counts) averaged.push_back(times);
  }
  if (chosen.empty() || chosen.contains("circuits")) compare_circuits(averaged);
  if (chosen.empty()) print_geometric_mean(averaged);
}
