/// Augmented value iteration (Madani 2002, section 5) over an active set, across ranks.
///
/// Values are measured against the best mean so far, so a cycle that forms among the parents is
/// better still. It ends when no value can rise, which is the proof. Three things keep the work
/// low:
///   - Nearly all work at a mean that is too low is wasted, so a narrow beam scouts for a good
///   cycle.
///   - Cycles are looked for only above the highest values, and ever more seldom.
///   - Where values creep along long paths, they jump to their paths' ends by pointer doubling.
///
/// It ends on any graph: while a better cycle exists, values pass what any simple path could give,
/// and then the parents hold a cycle, which the next jump finds.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/core/potentials.hpp"
#include "meancycle/mpi/detail/active_set.hpp"
#include "meancycle/mpi/detail/parent_cycles.hpp"
#include "meancycle/mpi/detail/path_values.hpp"

namespace meancycle::mpi::detail {

class augmented {
 public:
  /// Only a cycle whose mean reward is above `bar` counts.
  augmented(network& net, const part& rows, int sign, fraction<> bar)
      : net_(net), rows_(rows), sign_(sign), bar_(std::move(bar)), cycles_(net, rows, sign) {}

  /// Collective. Leaves in `proof` the values that show that no cycle beats `bar()`.
  void run(meancycle::detail::potential_storage<big_int>& proof) {
    for (bool proved = false; !proved;) {
      with_width(growth_bound(), [&]<class Value>(std::type_identity<Value>) {
        active_set<Value> state(net_, rows_);
        proved = scout(state) && prove(state);
        if (!proved) return;
        if constexpr (std::is_same_v<Value, std::int64_t>) {
          proof.narrow = std::move(state.values());
        } else {
          for (const Value& x : state.values()) proof.wide.push_back(convert<big_int>(x));
        }
      });
    }
  }

  [[nodiscard]] const fraction<>& bar() const { return bar_; }
  [[nodiscard]] const std::optional<cycle>& best() const { return best_; }
  [[nodiscard]] std::uint64_t scans() const { return scans_; }

 private:
  /// A round costs each rank about as much as scanning this many edges.
  static constexpr std::uint64_t round_cost = 256;
  static constexpr std::uint64_t most_rounds_between_jumps = 1 << 16;

  [[nodiscard]] big_int largest_excess() const {
    return largest_weight(rows_.whole) * bar_.denominator() + absolute(bar_.numerator());
  }

  /// How far a number can get from the values that a phase began with: a jump adds up at most 4n
  /// edges, and each round after it adds one.
  [[nodiscard]] big_int growth_bound() const {
    return (largest_excess() + 1) *
           (big_int(rows_.whole.vertices()) * 4 + 2 * most_rounds_between_jumps);
  }

  /// Takes the best cycle above `starts`, and tells whether there was one.
  template <class Value>
  bool improve(const active_set<Value>& state, const std::vector<vertex_id>& starts,
               std::uint64_t most_rounds) {
    std::optional<cycle> found = cycles_.best(
        starts, [&](vertex_id v) { return state.parent_of(v); }, most_rounds);
    if (!found || found->mean <= bar_) return false;
    bar_ = found->mean;
    best_ = std::move(found);
    return true;
  }

  /// Follows only the highest values for a while, then forgets them. False if it outgrows `Value`.
  template <class Value>
  bool scout(active_set<Value>& state) {
    const std::uint64_t edges = rows_.whole.edges;
    if (std::exchange(scouted_, true) || edges < 4096) return true;
    // A cycle of L edges tends to close in a beam of n / L^2, and only a long one is typical.
    const std::uint64_t width = rows_.vertex_count() / 8192 + 8;
    const auto digits = static_cast<std::uint64_t>(64 - std::countl_zero(edges));
    std::vector<vertex_id> beam;
    for (std::uint64_t v = 0; v < rows_.vertex_count(); v += rows_.vertex_count() / width + 1) {
      beam.push_back(static_cast<vertex_id>(v));
    }
    const std::uint64_t scan_limit = scans_ + edges / 4;
    for (std::uint64_t laps = 20; laps > 0;) {
      // A head start keeps the beam alive through a run of poor edges.
      const auto head_start = convert<Value>(largest_excess() * 4);
      for (const vertex_id v : beam) {
        state.plant(v, head_start);
      }
      state.active().add_each(beam);
      std::vector<vertex_id> touched = beam;
      const excess<Value> gain(bar_, sign_);
      for (std::uint64_t age = 0; laps > 0;) {
        bool goes_on = true;
        for (std::uint64_t k = 0; k < 2 * digits && goes_on; ++k, ++age) {
          const auto [scans, waiting] = state.round(gain);
          scans_ += scans;
          goes_on = waiting != 0 && scans_ < scan_limit;
          state.for_each_offered([&](vertex_id v) {
            touched.push_back(v);
            state.active().remove(v);
          });
          beam = state.highest(width);
          state.active().add_each(beam);
        }
        laps = goes_on ? laps - 1 : 0;
        if (improve(state, state.highest(cycles_.most_starts()), age + 1)) break;
      }
      for (const vertex_id v : touched) state.plant(v, 0);
      if (!fits<Value>(growth_bound())) return false;
    }
    return true;
  }

  /// Runs until no value can rise. False if it outgrows `Value`.
  template <class Value>
  bool prove(active_set<Value>& state) {
    start_from_zero(state);
    for (;;) {
      const big_int old_unit = bar_.denominator();
      const std::uint64_t waiting = run_phase(state);
      if (waiting == 0) return true;
      if (!fits<Value>(growth_bound())) return false;
      // Values earned at a mean far too low would take longer to spread than to earn anew.
      if (waiting < rows_.whole.vertices() / 4 && rescale(state, old_unit)) continue;
      std::fill(state.values().begin(), state.values().end(), Value(0));
      start_from_zero(state);
    }
  }

  /// Near the optimum, the first pass or two do most of the work and settle most vertices. Parents
  /// are left out of those, since a better cycle's vertices stay active and will get theirs later.
  template <class Value>
  void start_from_zero(active_set<Value>& state) {
    state.active().add_all();
    if (!best_) return;
    const excess<Value> gain(bar_, sign_);
    const std::uint64_t scan_limit = scans_ + rows_.whole.edges * 3 / 2;
    state.pause_parents();
    for (std::uint64_t age = 0; age < most_rounds_between_jumps / 2; ++age) {
      const auto [scans, waiting] = state.round(gain);
      scans_ += scans;
      if (waiting <= rows_.whole.vertices() / 32 || scans_ >= scan_limit) break;
    }
    state.resume_with_no_parents();
  }

  /// Works at one mean. Returns 0 if that is proved, or else how much was waiting at the end.
  template <class Value>
  std::uint64_t run_phase(active_set<Value>& state) {
    const excess<Value> gain(bar_, sign_);
    std::uint64_t work = 0;
    std::uint64_t last_jump = 0;
    for (std::uint64_t age = 1, next_look = 4;; ++age) {
      const auto [scans, waiting] = state.round(gain);
      scans_ += scans;
      if (waiting == 0) return 0;
      if (age == next_look) {
        const std::uint64_t rounds_before = net_.rounds();
        if (improve(state, state.suspects(cycles_.most_starts()), 2 * age)) return waiting;
        work += (net_.rounds() - rounds_before) * round_cost * net_.size();
        next_look += std::max<std::uint64_t>(age / 4, 4);
      }
      work += scans + round_cost * net_.size();
      if (work >= jump_cost_ || age - last_jump == most_rounds_between_jumps) {
        if (jump(state, gain)) return waiting;
        work = 0;
        next_look = 0;  // Paths are now too long to walk, and jumps find the cycles.
        last_jump = age;
      }
    }
  }

  /// Raises each value to that of its path of parents. True if those hold a cycle instead.
  template <class Value>
  bool jump(active_set<Value>& state, const excess<Value>& gain) {
    const std::uint64_t rounds_before = net_.rounds();
    const path_values<Value> paths(net_, rows_, gain, state.values(),
                                   [&](vertex_id v) { return state.parent_of(v); });
    has_jumped_ = true;
    jump_cost_ = rows_.whole.vertices() + paths.questions +
                 (net_.rounds() - rounds_before) * round_cost * net_.size();
    if (paths.has_cycle) {
      const std::size_t count = std::min<std::size_t>(paths.endless.size(), cycles_.most_starts());
      std::vector<vertex_id> starts;
      for (std::size_t i = 0; i < count; ++i) {
        starts.push_back(paths.endless[i * paths.endless.size() / count]);
      }
      // Only at the first jump can the cycle be an old one. The next phase drops those parents.
      improve(state, starts, UINT64_MAX);
      return true;
    }
    for (vertex_id v = 0; v < rows_.vertex_count(); ++v) {
      if (paths.links[v].sum <= state.values()[v]) continue;
      state.values()[v] = paths.links[v].sum;
      state.active().add_each(std::array{v});
    }
    return false;
  }

  /// Carries the values over to a higher mean, which keeps each satisfied edge satisfied. False,
  /// with nothing changed, if they might overflow.
  template <class Value>
  bool rescale(active_set<Value>& state, const big_int& old_unit) {
    buffer<Value>& values = state.values();
    const Value top = values.empty() ? 0 : *std::max_element(values.begin(), values.end());
    const bool overflows =
        !fits<Value>(convert<big_int>(top) * bar_.denominator() + growth_bound());
    if (net_.sum(overflows ? 1 : 0) != 0) return false;
    const auto from = convert<Value>(old_unit);
    const auto to = convert<Value>(bar_.denominator());
    for (Value& value : values) value = value * to / from;
    // Old parents speed up the next look, but their cycles would mislead every jump.
    if (has_jumped_) state.resume_with_no_parents();
    return true;
  }

  network& net_;
  const part& rows_;
  int sign_;
  fraction<> bar_;
  std::optional<cycle> best_;
  parent_cycles cycles_;
  bool scouted_ = false;
  bool has_jumped_ = false;
  std::uint64_t scans_ = 0;
  /// As much work goes by between jumps as the last one took. Most graphs end before the first.
  std::uint64_t jump_cost_ = 8 * (rows_.whole.vertices() + rows_.whole.edges);
};

}  // namespace meancycle::mpi::detail
