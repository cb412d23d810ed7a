/// Graphs shaped like users' problems, for tests and benchmarks.
///
/// Each family takes a number of vertices, which it rounds to fit its shape, and a seed. Edges come
/// sorted by their start, and under a mean every time is 1.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <string_view>
#include <vector>

#include "meancycle/core/digraph.hpp"
#include "meancycle/core/options.hpp"
#include "meancycle/generators/random.hpp"

namespace applied {

using meancycle::objective;
using meancycle::vertex_id;
using whole = std::int64_t;

struct graph {
  vertex_id vertex_count = 0;
  std::vector<meancycle::timed_edge<whole>> edges{};

  /// Multiplies weights by `weight_unit` and times by `time_unit`.
  template <class W = whole>
  [[nodiscard]] meancycle::digraph<W> build(W weight_unit = 1, W time_unit = 1) const {
    std::vector<meancycle::timed_edge<W>> scaled;
    scaled.reserve(edges.size());
    for (const auto& [from, to, weight, time] : edges) {
      scaled.push_back(
          {from, to, static_cast<W>(weight) * weight_unit, static_cast<W>(time) * time_unit});
    }
    return meancycle::digraph<W>(vertex_count, scaled);
  }

  void sort_edges() {
    std::stable_sort(edges.begin(), edges.end(),
                     [](const auto& a, const auto& b) { return a.from < b.from; });
  }
};

inline graph renumbered(graph made, std::uint64_t seed) {
  const auto name = meancycle::detail::random_source(~seed).permutation(made.vertex_count);
  for (auto& next : made.edges) next = {name[next.from], name[next.to], next.weight, next.time};
  made.sort_edges();
  return made;
}

class maker {
 public:
  maker(whole vertex_count, std::uint64_t seed)
      : made_{static_cast<vertex_id>(vertex_count)}, random_(seed) {}

  whole below(whole limit) { return random_.between(0, limit - 1); }
  bool one_in(whole odds) { return below(odds) == 0; }
  double unit() { return random_.unit(); }

  /// By Box and Muller's method.
  double normal() {
    const double radius = std::sqrt(-2 * std::log(1 - unit()));
    return radius * std::cos(2 * std::numbers::pi * unit());
  }

  void add(whole from, whole to, whole weight, whole time = 1) {
    made_.edges.push_back({static_cast<vertex_id>(from), static_cast<vertex_id>(to), weight, time});
  }

  /// Adds p(from) - p(to) to each weight, for random p below `spread`.
  graph finish(whole spread = 1) {
    std::vector<whole> height(made_.vertex_count);
    for (whole& value : height) value = below(spread);
    for (auto& next : made_.edges) next.weight += height[next.from] - height[next.to];
    made_.sort_edges();
    return std::move(made_);
  }

 private:
  graph made_;
  meancycle::detail::random_source random_;
};

/// The side of a square or cube of `size` cells, times `stretch`, and at least 2.
inline whole side(whole size, int dimensions, double stretch = 1) {
  const double exact = std::pow(static_cast<double>(size), 1.0 / dimensions) * stretch;
  return std::max<whole>(2, std::llround(exact));
}

/// Where `step` lies in a wave of `waves` periods over `steps`, in radians.
inline double phase(whole step, whole steps, double waves) {
  return 2 * std::numbers::pi * waves * static_cast<double>(step) / static_cast<double>(steps);
}

/// The residual network of a nearly optimal flow.
inline graph residual(whole n, std::uint64_t seed) {
  maker make(n, seed);
  for (whole u = 1; u < n; ++u) {
    const whole parent = make.below(u);
    const whole cost = make.one_in(50) ? make.below(7) - 3 : 0;
    make.add(u, parent, cost);
    make.add(parent, u, -cost);
  }
  for (whole k = 0; k < 4 * n; ++k) {
    const whole from = make.below(n);
    const whole to = make.below(n);
    make.add(from, to, make.below(1000) - 2);
  }
  return make.finish(100'000);
}

/// A full table of log prices with a spread: n^2 edges.
inline graph prices(whole n, std::uint64_t seed) {
  maker make(n, seed);
  for (whole u = 0; u < n; ++u) {
    for (whole v = 0; v < n; ++v) {
      if (u != v) make.add(u, v, std::llround(30'000 * make.normal()) - 100'000);
    }
  }
  return make.finish(1'000'000'000);
}

/// Stages that feed later ones at once, and a few earlier ones through tokens.
inline graph pipeline(whole n, std::uint64_t seed) {
  maker make(n, seed);
  for (whole u = 0; u < n; ++u) {
    const whole delay = 1 + make.below(100);
    for (int k = 0; k < 2; ++k) {
      if (const whole v = u + 1 + make.below(std::min<whole>(200, n / 10 + 1)); v < n) {
        make.add(u, v, delay, 0);
      }
    }
    if (!make.one_in(10)) continue;
    const whole earlier = std::max<whole>(0, u - make.below(5000));
    make.add(u, earlier, delay, 1 + make.below(4));
  }
  return make.finish();
}

/// Circular lines of 60 stops, with transfers to lines nearby.
inline graph timetable(whole size, std::uint64_t seed) {
  constexpr whole stops = 60;
  const whole n = std::max(size / stops * stops, stops);
  maker make(n, seed);
  for (whole u = 0; u < n; ++u) {
    make.add(u, u - u % stops + (u + 1) % stops, 120 + make.below(400), u % 6 == 5 ? 1 : 0);
    const whole v = std::clamp<whole>(u + std::llround(600 * make.normal()), 0, n - 1);
    if (make.one_in(3)) make.add(u, v, 60 + make.below(200), v % 6 <= u % 6 ? 1 : 0);
  }
  return make.finish();
}

/// Trading with a battery: the time of day by the charge.
inline graph battery(whole size, std::uint64_t seed) {
  const whole steps = side(size, 2, std::sqrt(0.72));
  const whole levels = std::max<whole>(2, size / steps);
  maker make(steps * levels, seed);
  for (whole step = 0; step < steps; ++step) {
    const double price = 1000 + 400 * std::sin(phase(step, steps, 2)) + 100 * make.normal();
    for (whole charge = 0; charge < levels; ++charge) {
      for (whole bought = -std::min<whole>(4, charge); bought <= 4; ++bought) {
        if (charge + bought >= levels) break;
        const double paid = price * static_cast<double>(bought) * (bought > 0 ? 1.05 : 0.95);
        make.add(step * levels + charge, (step + 1) % steps * levels + charge + bought,
                 -std::llround(paid) - 5 * bought * bought);
      }
    }
  }
  return make.finish();
}

/// A particle on a circle, with a smooth cost and 48 speeds.
inline graph control(whole n, std::uint64_t seed) {
  maker make(n, seed);
  const double drift = 20 + 5 * make.unit();
  for (whole u = 0; u < n; ++u) {
    const double hill = 20'000 * (1 - std::cos(phase(u, n, 3)));
    for (whole speed = 0; speed < 48; ++speed) {
      const double effort = static_cast<double>(speed) - drift;
      make.add(u, (u + speed) % n, std::llround(1000 * effort * effort + hill));
    }
  }
  return make.finish();
}

/// Energy on a grid of roads with hills, some of them one-way.
inline graph terrain(whole size, std::uint64_t seed) {
  const whole width = side(size, 2);
  const whole n = width * width;
  maker make(n, seed);
  const auto height = [&](whole u) {
    return std::llround(30'000 * std::sin(phase(u / width, 300, 1)) *
                        std::cos(phase(u % width, 370, 1)));
  };
  for (whole u = 0; u < n; ++u) {
    for (const whole v : {(u + 1) % width == 0 ? n : u + 1, u + width}) {
      if (v >= n || make.one_in(8)) continue;
      const whole length = 100 + make.below(900);
      const whole climb = height(v) - height(u);
      make.one_in(4) ? make.add(v, u, length - climb) : make.add(u, v, length + climb);
      if (make.one_in(2)) make.add(v, u, length + make.below(200) - climb);
    }
  }
  return make.finish();
}

/// The product of three protocol counters.
inline graph counters(whole size, std::uint64_t seed) {
  const whole a = side(size, 3, 1.433);
  const whole b = side(size, 3, 0.945);
  const whole c = side(size, 3, 0.738);
  maker make(a * b * c, seed);
  std::vector<whole> rewards(static_cast<std::size_t>(a + b + c));
  for (whole& value : rewards) value = make.below(100);
  const auto reward = [&](whole place) { return rewards[static_cast<std::size_t>(place)]; };
  const auto state = [&](whole i, whole j, whole k) { return (i % a * b + j % b) * c + k % c; };
  for (whole u = 0; u < a * b * c; ++u) {
    const whole i = u / (b * c);
    const whole j = u / c % b;
    const whole k = u % c;
    make.add(u, state(i + 1, j, k), reward(i) + (j == k ? 1 : 0));
    if (i % 7 != 0) make.add(u, state(i, j + 1, k), reward(a + j));
    if (j % 5 != 0) make.add(u, state(i, j, k + 1), reward(a + b + k) + (i < j ? 3 : 0));
  }
  return make.finish();
}

/// Jobs that pass through a tenth as many machines, again and again.
inline graph job_shop(whole size, std::uint64_t seed) {
  const whole machines = side(size / 10, 2);
  const whole n = std::max<whole>(2, size / machines) * machines;
  maker make(n, seed);
  for (whole u = 0; u < n; ++u) {
    const whole work = 1 + make.below(99);
    const bool last_machine = (u + 1) % machines == 0;
    make.add(u, last_machine ? u + 1 - machines : u + 1, work, last_machine ? 1 : 0);
    make.add(u, (u + machines) % n, work, u + machines >= n ? 1 : 0);
  }
  return make.finish();
}

/// Twenty dataflow actors in a loop, with a vertex for each firing.
inline graph firings(whole size, std::uint64_t seed) {
  constexpr whole actors = 20;
  const whole count = std::max<whole>(1, size / actors);
  maker make(actors * count, seed);
  for (whole actor = 0; actor < actors; ++actor) {
    const whole work = 1000 + make.below(9000);
    for (whole i = 0; i < count; ++i) {
      const whole u = actor * count + i;
      const whole next = (i + 1) % count;
      const whole wraps = next == 0 ? 1 : 0;
      make.add(u, actor * count + next, work, wraps);
      actor + 1 < actors ? make.add(u, u + count, work, 0) : make.add(u, next, work, wraps);
    }
  }
  return make.finish();
}

struct family {
  std::string_view name;
  objective goal;
  whole usual_size;  ///< For benchmarks: 10^4 to 10^6 edges.
  graph (*make)(whole size, std::uint64_t seed);
};

inline constexpr std::array all{
    family{"firings", objective::max_ratio, 20'000, firings},
    family{"pipeline", objective::max_ratio, 200'000, pipeline},
    family{"timetable", objective::max_ratio, 120'000, timetable},
    family{"job_shop", objective::max_ratio, 100'000, job_shop},
    family{"prices", objective::max_mean, 1000, prices},
    family{"battery", objective::max_mean, 115'200, battery},
    family{"counters", objective::max_mean, 310'400, counters},
    family{"residual", objective::min_mean, 100'000, residual},
    family{"control", objective::min_mean, 20'000, control},
    family{"terrain", objective::min_mean, 250'000, terrain},
};

}  // namespace applied
