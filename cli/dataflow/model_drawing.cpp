/// A dataflow model for Graphviz, with its bottleneck in red.
#include <algorithm>
#include <iostream>
#include <sstream>

#include "dataflow/throughput_report.hpp"
#include "meancycle/io/text.hpp"
#include "units.hpp"

namespace meancycle::cli {
namespace {

/// As SDF3 writes it, and cut short where it is long.
template <class Value>
std::string phases_text(const std::vector<Value>& values) {
  constexpr int most_runs = 6;
  std::ostringstream text;
  auto next = values.begin();
  for (int run = 0; run < most_runs && next != values.end(); ++run) {
    const auto end = std::find_if(next, values.end(), [&](const Value& v) { return v != *next; });
    if (run != 0) text << ',';
    if (end - next > 1) text << end - next << '*';
    text << *next;
    next = end;
  }
  return text.str() + (next == values.end() ? "" : ",...");
}

std::string two_line_label(const std::string& name, const std::string& facts) {
  return io::dot_string(name) + R"( + "\n" + )" + io::dot_string(facts);
}

const char* mark_of(const std::vector<std::size_t>& critical, std::size_t position) {
  return std::binary_search(critical.begin(), critical.end(), position) ? ", color=red, penwidth=2"
                                                                        : "";
}

}  // namespace

void draw_model(const throughput_report& report) {
  constexpr std::size_t most_routed = 120;
  const auto& [actors, channels, is_serial] = report.model;
  const dataflow::result& found = report.found;
  const bool is_large = channels.size() > most_routed;
  std::cout << "digraph meancycle {\n  label=" << io::dot_string("period: " + period_text(report))
            << ";\n  labelloc=t;\n  rankdir=LR;\n  node [shape=box, style=rounded];\n";
  // Ranking and routing thousands of channels would take Graphviz hours.
  if (is_large) std::cout << "  layout=sfdp;\n  overlap=scale;\n";
  for (std::size_t a = 0; a < actors.size(); ++a) {
    std::string facts = "time " + phases_text(actors[a].times);
    if (!found.repetitions.empty()) facts += "; x" + found.repetitions[a].to_string();
    std::cout << "  " << a << " [label=" << two_line_label(actors[a].name, facts)
              << mark_of(found.critical_actors, a) << "];\n";
  }
  for (std::size_t c = 0; c < channels.size(); ++c) {
    const dataflow::channel& link = channels[c];
    std::string facts = phases_text(link.produced) + " to " + phases_text(link.consumed);
    if (link.tokens != 0) facts += "; " + counted(std::uint64_t(link.tokens), "token", "tokens");
    const std::string mark = mark_of(found.critical_channels, c);
    std::cout << "  " << link.from << " -> " << link.to
              << (is_large && mark.empty() ? " [tooltip=" : " [label=")
              << two_line_label(link.name, facts) << mark << "];\n";
  }
  std::cout << "}\n";
}

}  // namespace meancycle::cli
