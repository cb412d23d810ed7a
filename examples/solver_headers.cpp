// Three named algorithms, each from its own header, on the graph of Figure 2 in Madani's paper.
//
// All ten take the same arguments and give the same kind of result. A program compiles only those
// that it includes.
#include <iostream>
#include <meancycle/analysis/verify.hpp>
#include <meancycle/solvers/history_walk.hpp>
#include <meancycle/solvers/howard.hpp>
#include <meancycle/solvers/karp.hpp>

namespace mc = meancycle;

int main() {
  const mc::digraph<int> graph(3, {{0, 1, 4}, {0, 2, 5}, {1, 2, 7}, {1, 0, 5}, {2, 1, 1}});
  const auto show = [&](const char* what, const mc::result<int>& best) {
    std::cout << what << ": " << best->mean << " on " << best->edges.size() << " edges, "
              << (mc::verify(graph, best) ? "verified" : "wrong") << '\n';
  };

  show("karp, highest mean", mc::karp(graph));
  show("history_walk, lowest mean", mc::history_walk(graph, mc::objective::min_mean));
  // An edge with no time given takes one unit.
  show("howard, highest ratio", mc::howard(graph, mc::objective::max_ratio));

  try {
    show("karp, in 16 bytes", mc::karp(graph, mc::objective::max_mean, {.table_limit = 16}));
  } catch (const mc::limit_exceeded&) {
    std::cout << "karp's table does not fit 16 bytes\n";
  }
}
