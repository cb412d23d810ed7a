// A user's program, written against release 0.2.0. It uses what that release added, and prints only
// what its manual promises.
#include <algorithm>
#include <cstdint>
#include <fstream>
#include <iostream>
#include <meancycle/analysis/optimal_cycles.hpp>
#include <meancycle/dataflow/model.hpp>
#include <meancycle/dataflow/repetition.hpp>
#include <meancycle/dataflow/result.hpp>
#include <meancycle/dataflow/throughput.hpp>
#include <meancycle/dataflow/verify.hpp>
#include <meancycle/io/certificate.hpp>
#include <meancycle/io/read.hpp>
#include <meancycle/meancycle.hpp>
#include <sstream>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace mc = meancycle;
namespace df = meancycle::dataflow;
using weight = std::int64_t;

static_assert(MEANCYCLE_VERSION_MAJOR * 1000 + MEANCYCLE_VERSION_MINOR >= 2 &&
              MEANCYCLE_VERSION_PATCH >= 0);

namespace {

template <class... Values>
void show(const char* what, const Values&... values) {
  ((std::cout << what << ':') << ... << (std::ostringstream() << ' ' << values).str()) << '\n';
}

void named_solvers() {
  const mc::digraph<weight> graph(2, {{0, 1, 4}, {1, 0, 5}, {1, 1, 3}});
  const auto lowest = mc::objective::min_mean;
  show("paper", mc::value_iteration(graph)->mean, mc::full_history(graph, lowest)->mean,
       mc::history_walk(graph, lowest, {.threads = 2})->mean, mc::augmented(graph)->mean,
       mc::phased(graph)->mean, mc::find_in_policy(graph)->mean, mc::find_in_history(graph)->mean);
  show("classic", mc::karp(graph, lowest, {.table_limit = 1 << 20})->mean,
       mc::howard(graph, mc::objective::max_ratio)->mean,
       mc::yto(graph, mc::objective::min_ratio)->mean);

  // A result may be filled in by hand, member by member in this order.
  const mc::result<weight> claim{mc::status::optimal,
                                 mc::objective::max_mean,
                                 {9, 2},
                                 {9, 2},
                                 {9, 2},
                                 {0, 1},
                                 {0, 1},
                                 mc::potentials<>({0, 1}, {1, 2})};
  show("own result", bool(mc::verify(graph, claim)));
}

void optimal_cycles() {
  const mc::digraph<weight> graph(
      3, {{0, 1, 3}, {1, 0, 3}, {1, 2, 2}, {2, 1, 4}, {2, 2, 3}, {2, 0, 0}});
  const auto critical = mc::find_critical_graph(graph);
  mc::cycle_list all = mc::optimal_cycles(graph, critical, 10);
  std::sort(all.cycles.begin(), all.cycles.end(),
            [](const auto& a, const auto& b) { return a.edges < b.edges; });
  for (const mc::simple_cycle& cycle : all.cycles) {
    show("optimal cycle", cycle.edges.size(), cycle.edges[0], cycle.vertices[0]);
  }
  const mc::cycle_list some = mc::optimal_cycles(graph, critical, 2);
  show("complete", all.complete, some.complete, some.cycles.size());
}

df::model pair_with(std::int64_t places) {
  return {.actors = {{"a", {4}}, {"b", {mc::fraction(5, 2)}}},
          .channels = {{"data", 0, 1, {3}, {2}, 0}, {"space", 1, 0, {2}, {3}, places}},
          .serial = false};
}

void dataflow() {
  df::model model = pair_with(6);
  const df::actor& actor = model.actors[1];
  const df::channel& channel = model.channels[1];
  show("model", actor.name, actor.times[0], channel.name, channel.from, channel.to,
       channel.produced[0], channel.consumed[0], channel.tokens);

  const df::options settings{.memory_limit = 1 << 28,
                             .on_progress = [](const mc::progress&) { return true; }};
  df::result found = df::throughput(model, settings);
  const df::timetable& starts = found.schedule[1];
  const df::firing& first = found.cycle.front();
  show("live", name_of(found.status), bool(found), found.period, found.lower, *found.upper,
       found.repetitions[0], found.critical_actors.size(), found.critical_channels.size(),
       starts.start(3) - starts.start(0), starts.start(0) == starts.delay + starts.starts[0],
       starts.interval > 0, first.actor < 2, first.channel < 2 || first.channel == df::no_channel,
       first.number != found.cycle.back().number, bool(df::verify(model, found)));
  found.period = found.lower = *found.upper = 6;
  show("wrong period", bool(df::verify(model, found)), df::verify(model, found).fault.empty());

  show("deadlock", df::throughput(pair_with(3)).status == df::status::deadlock);
  model.channels[1].produced = {5};
  show("inconsistent", name_of(df::throughput(model).status),
       df::repetition_vector(model).conflict.size());
  model.channels.pop_back();
  show("unlimited", name_of(df::throughput(model).status),
       df::repetition_vector(model).repetitions[1]);
  model.serial = true;
  show("serial", df::throughput(model).period);
  show("stops", name_of(df::status::cancelled), name_of(df::status::too_large));
}

void show_certificate(const mc::io::graph_file& file, const std::string& goal) {
  std::ifstream stored(file.source + '.' + goal + ".json", std::ios::binary);
  const auto verdict = mc::io::verify_certificate(stored, file);
  show("certificate", file.source, goal, bool(verdict), verdict.value->to_string());
}

void files() {
  using format = mc::io::file_format;
  for (const auto& [name, kind] : {std::pair{"report.csv", format::csv},
                                   {"networkx.txt", format::plain},
                                   {"maps.lgf", format::lgf},
                                   {"out.konect", format::konect},
                                   {"net.teg", format::teg}}) {
    const auto file = mc::io::read_graph(name);
    show("file", name, mc::io::read_graph(name, {.format = kind}).vertex_count, file.has_times(),
         file.weight_scale, file.names[0], file.description.empty());
    show_certificate(file, "max_mean");
    show_certificate(file, "min_ratio");
  }
  show_certificate(mc::io::read_graph("labelled.csv", {.minimum = false}), "max_mean");
  show_certificate(mc::io::read_graph("zeros.txt", {.format = format::matrix, .absent = {"0"}}),
                   "max_mean");
  show("documents", format::dot != format::graphml, format::graphml != format::node_link);

  const auto rates =
      mc::io::read_graph("rates.csv", {.skip = 0, .absent = {}, .product = true, .minimum = false});
  const auto& logarithms = std::get<std::vector<mc::edge<double>>>(rates.edges);
  show("rates", rates.factors[2], logarithms[0].weight, rates.is_exact());

  const mc::io::read_options in_order{format::csv, {"u", "v", "w"}, ';', ',', false, 1, {}, false};
  show("options", mc::io::parse_graph("title\nu;v;w\na;a;1,25\n", in_order).weight_scale);
}

}  // namespace

int main() {
  named_solvers();
  optimal_cycles();
  dataflow();
  files();
}
