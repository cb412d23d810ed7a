/// Value iteration over the vertices whose values have changed, across ranks.
///
/// Values start at zero and only rise. A vertex offers each successor its value plus the edge's
/// excess, and an offer that is not above zero is dropped before it is sent. On random graphs that
/// is most of them. When no vertex is active, the values prove that no cycle beats the mean.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/mpi/detail/frontier.hpp"
#include "meancycle/mpi/detail/mailbox.hpp"
#include "meancycle/mpi/detail/part.hpp"
#include "meancycle/mpi/detail/trial.hpp"

namespace meancycle::mpi::detail {

using meancycle::detail::prefetch;

template <class Value>
class active_set {
 public:
  /// What all ranks did in a round.
  struct activity {
    std::uint64_t scans;
    std::uint64_t waiting;  // Offers and active vertices. Zero means that the values are a proof.
  };

  active_set(network& net, const part& rows)
      : net_(net), rows_(rows), mail_(net), active_(rows.vertex_count()) {
    values_.assign(rows.vertex_count(), 0);
    parent_.resize(rows.vertex_count());
    turns_.assign(rows.vertex_count(), 0);
    accepted_.resize(2 * piece);
    // Batches bound the memory for messages, and keep it in the cache where they can.
    constexpr std::uint64_t batches_per_pass = 48;
    constexpr std::uint64_t least_edges = 1 << 15;
    const std::uint64_t n = rows.vertex_count();
    batch_ = 1 + std::clamp(n * least_edges / (rows.edge_count() + 1), n / batches_per_pass, n);
  }

  buffer<Value>& values() { return values_; }
  frontier& active() { return active_; }

  /// The edge whose offer v took last, or `nowhere`.
  [[nodiscard]] address parent_of(vertex_id v) const {
    return values_[v] == 0 ? nowhere : parent_[v];
  }

  /// Sets a value that comes from no edge.
  void plant(vertex_id v, const Value& value) {
    values_[v] = value;
    parent_[v] = nowhere;
  }

  /// A parent costs a cache miss of its own. In between these two calls none is noted.
  void pause_parents() { keeps_parents_ = false; }
  void resume_with_no_parents() {
    keeps_parents_ = true;
    std::fill(parent_.begin(), parent_.end(), nowhere);
  }

  /// Calls `visit` on each vertex that got an offer in the last round.
  template <class Visit>
  void for_each_offered(Visit visit) const {
    mail_.for_each([&](std::uint32_t, const offer& next) { visit(next.to); });
  }

  /// The vertices that hold the highest of the last round's offers.
  [[nodiscard]] std::vector<vertex_id> highest(std::size_t count) const {
    std::vector<std::pair<Value, vertex_id>> ranked;
    mail_.for_each([&](std::uint32_t, const offer& next) {
      if (ranked.size() < 64 * count && values_[next.to] == next.value) {
        ranked.emplace_back(next.value, next.to);
      }
    });
    return top(std::move(ranked), count);
  }

  /// Where better cycles are likely to be found. One that gains much lifts values the highest. A
  /// short one that gains little shows only in that its vertices are active again and again.
  [[nodiscard]] std::vector<vertex_id> suspects(std::size_t count) const {
    if (active_.size() > rows_.vertex_count() / 32) return highest(count);
    std::vector<std::pair<std::uint8_t, vertex_id>> ranked;
    active_.for_each([&](vertex_id v) { ranked.emplace_back(turns_[v], v); });
    std::vector<vertex_id> found = top(std::move(ranked), count / 2);
    for (const vertex_id v : highest(count / 2)) found.push_back(v);
    return found;
  }

  /// Collective: one batch of each rank's active vertices makes its offers.
  activity round(const excess<Value>& gain) {
    const std::span<const vertex_id> batch = active_.take(batch_);
    tally mine{0, active_.size()};
    for (std::size_t at = 0; at < batch.size(); at += piece) {
      mine[0] += make_offers(batch.subspan(at, std::min(piece, batch.size() - at)), gain);
      mine[1] += post_offers();
    }
    const tally total = mail_.deliver(mine);
    for (std::uint32_t sender = 0; sender < net_.size(); ++sender) {
      const std::span<const offer> got = mail_.from(sender);
      for (std::size_t at = 0; at < got.size(); at += 2 * piece) {
        accept_offers(sender, got.subspan(at, std::min(2 * piece, got.size() - at)));
      }
    }
    return {total[0], total[1]};
  }

 private:
  /// So many vertices' rows and offers stay in the nearest caches from one loop to the next.
  static constexpr std::size_t piece = 512;

  /// An offer as it travels. The sender's rank goes without saying.
  struct offer {
    vertex_id to;
    edge_id via;
    Value value;
  };

  /// An offer that has been accepted.
  struct arrival {
    vertex_id to;
    edge_id via;

    operator vertex_id() const { return to; }  // NOLINT(google-explicit-constructor)
  };

  /// Some vertex's value, and its edges.
  struct row {
    Value value;
    edge_id begin;
    edge_id end;
  };

  /// Returns the number of edges scanned. Whether an offer is above zero is a coin toss, so the
  /// loop does not branch on it, and only those that are go on to look up their targets.
  std::size_t make_offers(std::span<const vertex_id> vertices, const excess<Value>& gain) {
    for (const vertex_id u : vertices) {
      prefetch(&rows_.first[u]);
      prefetch(&values_[u]);
      if (keeps_parents_) prefetch(&turns_[u]);
    }
    std::array<row, piece> rows;
    std::size_t edges = 0;
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      const vertex_id u = vertices[i];
      rows[i] = {values_[u], rows_.first[u], rows_.first[u + 1]};
      prefetch(rows_.weight.data() + rows[i].begin);
      edges += rows[i].end - rows[i].begin;
      if (keeps_parents_ && turns_[u] < UINT8_MAX) ++turns_[u];
    }
    if (made_.size() < edges) made_.resize(2 * edges);
    offer* const made = made_.data();
    const std::int64_t* const weight = rows_.weight.data();
    const Value scale = gain.scale;
    std::size_t count = 0;
    for (const row& from : std::span(rows).first(vertices.size())) {
      const Value base = from.value - gain.cost;
      for (edge_id e = from.begin, end = from.end; e < end; ++e) {
        const Value value = base + scale * static_cast<Value>(weight[e]);
        made[count] = {0, e, value};
        count += value > 0 ? 1 : 0;
      }
    }
    made_count_ = count;
    return edges;
  }

  std::size_t post_offers() {
    const std::span<const offer> made(made_.data(), made_count_);
    for (const offer& next : made) prefetch(&rows_.target[next.via]);
    for (const offer& next : made) {
      const address to = rows_.target[next.via];
      mail_.post(to.rank, {to.index, next.via, next.value});
    }
    return made.size();
  }

  void accept_offers(std::uint32_t sender, std::span<const offer> offers) {
    constexpr std::size_t ahead = 48;  // Enough cache misses in flight to hide each other.
    Value* const held = values_.data();
    arrival* const kept = accepted_.data();
    for (const offer& next : offers.first(std::min(ahead, offers.size()))) prefetch(held + next.to);
    std::size_t count = 0;
    Value lost = 0;
    for (std::size_t i = 0; i < offers.size(); ++i) {
      prefetch(held + offers[std::min(i + ahead, offers.size() - 1)].to);
      const offer next = offers[i];
      const std::size_t wins = next.value > held[next.to] ? 1 : 0;
      // A choice of address, where a test would branch.
      Value* const places[2] = {&lost, held + next.to};
      *places[wins] = next.value;
      kept[count] = {next.to, next.via};
      count += wins;
    }
    const std::span<const arrival> accepted(kept, count);
    active_.add_each(accepted);
    if (!keeps_parents_) return;
    for (const arrival& next : accepted) prefetch(&parent_[next.to]);
    for (const arrival& next : accepted) parent_[next.to] = {sender, next.via};
  }

  template <class Key>
  static std::vector<vertex_id> top(std::vector<std::pair<Key, vertex_id>> ranked,
                                    std::size_t count) {
    const auto end = ranked.begin() + static_cast<std::ptrdiff_t>(std::min(count, ranked.size()));
    std::nth_element(ranked.begin(), end, ranked.end(), std::greater<>());
    std::vector<vertex_id> best;
    for (auto next = ranked.begin(); next != end; ++next) best.push_back(next->second);
    return best;
  }

  network& net_;
  const part& rows_;
  mailbox<offer> mail_;
  buffer<offer> made_;
  std::size_t made_count_ = 0;
  buffer<arrival> accepted_;
  buffer<Value> values_;
  buffer<address> parent_;      // Unset while the value is zero.
  buffer<std::uint8_t> turns_;  // How often a vertex has been active.
  frontier active_;
  std::size_t batch_ = 1;
  bool keeps_parents_ = true;
};

}  // namespace meancycle::mpi::detail
