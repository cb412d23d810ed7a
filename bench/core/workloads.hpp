/// The graphs that the benchmarks solve, in each contender's form.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <type_traits>
#include <vector>

#include "core/peers.hpp"
#include "meancycle/generators/families.hpp"
#include "support/applied_families.hpp"

namespace mc = meancycle;
namespace families = mc::detail::families;

struct workload : peers::problem {
  std::string name{};

  /// For a maximum mean.
  static workload of(std::string name, const families::generated& made);

  /// Under a mean, the times become 1.
  static workload of(std::string name, const applied::graph& made, mc::objective goal);

  [[nodiscard]] mc::objective goal() const {
    if (ratio) return minimise ? mc::objective::min_ratio : mc::objective::max_ratio;
    return minimise ? mc::objective::min_mean : mc::objective::max_mean;
  }

  /// Doubles count in thousandths, as measured numbers might, so that they are not whole.
  template <class W = std::int64_t>
  [[nodiscard]] mc::digraph<W> graph() const {
    W unit = 1;
    if constexpr (std::is_floating_point_v<W>) unit = 0.001;
    std::vector<mc::timed_edge<W>> own;
    own.reserve(edges.size());
    for (const auto& [from, to, weight, time] : edges) {
      own.push_back(
          {from, to, static_cast<W>(weight) * unit, ratio ? static_cast<W>(time) * unit : 1});
    }
    return mc::digraph<W>(vertex_count, own);
  }
};

/// A workload that is made only when it is wanted.
struct recipe {
  std::string name;
  std::function<workload()> make;
};

/// The public models that are there, then the families that are shaped like users' problems.
std::vector<recipe> users_work(std::uint64_t seed);

/// The families of `meancycle generate`, at their usual sizes.
std::vector<recipe> random_families(std::uint64_t seed);

/// The ISCAS circuits that are in the shared folder.
std::vector<recipe> iscas_circuits(mc::objective goal);
