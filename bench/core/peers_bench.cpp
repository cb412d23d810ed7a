// The default solver beside LEMON, Boost.Graph and our howard and yto, as two Markdown tables: one
// of users' work and one of the random families. Every answer is checked.
//
//   peers_bench [--seed=N] [users | random | ROW]...
#include <algorithm>
#include <chrono>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "core/contenders.hpp"
#include "core/limited_lap.hpp"

namespace {

/// Seconds for one graph, or for several in all.
struct row {
  std::size_t edges = 0;
  peer_time lemon{0};
  peer_time boost{0};
  double peer = 0;  // The faster one.
  double whole = 0;
  double doubles = 0;
  double drop_in = 0;
  double two_threads = 0;
  double named = 0;  // The faster of howard and yto, if it comes near.

  void add(const row& next) {
    edges += next.edges;
    lemon.add(next.lemon);
    boost.add(next.boost);
    for (const auto time :
         {&row::peer, &row::whole, &row::doubles, &row::drop_in, &row::two_threads, &row::named}) {
      this->*time += next.*time;
    }
  }

  [[nodiscard]] std::vector<double> speed_ups() const {
    return {peer / whole, peer / doubles, peer / drop_in, peer / two_threads, named / whole};
  }
};

/// How long one solve takes, or `never` if it passes `limit`.
double trial_seconds(const mc::digraph<std::int64_t>& graph, mc::objective goal, mc::solver method,
                     double limit) {
  const auto elapsed = [start = std::chrono::steady_clock::now()] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  const auto in_time = [&](const mc::progress&) { return elapsed() < limit; };
  return mc::solve(graph, goal, {.solver = method, .on_progress = in_time}) ? elapsed() : never;
}

/// The faster in one trial of the named solvers that take every problem, if it comes near `auto`.
mc::solver nearest_rival(const mc::digraph<std::int64_t>& graph, mc::objective goal) {
  mc::solver rival = mc::solver::automatic;
  double limit = 1.5 * trial_seconds(graph, goal, rival, never);
  for (const mc::solver method : {mc::solver::howard, mc::solver::yto}) {
    const double taken = trial_seconds(graph, goal, method, limit);
    if (taken < limit) rival = method;
    limit = std::min(limit, taken);
  }
  return rival;
}

/// Boost is stopped once it is clearly behind LEMON. It does not start if it `is_known_to_lose`.
row compare(const workload& work, bool is_known_to_lose = false) {
  constexpr double patience = 120;
  constexpr double too_long = 0.25;
  const double seconds_a_turn = work.edges.size() < 10'000 ? 0.002 : 0.02;
  const mc::objective goal = work.goal();
  const auto graph = work.graph();
  const auto doubles = work.graph<double>();
  const auto mean = verified_mean(graph, goal);
  const peers::solver lemon = peers::by_lemon(work);
  const peers::solver boost = is_known_to_lose ? nullptr : peers::by_boost(work);

  row times{.edges = work.edges.size(),
            .whole = never,
            .doubles = never,
            .two_threads = never,
            .named = never};
  times.lemon = limited_lap(lemon, mean, patience);
  times.boost =
      limited_lap(boost, mean, times.lemon.counts() ? times.lemon.seconds + too_long : patience);
  if (is_known_to_lose) times.boost = {.seconds = 0, .stopped = true};
  peer_time drop_in;
  std::vector<runner> runners{
      peer_runner(work.name + "/lemon", lemon, mean, times.lemon),
      peer_runner(work.name + "/boost", boost, mean, times.boost),
      own_runner(work.name + "/int", graph, goal, {}, times.whole),
      own_runner(work.name + "/double", doubles, goal, {}, times.doubles),
      peer_runner(work.name + "/drop-in", peers::by_drop_in(work), mean, drop_in),
      own_runner(work.name + "/int/2", graph, goal, {.threads = 2}, times.two_threads)};
  if (const mc::solver rival = nearest_rival(graph, goal); rival != mc::solver::automatic) {
    runners.push_back(own_runner(work.name + "/" + std::string(name_of(rival)), graph, goal,
                                 {.solver = rival}, times.named));
  }
  race(runners, seconds_a_turn, too_long);
  if (!drop_in.right) throw std::logic_error(work.name + ": the drop-in's cycle is not optimal");
  times.drop_in = drop_in.seconds == never ? NAN : drop_in.seconds;
  times.peer = faster(times.lemon, times.boost).seconds;
  return times;
}

class table {
 public:
  table(const request& asked, std::string name, std::string title)
      : asked_(asked), name_(std::move(name)), title_(std::move(title)) {}

  [[nodiscard]] bool wants(const std::string& row_name) const {
    return asked_.wants(name_) || asked_.wants(row_name);
  }

  void add(const std::string& name, const row& times, bool averaged = true) {
    if (all_.row_count() == 0) {
      print_head({title_, "Edges", "LEMON, ms", "Boost, ms", "auto, ms", "int", "double", "drop-in",
                  "int, two threads", "howard or yto / auto"});
    }
    const bool has_right_peer = times.lemon.counts() || times.boost.counts();
    if (averaged && has_right_peer) averaged_.add(times.speed_ups());
    print_row(joined({name, std::to_string(times.edges), times.lemon.cell(), times.boost.cell(),
                      figure(times.whole * 1e3)},
                     all_.add(times.speed_ups())));
  }

  void sum_up() const {
    if (averaged_.row_count() < 2) return;
    print_row(joined({"geometric mean of " + std::to_string(averaged_.row_count()), "", "", "", ""},
                     averaged_.geometric_means()));
    print_row(joined({"worst", "", "", "", ""}, all_.least()));
  }

 private:
  const request& asked_;
  std::string name_;
  std::string title_;
  ratio_columns all_;
  ratio_columns averaged_;
};

void compare_users_work(const request& asked) {
  table rows(asked, "users", "Users' work");
  for (const auto& [name, make] : users_work(asked.seed)) {
    if (rows.wants(name)) rows.add(name, compare(make()));
  }
  rows.sum_up();
}

/// The peers take minutes here, so Boost is left out after the first graph on which it is stopped.
row compare_two_out(std::uint64_t first_seed) {
  row total;
  for (const auto seed : two_out_seeds(first_seed)) {
    total.add(
        compare(workload::of("two_out/" + std::to_string(seed), families::two_out(1'000'000, seed)),
                total.boost.stopped && total.lemon.counts()));
  }
  return total;
}

void compare_circuits(table& rows) {
  row total;
  for (const auto& [name, make] : iscas_circuits(mc::objective::max_mean)) {
    const bool stands_alone = name == "s38417";
    if (!rows.wants("circuits") && !(stands_alone && rows.wants(name))) continue;
    const row times = compare(make());
    total.add(times);
    if (stands_alone) rows.add(name, times);
  }
  if (total.edges > 0 && rows.wants("circuits")) rows.add("circuits", total, false);
}

void compare_random_families(const request& asked) {
  table rows(asked, "random", "Random families");
  bool averaged = true;
  for (const auto& [name, make] : random_families(asked.seed)) {
    // slow_lane would swamp the mean, and the families after it were made to trouble `auto`.
    averaged = averaged && name != "slow_lane";
    if (!rows.wants(name)) continue;
    rows.add(name, name == "two_out" ? compare_two_out(asked.seed) : compare(make()), averaged);
  }
  compare_circuits(rows);
  rows.sum_up();
}

}  // namespace

int main(int argc, char** argv) {
  const request asked(argc, argv);
  compare_users_work(asked);
  compare_random_families(asked);
}
