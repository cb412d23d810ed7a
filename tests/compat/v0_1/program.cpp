// A user's program, written against release 0.1.0. It prints only what that manual promises.
#include <cstdint>
#include <fstream>
#include <iostream>
#include <meancycle/adapters/function.hpp>
#include <meancycle/adapters/lists.hpp>
#include <meancycle/io/certificate.hpp>
#include <meancycle/io/dot.hpp>
#include <meancycle/io/read.hpp>
#include <meancycle/io/write.hpp>
#include <meancycle/meancycle.hpp>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace mc = meancycle;
using weight = std::int64_t;
using timed_edges = std::vector<mc::timed_edge<weight>>;

static_assert(mc::edge_weight<int> && mc::edge_weight<float> && !mc::edge_weight<bool>);
static_assert(mc::weighted_graph<mc::digraph<weight>> && mc::max_graph_size == 2147483647);
static_assert(std::same_as<mc::mean_t<mc::weight_t<mc::digraph<int>>>, mc::fraction<mc::big_int>>);

namespace {

template <class... Values>
void show(const char* what, const Values&... values) {
  ((std::cout << what << ':') << ... << (std::ostringstream() << ' ' << values).str()) << '\n';
}

template <class Error, class Call>
bool throws(Call call) try {
  call();
  return false;
} catch (const Error&) {
  return true;
}

void solving(const mc::digraph<weight>& graph) {
  const auto out = graph.out_edge(1, 0);
  show("graph", graph.vertex_count(), graph.edge_count(), graph.out_degree(1), out.to, out.weight,
       out.time, out.position);
  show("objectives", mc::max_mean_cycle(graph)->mean, mc::min_mean_cycle(graph, {}).mean,
       mc::max_ratio_cycle(graph).mean, mc::min_ratio_cycle(graph, {.threads = 0}).mean);

  const mc::options settings{.solver = mc::solver::automatic,
                             .threads = 2,
                             .on_progress = [](const mc::progress&) { return true; },
                             .table_limit = 1 << 20,
                             .initial_values = {}};
  mc::result<weight> best = mc::solve(graph, mc::objective::max_ratio, settings);
  show("result", name_of(best.status), best.objective == mc::objective::max_ratio, best.lower,
       best.upper, best.edges[0], best.vertices[0], best.potentials.size(), best.levels.size(),
       best.potentials[0] == best.potentials.unit() * best.potentials.multiple(0),
       best.iterations + best.edge_scans > 0, bool(mc::verify(graph, best)));
  best.mean = best.mean + 1;
  const mc::verdict verdict = mc::verify(graph, best);
  show("wrong result", bool(verdict), verdict.fault.empty());

  for (const char* name :
       {"auto", "value-iteration", "full-history", "history-walk", "augmented", "phased",
        "find-in-policy", "find-in-history", "howard", "karp", "yto"}) {
    const mc::solver solver = *mc::solver_named(name);
    show("solver", name_of(solver), mc::max_mean_cycle(graph, {.solver = solver})->mean);
  }
  mc::reusable_solver<weight> reused;
  show("reused", reused.solve(graph, mc::objective::min_mean).mean);

  const mc::digraph<double> real(2, {{0, 1, 0.5}, {1, 0, 0.25}});
  const auto rough = mc::max_mean_cycle(real);
  show("doubles", rough->mean, rough.lower <= 0.375 && 0.375 <= rough.upper);
  show("acyclic", name_of(mc::max_mean_cycle(mc::digraph<weight>(2, {{0, 1, 1}})).status));
  show("errors", throws<mc::invalid_edge>([] {
         mc::digraph<weight>(1, {{0, 1, 1}});
       }),
       throws<mc::unsupported_problem>(
           [&] { (void)mc::max_ratio_cycle(graph, {.solver = mc::solver::karp}); }),
       throws<mc::limit_exceeded>([&] {
         (void)mc::max_mean_cycle(graph, {.solver = mc::solver::karp, .table_limit = 1});
       }),
       throws<mc::error>([] { (void)mc::result<weight>()->mean; }));
}

void numbers() {
  const mc::big_int big = (mc::big_int(3) << 70) / 7 % mc::big_int("1000000000000000000000");
  const mc::fraction half = mc::fraction(9, 6) - 1;
  show("numbers", big, big.bit_width(), half.numerator(), half.denominator(), half.to_string(),
       static_cast<double>(half));
}

void analysing(const mc::digraph<weight>& graph) {
  const mc::policy<weight> plan = mc::optimal_policy(graph, mc::objective::max_mean, {});
  show("policy", plan.size(), *plan.gain(0), *plan.bias(1) - *plan.bias(0), *plan.edge(0),
       *plan.next(0), plan.is_unbounded(0), bool(mc::verify(graph, plan)));

  const mc::critical_graph<weight> critical = mc::find_critical_graph(graph);
  const auto& part = critical.components.at(0);
  show("critical", critical.mean, critical.components.size(), part.vertices.size(),
       part.edges.size(), part.cycle_vertices.size(), part.cycle_edges.size(), part.cyclicity,
       *critical.slack(2), critical.potentials.size());

  const std::vector<std::vector<std::optional<weight>>> rows{{std::nullopt, 4}, {5, 3}};
  const mc::max_plus_spectrum spectrum(mc::matrix_graph(rows));
  show("max-plus", *spectrum.eigenvalue(), spectrum.eigenvector_count(),
       *spectrum.eigenvector(0)[1], *spectrum.cycle_times()[0], spectrum.cyclicity());

  const auto discounted = mc::optimal_discounted_policy(graph, 0.5);
  const auto& start = *discounted.vertices[0];
  show("discounted", name_of(discounted.status), start.value, start.edge, start.next);

  mc::incremental_solver edited(graph, mc::objective::max_ratio);
  edited.set_weight(2, 1);
  edited.set_time(0, 1);
  edited.set_enabled(1, true);
  const auto mean = edited.solve()->mean;
  show("incremental", mean, edited.weight(2), edited.time(0), edited.enabled(1),
       bool(edited.verify()));
}

void the_paper() {
  const mc::generated_graph worst = mc::worst_case_graph(8);
  mc::stepper steps(mc::digraph(worst.vertex_count, worst.edges),
                    {.objective = mc::objective::max_mean,
                     .order = mc::update_order::jacobi,
                     .initial_values = worst.initial_values});
  do {
    steps.step();
  } while (steps.cycles().front().mean != 0);
  show("stepper", steps.iterations(), steps.vertex_count(), *steps.value(0), *steps.chosen_edge(0),
       *steps.successor(0));
  const mc::generated_graph random = mc::two_out_graph(1000, 7);
  show("two_out", mc::max_mean_cycle(mc::digraph(random.vertex_count, random.edges))->mean);
}

void adapting() {
  const std::vector<std::vector<std::pair<int, weight>>> lists{{{1, 4}}, {{0, 5}, {1, 3}}};
  const auto graph = mc::from_lists(lists);
  const auto worst = mc::min_mean_cycle(graph);
  const auto [vertex, k] = graph.edges_of(worst)[0];
  show("lists", worst->mean, vertex, k, graph.vertices_of(worst)[0], graph.edge(1).first,
       graph.vertex(1));
  const auto ring = mc::from_function(
      5, 1, [](mc::vertex_id u, mc::edge_id /*k*/) { return std::pair((u + 1) % 5, weight{u}); });
  show("function", ring.edge_count(), ring.out_edge(4, 0).weight);
}

void files() {
  const mc::io::graph_file file = mc::io::read_graph("ferries.csv");
  const auto& edges = std::get<timed_edges>(file.edges);
  show("file", file.vertex_count, file.is_exact(), file.has_times(), file.weight_scale,
       file.time_scale, file.names[1], file.lines[0], file.notes.size(), file.source);
  const mc::digraph graph(file.vertex_count, edges);

  std::stringstream dimacs;
  std::stringstream csv;
  std::stringstream proof;
  std::stringstream dot;
  mc::io::write_dimacs(dimacs, file.vertex_count, edges, "comment");
  mc::io::write_csv(csv, edges);
  mc::io::write_certificate(proof, file, mc::max_mean_cycle(graph));
  mc::io::write_dot(dot, file, mc::find_critical_graph(graph), mc::optimal_policy(graph));
  show("written", mc::io::read_graph(dimacs).vertex_count,
       mc::io::parse_graph(csv.str(), {.skip = 0}).vertex_count,
       bool(mc::io::verify_certificate(proof, file)), dot.str().starts_with("digraph"));
  try {
    (void)mc::io::parse_graph("from,to,weight\na,b,1\nb,a,x\n");
  } catch (const mc::io::read_error& error) {
    show("bad file", error.line());
  }
}

void stored_certificates() {
  for (const std::string name :
       {"ferries.csv", "decimals.csv", "doubles.csv", "timeless.d", "array.mtx", "wide.txt"}) {
    const auto file = mc::io::read_graph(name);
    for (const std::string goal : {"max_mean", "min_mean", "max_ratio", "min_ratio"}) {
      std::ifstream stored(name + '.' + goal + ".json", std::ios::binary);
      const auto verdict = mc::io::verify_certificate(stored, file);
      show("certificate", name, goal, bool(verdict), name_of(verdict.status),
           verdict.value ? verdict.value->to_string() : "-");
    }
  }
}

}  // namespace

int main() {
  const mc::digraph graph(2, timed_edges{{0, 1, 4, 2}, {1, 0, 5, 2}, {1, 1, 3, 1}});
  solving(graph);
  numbers();
  analysing(graph);
  the_paper();
  adapting();
  files();
  stored_certificates();
}
