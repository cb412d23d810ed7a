/// Runs the active set's rounds in batches, on one thread or several.
///
/// Each member of the team owns a range of vertices, and alone writes their labels. In a batch all
/// scan rows and sort the candidates by owner; then all relax theirs, in a fixed order. So there
/// are no locks, and no result depends on timing.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "meancycle/core/detail/monitor.hpp"
#include "meancycle/core/detail/team.hpp"
#include "meancycle/engine/frontier.hpp"
#include "meancycle/engine/label_field.hpp"

namespace meancycle::detail::engine {

class active_rounds {
 public:
  active_rounds(label_field& field, unsigned threads, monitor& watch)
      : field_(field),
        watch_(watch),
        crew_(threads),
        lanes_(threads),
        owner_scale_((std::uint64_t{threads} << 32U) / (field.rows.vertex_count / block + 1)),
        piece_(piece_size(field.rows.vertex_count, field.rows.edge_count)) {
    const std::uint64_t n = field.rows.vertex_count;
    for (std::size_t i = 0; i < lanes_.size(); ++i) {
      const auto start_of = [&](std::uint64_t lane_index) {
        return static_cast<vertex_id>(
            std::min(n, ((lane_index << 32U) + owner_scale_ - 1) / owner_scale_ * block));
      };
      lanes_[i].begin = start_of(i);
      lanes_[i].end = start_of(i + 1);
      lanes_[i].rows.resize(piece_);
      if (lanes_.size() > 1) lanes_[i].outbox.resize(lanes_.size());
    }
  }

  /// Replaces every label by `change(label)`.
  template <class Change>
  void change_labels(Change change) {
    crew_.run([&](unsigned member) {
      packed_label* const held = field_.held.data();
      std::transform(held + lanes_[member].begin, held + lanes_[member].end,
                     held + lanes_[member].begin, change);
    });
  }

  /// The first round, from zero values: a plain stream over the edges.
  void first_round() {
    const edge_id m = field_.rows.edge_count;
    const edge_id chunk = lanes_.size() == 1 ? 2048 : 65536;
    change_labels([](packed_label /*unset*/) { return packed_label{0}; });
    for (lane& mine : lanes_) {
      mine.active.reset(mine.begin, mine.end);
      mine.highest = 0;
    }
    for (std::uint64_t start = 0; start < m; start += chunk * lanes_.size()) {
      run_batch(true, [&](lane& mine, unsigned member) {
        const auto begin = static_cast<edge_id>(std::min<std::uint64_t>(m, start + member * chunk));
        mine.scans = std::min(chunk, m - begin);
        const active_row all{0, begin, begin + static_cast<edge_id>(mine.scans)};
        field_.scan({&all, 1}, mine.scans, 0, mine.made);
      });
    }
    watch_.iterated(0);
  }

  /// Makes the next round one of every vertex.
  void wake_all() {
    for (lane& mine : lanes_) mine.active.fill(mine.end);
  }

  /// Starts the next round and tells how many vertices it has.
  std::size_t begin_round() {
    for_each_lane(round_size_ > worth_threads,
                  [&](lane& mine, unsigned) { mine.round_size = mine.active.begin_round(); });
    round_size_ = 0;
    for (const lane& mine : lanes_) round_size_ += mine.round_size;
    return round_size_;
  }

  /// Some of the round's vertices, from the range that has the most.
  std::span<const vertex_id> some_active() {
    const auto by_size = [](const lane& a, const lane& b) { return a.round_size < b.round_size; };
    return std::max_element(lanes_.begin(), lanes_.end(), by_size)->active.sample();
  }

  /// Scans the round's vertices. False as soon as a value reaches the limit; it can then go on.
  bool finish_round() {
    const auto is_over = [](const lane& mine) { return mine.active.round_is_over(); };
    do {
      if (!run_batch(round_size_ > worth_threads, [&](lane& mine, unsigned) { scan_next(mine); }))
        return false;
    } while (!std::all_of(lanes_.begin(), lanes_.end(), is_over));
    watch_.iterated(0);
    return true;
  }

  /// No value has been higher since the first round, unless the caller changed it.
  [[nodiscard]] std::int64_t highest() const {
    std::int64_t most = 0;
    for (const lane& mine : lanes_) most = std::max(most, mine.highest);
    return most;
  }
  void set_highest(std::int64_t value) {
    for (lane& mine : lanes_) mine.highest = value;
  }

 private:
  static constexpr vertex_id block = 64;
  static constexpr std::size_t worth_threads = 256;

  struct alignas(128) lane {
    vertex_id begin = 0;
    vertex_id end = 0;
    frontier active;
    buffer<active_row> rows;

    candidate_list made;
    std::vector<candidate_list> outbox;  // By owner.
    std::int64_t highest = 0;
    std::size_t scans = 0;
    std::size_t round_size = 0;
  };

  /// Large pieces overlap more cache misses; small ones use new values sooner.
  static std::size_t piece_size(std::size_t n, std::size_t m) {
    return std::min(std::clamp<std::size_t>(n / 256, 32, 256), 4096 * n / m + 1);
  }

  template <class Job>
  void for_each_lane(bool threaded, const Job& job) {
    if (threaded) return crew_.run([&](unsigned member) { job(lanes_[member], member); });
    for (unsigned member = 0; member < lanes_.size(); ++member) job(lanes_[member], member);
  }

  template <class Scan>
  bool run_batch(bool threaded, const Scan& scan) {
    if (lanes_.size() == 1) {
      scan(lanes_[0], 0);
      receive(lanes_[0], lanes_[0].made);
    } else {
      for_each_lane(threaded, [&](lane& mine, unsigned member) {
        scan(mine, member);
        post(mine);
      });
      for_each_lane(threaded, [&](lane& mine, unsigned member) {
        for (lane& sender : lanes_) receive(mine, sender.outbox[member]);
      });
    }
    for (lane& mine : lanes_) watch_.scanned(std::exchange(mine.scans, 0));
    return highest() < field_.format.limit();
  }

  /// Alone, a batch is one piece, so that new values are used soon. A team meets less often.
  MEANCYCLE_NOINLINE void scan_next(lane& mine) {
    const std::size_t enough = lanes_.size() == 1 ? 1 : 16384;
    while (mine.scans < enough && !mine.active.round_is_over()) {
      const auto piece = mine.active.take(piece_);
      const std::size_t edges = field_.list_rows(piece, mine.rows.data());
      field_.scan({mine.rows.data(), piece.size()}, edges, 0, mine.made);
      mine.scans += edges;
    }
  }

  MEANCYCLE_NOINLINE void post(lane& mine) const {
    const std::size_t size = std::exchange(mine.made.size, 0);
    const packed_label* const labels = mine.made.labels.data();
    const vertex_id* const to = mine.made.to.data();
    if (lanes_.size() <= 4) {  // A filter for each owner beats one pass that chases counters.
      for (std::size_t owner = 0; owner < lanes_.size(); ++owner) {
        candidate_list& box = mine.outbox[owner];
        box.make_room(size);
        packed_label* const box_label = box.labels.data();
        vertex_id* const box_to = box.to.data();
        const vertex_id begin = lanes_[owner].begin;
        const vertex_id count = lanes_[owner].end - begin;
        std::size_t kept = 0;
        for (std::size_t i = 0; i < size; ++i) {
          box_label[kept] = labels[i];
          box_to[kept] = to[i];
          kept += to[i] - begin < count ? 1 : 0;
        }
        box.size = kept;
      }
      return;
    }
    for (std::size_t i = 0; i < size; ++i) {
      candidate_list& box =
          mine.outbox[static_cast<std::size_t>(to[i] / block * owner_scale_ >> 32U)];
      box.make_room(1);
      box.labels[box.size] = labels[i];
      box.to[box.size++] = to[i];
    }
  }

  MEANCYCLE_NOINLINE void receive(lane& mine, candidate_list& received) {
    mine.highest = std::max(mine.highest, relax(field_.format, field_.held.data(), received));
    mine.active.add({received.to.data(), std::exchange(received.size, 0)});
  }

  label_field& field_;
  monitor& watch_;
  team crew_;
  std::vector<lane> lanes_;
  std::uint64_t owner_scale_;  // Vertex v belongs to lane v / block * owner_scale_ / 2^32.
  std::size_t piece_;          // How many vertices are scanned together.
  std::size_t round_size_ = 0;
};

}  // namespace meancycle::detail::engine
