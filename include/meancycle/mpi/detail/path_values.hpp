/// Gives each vertex the value of its whole path of parents, as policy iteration would.
///
/// By pointer doubling: each vertex asks the ancestor that it points to for that one's pointer and
/// sum. A path of d edges takes log d steps, where value iteration would take d.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "meancycle/mpi/detail/mailbox.hpp"
#include "meancycle/mpi/detail/part.hpp"
#include "meancycle/mpi/detail/trial.hpp"

namespace meancycle::mpi::detail {

template <class Value>
struct path_values {
  /// The excess on the path from `up`; or, where that is `nowhere`, the value of the whole path.
  struct link {
    address up;
    Value sum;
  };

  buffer<link> links;
  std::vector<vertex_id> endless;  // This rank's vertices whose parents lead into a cycle.
  bool has_cycle = false;          // On any rank.
  std::uint64_t questions = 0;     // Of all ranks.

  /// Collective. Sums stay within the roots' values and 4n edges.
  template <class ParentOf>
  path_values(network& net, const part& rows, const excess<Value>& gain,
              const buffer<Value>& values, ParentOf parent_of) {
    links.resize(rows.vertex_count());
    for (vertex_id v = 0; v < rows.vertex_count(); ++v) {
      links[v] = {parent_of(v), parent_of(v) == nowhere ? values[v] : Value(0)};
      if (links[v].up != nowhere) endless.push_back(v);
    }
    inquiry<std::uint32_t, link> asked(net);
    const auto climb = [&](auto answer) {
      for (const vertex_id v : endless) asked.ask(links[v].up.rank, links[v].up.index);
      asked.resolve(answer);
      std::size_t kept = 0;
      for (const vertex_id v : endless) {
        const link& above = asked.next_answer(links[v].up.rank);
        links[v] = {above.up, links[v].sum + above.sum};
        if (above.up != nowhere) endless[kept++] = v;
      }
      endless.resize(kept);
      const std::uint64_t left = net.sum(kept);
      questions += left;
      return left;
    };
    std::uint64_t left = climb([&](edge_id e) {
      return link{{net.rank(), rows.source_of(e)}, gain(rows.weight[e])};
    });
    // Depths have no gaps, so once a step brings no vertex to its root, none is left that has one.
    while (left != 0 && !has_cycle) {
      const std::uint64_t before = left;
      left = climb([&](vertex_id v) { return links[v]; });
      has_cycle = left == before;
    }
  }
};

}  // namespace meancycle::mpi::detail
