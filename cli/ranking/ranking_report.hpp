/// What `best-cycles` prints, from plain data in the file's own units.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meancycle/io/graph_file.hpp"
#include "meancycle/io/rates.hpp"
#include "meancycle/ranking/result.hpp"

namespace meancycle::cli {

struct cycle_row {
  std::vector<edge_id> edges;
  std::vector<vertex_id> vertices;

  /// Empty for an infinite ratio. With --product it is a geometric mean.
  std::optional<double> value{};
  std::optional<std::string> exact{};
  std::optional<io::cycle_product> product{};
};

struct ranking_report {
  meancycle::objective objective = meancycle::objective::max_mean;
  bool multiplies = false;
  ranking_stop stopped_by = ranking_stop::none;
  std::vector<cycle_row> cycles{};
};

void print_ranking_table(const io::graph_file& file, const ranking_report& report);
void print_ranking_json(const io::graph_file& file, const ranking_report& report);
void print_ranking_dot(const io::graph_file& file, const ranking_report& report);

}  // namespace meancycle::cli
