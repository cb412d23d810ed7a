/// Finds the best cycle among some vertices' ancestors, wherever those are kept.
///
/// A walker goes up the parents from each start, marking its way, until it meets a mark. Each
/// vertex is thus visited once. Who met whom is a small graph, which every rank gets, and its
/// cycles are the parents' cycles. Many walkers on one long cycle share it, which saves rounds.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include "meancycle/mpi/detail/mailbox.hpp"
#include "meancycle/mpi/detail/part.hpp"
#include "meancycle/mpi/detail/trial.hpp"

namespace meancycle::mpi::detail {

/// A simple cycle, which every rank knows.
struct cycle {
  fraction<> mean;  // Of the rewards.
  std::vector<std::uint64_t> edges;
  std::vector<std::uint64_t> vertices;
};

class parent_cycles {
 public:
  parent_cycles(network& net, const part& rows, int sign)
      : net_(net), rows_(rows), sign_(sign), mail_(net) {}

  /// The most starts on one rank.
  [[nodiscard]] std::uint32_t most_starts() const { return std::max(1024 / net_.size(), 4U); }

  /// Collective. `parent_of(v)` is the edge into v, or `nowhere`. Walkers that are still on their
  /// way after `most_rounds` are given up.
  template <class ParentOf>
  std::optional<cycle> best(std::span<const vertex_id> starts, ParentOf parent_of,
                            std::uint64_t most_rounds) {
    visits_.clear();
    std::unordered_map<vertex_id, std::size_t> marks;  // The first visit to each vertex.
    std::vector<meeting> meetings;
    std::uint64_t walking = 0;
    const auto go_up = [&](vertex_id v, const trail& so_far) {
      const address up = parent_of(v);
      if (up == nowhere) return;
      mail_.post(up.rank, {so_far, up.index});
      ++walking;
    };
    for (std::uint32_t i = 0; i < starts.size(); ++i) {
      go_up(starts[i], {0, 0, net_.rank() * most_starts() + i});
    }
    for (std::uint64_t round = 1; mail_.deliver({std::exchange(walking, 0), 0})[0] != 0; ++round) {
      mail_.for_each([&](std::uint32_t, arrival next) {
        const vertex_id u = rows_.source_of(next.edge);
        next.so_far.weight += rows_.weight[next.edge];
        ++next.so_far.steps;
        visits_.push_back(next);
        const auto [mark, is_new] = marks.try_emplace(u, visits_.size() - 1);
        if (!is_new) return meetings.push_back({next.so_far, visits_[mark->second].so_far});
        if (round < most_rounds) go_up(u, next.so_far);
      });
    }
    return best_of(gather(net_, meetings));
  }

 private:
  struct trail {
    widest weight;
    std::uint64_t steps;
    std::uint32_t walker;
  };

  /// A walker has come backwards along this edge.
  struct arrival {
    trail so_far;
    edge_id edge;
  };

  /// Where one walker ended, and how far the other had come when it marked that vertex.
  struct meeting {
    trail ended;
    trail met;
  };

  std::optional<cycle> best_of(std::vector<meeting> all) {
    std::sort(all.begin(), all.end(),
              [](const meeting& a, const meeting& b) { return a.ended.walker < b.ended.walker; });
    const auto following = [&](std::size_t i) {
      const std::uint32_t walker = all[i].met.walker;
      const auto found = std::partition_point(
          all.begin(), all.end(), [&](const meeting& m) { return m.ended.walker < walker; });
      const bool has_ended = found != all.end() && found->ended.walker == walker;
      return has_ended ? static_cast<std::size_t>(found - all.begin()) : all.size();
    };
    std::vector<std::size_t> seen_from(all.size(), all.size());
    std::vector<trail> best_entries;
    fraction<> best_mean;
    for (std::size_t start = 0; start < all.size(); ++start) {
      std::size_t i = start;
      for (; i < all.size() && seen_from[i] == all.size(); i = following(i)) seen_from[i] = start;
      if (i == all.size() || seen_from[i] != start) continue;
      std::vector<trail> entries;
      big_int weight;
      big_int length;
      for (std::size_t k = i; entries.empty() || k != i; k = following(k)) {
        entries.push_back(all[k].met);
        weight += convert<big_int>(all[k].ended.weight) - convert<big_int>(all[k].met.weight);
        length += big_int(all[k].ended.steps) - all[k].met.steps;
      }
      if (const fraction<> mean(weight * sign_, length); best_entries.empty() || mean > best_mean) {
        best_mean = mean;
        best_entries = std::move(entries);
      }
    }
    if (best_entries.empty()) return std::nullopt;
    return list_cycle(best_entries, best_mean);
  }

  /// The cycle is what each of these walkers did after the given point, backwards.
  cycle list_cycle(const std::vector<trail>& entries, const fraction<>& mean) {
    struct listed {
      std::uint64_t turn, steps, position, vertex;
    };
    constexpr std::size_t not_on_cycle = SIZE_MAX;
    std::vector<std::size_t> turn_of(std::size_t{net_.size()} * most_starts(), not_on_cycle);
    for (std::size_t turn = 0; turn < entries.size(); ++turn) turn_of[entries[turn].walker] = turn;
    std::vector<listed> mine;
    for (const auto& [so_far, e] : visits_) {
      const std::size_t turn = turn_of[so_far.walker];
      if (turn == not_on_cycle || so_far.steps <= entries[turn].steps) continue;
      mine.push_back(
          {turn, so_far.steps, rows_.position[e], rows_.first_vertex + rows_.source_of(e)});
    }
    std::vector<listed> all = gather(net_, mine);
    std::sort(all.begin(), all.end(), [](const listed& a, const listed& b) {
      return std::tie(a.turn, a.steps) > std::tie(b.turn, b.steps);
    });
    cycle found{mean, {}, {}};
    for (const listed& next : all) {
      found.edges.push_back(next.position);
      found.vertices.push_back(next.vertex);
    }
    return found;
  }

  network& net_;
  const part& rows_;
  int sign_;
  mailbox<arrival> mail_;
  std::vector<arrival> visits_;
};

}  // namespace meancycle::mpi::detail
