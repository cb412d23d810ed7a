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

namespace families = detail::families;

/// No family but `complete` has more than eight edges a vertex.
constexpr std::uint64_t most_generated_vertices = max_graph_size / 8;
constexpr vertex_id most_complete_vertices = 46'341;

struct generate_arguments {
  std::size_t family = 0;  // A place in families::all, or one past it for the worst case.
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
  const families::family& family = families::all.at(arguments.family);
  const std::string name(family.name);
  if (arguments.k != 0) throw error(name + " takes its size from --vertices, not --k");
  const vertex_id n = arguments.vertices == 0 ? family.usual_size : arguments.vertices;
  if (n < families::least_size && family.make != families::two_out) {
    throw error(name + " needs at least " + std::to_string(families::least_size) + " vertices");
  }
  if (n > most_complete_vertices && family.make == families::complete) {
    throw limit_exceeded("a complete graph has too many edges past " +
                         std::to_string(most_complete_vertices) + " vertices");
  }
  const families::generated graph = family.make(n, arguments.seed);
  write(arguments, graph.vertex_count, graph.edges,
        name + " --vertices " + std::to_string(n) + " --seed " + std::to_string(arguments.seed));
}

}  // namespace

void add_generate_command(command& program) {
  std::vector<std::string> names;
  for (const auto& family : families::all) names.emplace_back(family.name);
  names.emplace_back("worst_case");

  const auto arguments = std::make_shared<generate_arguments>();
  command generate =
      program.subcommand("generate", "Write a graph to standard output, from a seed");
  generate
      .option("FAMILY", "NAME", list_choices(names),
              [arguments, names](std::string text) {
                std::replace(text.begin(), text.end(), '-', '_');
                arguments->family = parse_choice(text, names);
              })
      .required();
  generate.whole("--vertices", "N", "At most this many; by default the benchmarks' size",
                 arguments->vertices, 2, most_generated_vertices);
  generate.whole("--k", "K", "The length of worst_case's optimal cycle", arguments->k, 3);
  generate.whole("--seed", "S", "The same seed gives the same graph; 1 by default",
                 arguments->seed);
  generate.flag("--csv", "Write CSV with vertices from 0, not DIMACS with vertices from 1",
                arguments->csv);
  generate.action([arguments] {
    if (arguments->family == families::all.size()) {
      write_worst_case(*arguments);
    } else {
      write_family(*arguments);
    }
    return exit_answer;
  });
}

}  // namespace meancycle::cli
