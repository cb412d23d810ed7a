/// `meancycle generate`: writes a benchmark family's graph, or the worst case.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iostream>
#include <memory>
#include <string>
#include <vector>

#include "meancycle/generators/families.hpp"
#include "meancycle/generators/worst_case.hpp"
#include "meancycle/io/write.hpp"
#include "paper/commands.hpp"

namespace meancycle::cli {
namespace {

struct generate_arguments {
  std::string family;
  vertex_id vertices = 0;  // Zero, here and in k, where the option is not given.
  std::size_t k = 0;
  std::uint64_t seed = 1;
  bool csv = false;
};

void write(const generate_arguments& arguments, vertex_id vertex_count,
           const std::vector<edge<std::int64_t>>& edges, const std::string& comment) {
  if (arguments.csv) return io::write_csv(std::cout, edges);
  io::write_dimacs(std::cout, vertex_count, edges, "meancycle generate " + comment);
}

void write_worst_case(const generate_arguments& arguments) {
  if (arguments.k == 0 || arguments.vertices != 0) {
    throw error("worst_case takes its size from --k, and has 3K - 2 vertices");
  }
  const generated_graph graph = worst_case_graph(arguments.k);
  write(arguments, graph.vertex_count, graph.edges,
        "worst_case --k " + std::to_string(arguments.k) + "; trace it with --values=" +
            std::to_string(graph.initial_values[0]) + ',' + std::to_string(2 * arguments.k) + "=0");
}

void write_family(const generate_arguments& arguments) {
  const std::string& name = arguments.family;
  if (arguments.k != 0) throw error(name + " takes its size from --vertices, not --k");
  const generated_graph graph = generate_graph(name, arguments.vertices, arguments.seed);
  const std::string size =
      arguments.vertices == 0 ? "" : " --vertices " + std::to_string(arguments.vertices);
  write(arguments, graph.vertex_count, graph.edges,
        name + size + " --seed " + std::to_string(arguments.seed));
}

}  // namespace

void add_generate_command(command& program) {
  std::vector<std::string> names = family_names();
  names.emplace_back("worst_case");

  const auto arguments = std::make_shared<generate_arguments>();
  command generate =
      program.subcommand("generate", "Write a graph to standard output, from a seed");
  generate
      .option("FAMILY", "NAME", list_choices(names),
              [arguments, names](std::string text) {
                std::replace(text.begin(), text.end(), '-', '_');
                arguments->family = names[parse_choice(text, names)];
              })
      .required();
  generate.whole("--vertices", "N", "At most this many; by default the benchmarks' size",
                 arguments->vertices, 2, max_graph_size / 8);
  generate.whole("--k", "K", "The length of worst_case's optimal cycle", arguments->k, 3);
  generate.whole("--seed", "S", "The same seed gives the same graph; 1 by default",
                 arguments->seed);
  generate.flag("--csv", "Write CSV with vertices from 0, not DIMACS with vertices from 1",
                arguments->csv);
  generate.action([arguments] {
    if (arguments->family == "worst_case") {
      write_worst_case(*arguments);
    } else {
      write_family(*arguments);
    }
    return exit_answer;
  });
}

}  // namespace meancycle::cli
