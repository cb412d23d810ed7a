/// Checks a result across ranks, in exact arithmetic and without any of the solvers' code.
///
/// Each edge's rank works out how high the potential of the edge's end may be, and tells the rank
/// of that end, unless no potential anywhere is that high.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/mpi/detail/mailbox.hpp"
#include "meancycle/mpi/detail/trial.hpp"
#include "meancycle/mpi/digraph.hpp"
#include "meancycle/mpi/result.hpp"

namespace meancycle::mpi {

struct verdict {
  std::string fault{};  ///< Empty if the result is right. The same on every rank.

  explicit operator bool() const { return fault.empty(); }
};

namespace detail {

class verifier {
 public:
  verifier(shard& graph, const result& claim)
      : graph_(graph),
        net_(graph.net),
        rows_(graph.rows),
        claim_(claim),
        stored_(meancycle::detail::potentials_access::storage(claim.potentials)) {}

  std::string run() {
    check_form();
    if (all_is_well() && claim_) check_cycle();
    if (all_is_well()) check_potentials();
    all_is_well();
    return fault_;
  }

 private:
  void fail(const std::string& fault) {
    if (fault_.empty()) fault_ = fault;
  }

  /// Gives every rank the fault of the lowest that has one.
  bool all_is_well() {
    fault_ = first_line(net_, fault_);
    return fault_.empty();
  }

  /// Whether every rank has the list that this one has.
  template <class T>
  bool is_shared(const std::vector<T>& mine) {
    mailbox<T> ring(net_);
    for (const T& item : mine) ring.post((net_.rank() + 1) % net_.size(), item);
    ring.deliver();
    const auto theirs = ring.from((net_.rank() + net_.size() - 1) % net_.size());
    return net_.sum(std::equal(mine.begin(), mine.end(), theirs.begin(), theirs.end()) ? 0 : 1) ==
           0;
  }

  void check_form() {
    const std::string summary = std::string(name_of(claim_.status)) + ' ' +
                                std::to_string(static_cast<int>(claim_.objective)) + ' ' +
                                claim_.mean.to_string() + ' ' + stored_.unit.to_string();
    if (!is_shared(std::vector<char>(summary.begin(), summary.end())) || !is_shared(claim_.edges) ||
        !is_shared(claim_.vertices)) {
      fail("the ranks do not hold the same answer");
    }
    if ((!claim_ && claim_.status != status::acyclic) ||
        meancycle::detail::is_ratio(claim_.objective)) {
      fail("only a mean that is optimal or acyclic can be checked");
    }
    if (claim_.potentials.size() != rows_.vertex_count())
      fail("there is not one potential a vertex");
    if (!claim_ && !claim_.edges.empty()) fail("an acyclic result holds a cycle");
    if (claim_ && (claim_.edges.empty() || claim_.edges.size() != claim_.vertices.size())) {
      fail("the cycle is empty, or has not one vertex for each edge");
    }
  }

  void check_cycle() {
    struct step {
      std::uint64_t index, from, to;
      std::int64_t weight;
    };
    const std::size_t length = claim_.edges.size();
    std::vector<std::pair<std::uint64_t, std::uint64_t>> wanted;
    std::vector<bool> may_be_wanted(filter_size);  // Spares nearly every edge the search.
    for (std::size_t i = 0; i < length; ++i) {
      wanted.emplace_back(claim_.edges[i], i);
      may_be_wanted[claim_.edges[i] % filter_size] = true;
    }
    std::sort(wanted.begin(), wanted.end());
    std::vector<step> mine;
    for (edge_id e = 0; e < rows_.edge_count(); ++e) {
      const std::uint64_t position = rows_.position[e];
      if (!may_be_wanted[position % filter_size]) continue;
      const auto found = std::partition_point(wanted.begin(), wanted.end(),
                                              [&](const auto& w) { return w.first < position; });
      if (found == wanted.end() || found->first != position) continue;
      mine.push_back({found->second, rows_.first_vertex + rows_.source_of(e),
                      rows_.blocks.vertex_at(rows_.target[e]), rows_.weight[e]});
    }
    const std::vector<step> steps = gather(net_, mine);
    if (steps.size() != length) {
      return fail("the cycle repeats an edge or has one that is not in the graph");
    }
    std::vector<std::uint64_t> starts(length);
    for (const step& next : steps) starts[next.index] = next.from;
    big_int weight;
    for (const step& next : steps) {
      weight += next.weight;
      if (next.to == starts[(next.index + 1) % length]) continue;
      fail("edge " + std::to_string(claim_.edges[next.index]) +
           " does not lead to the cycle's next vertex");
    }
    if (graph_.as_given(starts) != claim_.vertices) {
      fail("an edge of the cycle does not leave the vertex listed for it");
    }
    std::sort(starts.begin(), starts.end());
    if (std::adjacent_find(starts.begin(), starts.end()) != starts.end()) {
      fail("the cycle repeats a vertex");
    }
    if (fraction<>(weight, length) != claim_.mean) fail("the mean is not the cycle's");
  }

  /// With the denominators multiplied out, and x the potentials' multiples, each edge must have
  /// per_weight * weight + constant + per_step * x[to] <= per_step * x[from].
  void check_potentials() {
    const int sign = claim_ && meancycle::detail::minimises(claim_.objective) ? -1 : 1;
    const fraction<> mean = claim_ ? claim_.mean : -1;
    const big_int& parts = stored_.unit.denominator();
    const big_int common =
        mean.denominator() / meancycle::detail::common_divisor(mean.denominator(), parts) * parts;
    const big_int per_weight = claim_ ? common * sign : 0;
    const big_int constant = -(common / mean.denominator() * mean.numerator() * sign);
    const big_int per_step = common / parts * stored_.unit.numerator() * sign;

    big_int largest = 1;
    for (const big_int& x : stored_.wide) largest = std::max(largest, absolute(x));
    if (!stored_.narrow.empty()) {
      std::int64_t least = 0;
      std::int64_t most = 0;
      for (const std::int64_t x : stored_.narrow)
        least = std::min(least, x), most = std::max(most, x);
      largest = std::max({largest, -big_int(least), big_int(most)});
    }
    const big_int bound = absolute(per_weight) * (largest_weight(rows_.whole) + 1) +
                          absolute(constant) + (absolute(per_step) + 1) * largest;
    const std::vector<std::size_t> bits = from_each(net_, bound.bit_width());
    with_width(big_int(1) << (*std::max_element(bits.begin(), bits.end()) - 1),
               [&]<class Value>(std::type_identity<Value>) {
                 check_edges(convert<Value>(per_weight), convert<Value>(constant),
                             convert<Value>(per_step));
               });
  }

  template <class Value>
  void check_edges(Value per_weight, Value constant, Value per_step) {
    const auto height = [&](vertex_id v) {
      return per_step *
             (stored_.wide.empty() ? stored_.narrow[v] : convert<Value>(stored_.wide[v]));
    };
    std::vector<Value> peaks;
    for (vertex_id v = 0; v < rows_.vertex_count(); ++v) {
      if (v == 0) peaks.push_back(height(v));
      peaks[0] = std::max(peaks[0], height(v));
    }
    peaks = gather(net_, peaks);
    if (peaks.empty()) return;
    const Value peak = *std::max_element(peaks.begin(), peaks.end());

    struct demand {
      vertex_id vertex;
      edge_id edge;
      Value most;
    };
    mailbox<demand> demands(net_);
    std::vector<address> broken;
    in_slices(net_, rows_.vertex_count(), [&](std::size_t begin, std::size_t end) {
      for (auto u = static_cast<vertex_id>(begin); u < end; ++u) {
        for (edge_id e = rows_.first[u]; e < rows_.first[u + 1]; ++e) {
          const Value most = height(u) - constant - per_weight * rows_.weight[e];
          if (most < peak) demands.post(rows_.target[e].rank, {rows_.target[e].index, e, most});
        }
      }
      demands.deliver();
      demands.for_each([&](std::uint32_t sender, const demand& next) {
        if (height(next.vertex) > next.most && broken.empty())
          broken.push_back({sender, next.edge});
      });
    });
    for (const address e : gather(net_, broken)) {
      if (e.rank != net_.rank()) continue;
      fail("edge " + std::to_string(rows_.position[e.index]) + " violates the potentials");
    }
  }

  static constexpr std::size_t filter_size = std::size_t{1} << 16U;

  shard& graph_;
  network& net_;
  const part& rows_;
  const result& claim_;
  const meancycle::detail::potential_storage<big_int>& stored_;
  std::string fault_;
};

}  // namespace detail

/// Collective. Whether `claim` is the right answer on this graph. One pass over the edges.
[[nodiscard]] inline verdict verify(const digraph& graph, const result& claim) {
  detail::shard& mine = detail::digraph_access::shard_of(graph);
  verdict found;
  mine.net.together([&] { found.fault = detail::verifier(mine, claim).run(); });
  return found;
}

}  // namespace meancycle::mpi

#include "meancycle/core/detail/restore_macros.inc"
