/// `read_input`, apart from the flags in input.cpp, since meancycle-mpi has a reader of its own.
#include <algorithm>
#include <filesystem>
#include <iostream>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "input.hpp"
#include "meancycle/io/formats.hpp"
#include "meancycle/io/text.hpp"
#include "progress.hpp"
#include "report.hpp"

namespace meancycle::cli {
namespace {

bool has_negative_time(const io::graph_file& file) {
  return std::visit(
      [](const auto& edges) {
        if constexpr (requires { edges[0].time; }) {
          return std::any_of(edges.begin(), edges.end(), [](const auto& e) { return e.time < 0; });
        } else {
          return false;
        }
      },
      file.edges);
}

void drop_times(io::graph_file& file) {
  file.edges = std::visit(
      []<class Edge>(const std::vector<Edge>& edges) -> io::edge_list {
        std::vector<edge<decltype(Edge::weight)>> untimed;
        untimed.reserve(edges.size());
        for (const Edge& next : edges) untimed.push_back({next.from, next.to, next.weight});
        return untimed;
      },
      file.edges);
}

}  // namespace

io::graph_file read_input(const input_options& input, bool for_ratio) {
  progress_line activity;
  if (input.path != "-") activity.show("reading " + io::terminal_text(input.path));
  io::read_options reading = input.reading;
  reading.ratio = for_ratio;
  if (input.subcommand) reading.minimum = input.subcommand->was_given("--min");
  io::graph_file file = input.path == "-" ? io::read_file(std::cin, reading, "<stdin>")
                                          : io::read_file(input.path, reading);
  activity.clear();
  const auto add_note = [&](const char* remark) {
    file.notes.push_back(io::place(file.source, 0) + ": " + remark);
  };
  const std::optional<bool> ratio_flag =
      input.subcommand ? input.subcommand->was_given("--ratio") : std::nullopt;
  if (file.has_times() && !for_ratio && ratio_flag == false) {
    const char* const remark = "the times are used only with --ratio";
    if (!reading.time.empty()) add_note(remark);
    file.description.insert(file.description.rfind("; "), std::string("; ") + remark);
  }
  if (!input.keeps_times && has_negative_time(file)) {
    if (!for_ratio) drop_times(file);
    if (ratio_flag == true && !input.undoes_logarithms) {
      add_note(
          "some times are negative, so potentials and biases are those of the retimed graph, "
          "whose cycles have the same total times");
    }
  }
  if (reading.product && !input.undoes_logarithms) {
    add_note("with --product, the numbers shown are in natural logarithms of the factors");
  }
  for (const std::string& note : file.notes) std::cerr << note << '\n';
  return file;
}

io::read_error locate(const io::graph_file& file, const negative_time_cycle& fault) {
  std::vector<std::string> names;
  for (const vertex_id v : fault.vertices()) names.push_back(file.names[v]);
  return {file.source, file.lines[fault.position()],
          "this edge lies on a cycle whose total time is negative: " + describe_cycle(names)};
}

void warn_of_rounded_times(const io::graph_file& file) {
  std::cerr << io::place(file.source, 0)
            << ": negative times were shifted away, which rounded some of them as doubles\n";
}

}  // namespace meancycle::cli
