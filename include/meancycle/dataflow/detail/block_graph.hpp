/// The constraints on a schedule in which each actor repeats a block of its rounds at even
/// intervals.
///
/// This is the K-periodic schedule of Bodin, Munier-Kordon and Dupont de Dinechin (DAC 2016). With
/// one block an iteration it is the plain graph of firings. An edge says
///     start(to) + period * time / time_unit >= start(from) + weight,
/// and its time may be negative where actors differ in their numbers of blocks.
///
/// The blocks at a channel's two ends meet at every multiple of the greatest common divisor of
/// their tokens, so only a token's remainder by it matters. A ring of gates, one for each remainder
/// at which a consumer's tokens end, keeps the edges linear in the blocks and not quadratic.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <string>
#include <vector>

#include "meancycle/dataflow/detail/parts.hpp"
#include "meancycle/dataflow/detail/search_state.hpp"

namespace meancycle::dataflow::detail {

class block_graph {
 public:
  /// A bound on the vertices and edges together. `blocks[a]` divides the rounds of actor a.
  static big_int size_of(const part& whole, const std::vector<big_int>& blocks) {
    std::vector<big_int> firings;
    for (std::size_t a = 0; a < blocks.size(); ++a) {
      firings.push_back(whole.actors[a].firings() / blocks[a]);
    }
    big_int size = sum_of(firings) * 2;
    for (const part_channel& link : whole.channels) {
      size += firings[link.from];
      if (blocks[link.to] % blocks[link.from] != 0) size += firings[link.to] * 3;
    }
    return size;
  }

  /// That size must be within `max_graph_size`.
  block_graph(const model& system, const part& whole, const std::vector<big_int>& blocks,
              search_state& search)
      : part_(whole), blocks_(blocks), search_(search) {
    edges.reserve(static_cast<std::size_t>(size_of(whole, blocks)));
    for (std::size_t a = 0; a < blocks.size(); ++a) {
      time_unit = common_multiple(time_unit, blocks[a]);
      vertex_count += static_cast<vertex_id>(whole.actors[a].firings() / blocks[a]);
      first_vertex.push_back(vertex_count);
    }
    for (std::size_t a = 0; a < blocks.size(); ++a) add_order(a);
    for (const part_channel& link : whole.channels)
      add_channel(link, system.channels[link.id].name);
  }

  [[nodiscard]] bool is_gate(vertex_id v) const { return v >= first_vertex.back(); }

  [[nodiscard]] std::size_t actor_of(vertex_id v) const {
    return static_cast<std::size_t>(std::upper_bound(first_vertex.begin(), first_vertex.end(), v) -
                                    first_vertex.begin() - 1);
  }

  /// The model's channel behind an edge, or `no_channel`.
  [[nodiscard]] std::uint32_t channel_of(edge_id e) const {
    const auto after =
        std::upper_bound(first_edge_.begin(), first_edge_.end(), e) - first_edge_.begin();
    if (after == 0) return part_.actors[actor_of(edges[e].from)].own_loop;
    return part_.channels[static_cast<std::size_t>(after - 1)].id;
  }

  std::vector<timed_edge<big_int>> edges;
  vertex_id vertex_count = 0;
  std::vector<vertex_id> first_vertex{0};  // Of each actor, and then of the gates.
  big_int time_unit = 1;

 private:
  /// Where a channel's tokens can go: consecutive vertices, by the remainder of their last token.
  struct receivers {
    vertex_id first = 0;
    std::vector<std::int64_t> last_tokens;
  };

  void add_edge(timed_edge<big_int> made) {
    edges.push_back(std::move(made));
    search_.tick();
  }

  void add_order(std::size_t a) {
    const part_actor& member = part_.actors[a];
    const vertex_id first = first_vertex[a];
    for (vertex_id v = first; v < first_vertex[a + 1]; ++v) {
      const big_int& ticks = member.ticks[(v - first) % member.ticks.size()];
      add_edge({v, v + 1, member.is_serial ? ticks : 0, 0});
    }
    edges.back().to = first;
    edges.back().time = time_unit / blocks_[a];
  }

  /// The tokens of the firings before each one of an actor's block, and then the total.
  [[nodiscard]] std::vector<std::int64_t> over_block(std::size_t a,
                                                     const std::vector<std::int64_t>& sums,
                                                     const std::string& name) const {
    if (part_.actors[a].rounds / blocks_[a] * sums.back() >= count_limit) {
      throw limit_exceeded("the tokens that cross the channel '" + name +
                           "' add up past the limit of 2^62");
    }
    std::vector<std::int64_t> before;
    search_.fill(before, first_vertex[a + 1] - first_vertex[a] + 1, 0);
    const std::size_t phases = sums.size() - 1;
    for (std::size_t i = 1; i < before.size(); ++i) {
      before[i] = i < phases ? sums[i] : before[i - phases] + sums.back();
    }
    return before;
  }

  receivers add_receivers(std::size_t a, const std::vector<std::int64_t>& taken, std::int64_t span,
                          const big_int& step) {
    receivers made{first_vertex[a], {taken.begin() + 1, taken.end()}};
    auto& last = made.last_tokens;
    for (std::int64_t& token : last) --token;
    if (taken.back() == span) return made;

    made.first = vertex_count;
    std::erase(last, -1);
    for (std::int64_t& token : last) token %= span;
    std::sort(last.begin(), last.end(), [&](std::int64_t x, std::int64_t y) {
      search_.tick();
      return x < y;
    });
    last.erase(std::unique(last.begin(), last.end()), last.end());
    for (std::size_t k = 0; k < last.size(); ++k, ++vertex_count) {
      add_edge({vertex_count, vertex_count + 1, 0, 0});
    }
    edges.back().to = made.first;
    edges.back().time = step;
    for (vertex_id j = 0; j + 1 < taken.size(); ++j) {
      if (taken[j + 1] == taken[j]) continue;
      const std::int64_t token = taken[j + 1] - 1;
      add_edge({receiver_of(made, token % span), first_vertex[a] + j, 0, -step * (token / span)});
    }
    return made;
  }

  /// The last token of a block has the greatest remainder, so there always is one.
  static vertex_id receiver_of(const receivers& row, std::int64_t remainder) {
    const auto found = std::lower_bound(row.last_tokens.begin(), row.last_tokens.end(), remainder);
    return row.first + static_cast<vertex_id>(found - row.last_tokens.begin());
  }

  void add_channel(const part_channel& link, const std::string& name) {
    first_edge_.push_back(static_cast<edge_id>(edges.size()));
    const std::vector<std::int64_t> made = over_block(link.from, link.made, name);
    const std::vector<std::int64_t> taken = over_block(link.to, link.taken, name);
    const std::int64_t span = std::gcd(made.back(), taken.back());
    const big_int step = time_unit / common_multiple(blocks_[link.from], blocks_[link.to]);
    const big_int head_start = step * (link.tokens / span);
    const receivers row = add_receivers(link.to, taken, span, step);
    const part_actor& maker = part_.actors[link.from];
    const std::size_t first = edges.size();
    for (vertex_id i = 0; i + 1 < made.size(); ++i) {
      if (made[i + 1] == made[i]) continue;
      const std::int64_t token = link.tokens % span + made[i];
      timed_edge<big_int> next{first_vertex[link.from] + i, receiver_of(row, token % span),
                               maker.ticks[i % maker.ticks.size()],
                               head_start + step * (token / span)};
      // Of two firings that one waits for, the earlier says nothing if it cannot end later.
      if (edges.size() != first && edges.back().to == next.to && edges.back().time == next.time &&
          (maker.is_serial || edges.back().weight <= next.weight)) {
        edges.pop_back();
      }
      add_edge(std::move(next));
    }
  }

  const part& part_;
  const std::vector<big_int>& blocks_;
  search_state& search_;
  std::vector<edge_id> first_edge_;  // Of each channel.
};

}  // namespace meancycle::dataflow::detail
