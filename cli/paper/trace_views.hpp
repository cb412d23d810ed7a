/// The ways to show value iteration: a table, Graphviz pictures and JSON.
#pragma once

#include <cstdint>
#include <iosfwd>
#include <string>
#include <vector>

#include "meancycle/core/edge.hpp"

namespace meancycle::cli {

/// A graph and its iterations, with every number already in the file's units.
struct trace {
  struct arc {
    vertex_id from;
    vertex_id to;
    std::string weight;
  };

  struct cycle {
    std::vector<edge_id> edges;
    std::string mean;
  };

  struct iteration {
    std::vector<std::string> values;  ///< Empty for a vertex whose walks have all ended.
    std::vector<edge_id> policy;      ///< `no_edge` where there is no choice.
    std::vector<cycle> cycles;
  };

  static constexpr edge_id no_edge = UINT32_MAX;

  std::vector<std::string> names;
  std::vector<arc> edges;
  std::vector<iteration> iterations;  ///< From the initial values on.
};

/// A row a vertex and a column an iteration, and then each policy's cycles.
void print_trace_table(std::ostream& out, const trace& steps);

/// One line. Numbers are strings, as in the table, so that they stay exact.
void print_trace_json(std::ostream& out, const trace& steps);

/// One graph, with a box for each iteration.
void print_trace_dot(std::ostream& out, const trace& steps);

}  // namespace meancycle::cli
