#include "dataflow/throughput_report.hpp"

#include <cmath>
#include <iostream>

#include "dataflow/model_text.hpp"
#include "units.hpp"

namespace meancycle::cli {
namespace {

big_int firings_of(const throughput_report& report) {
  big_int firings;
  for (std::size_t a = 0; a < report.found.repetitions.size(); ++a) {
    firings += report.found.repetitions[a] * report.model.actors[a].times.size();
  }
  return firings;
}

std::string critical_label(const throughput_report& report) {
  if (report.was_stopped()) return "slowest found";
  if (report.found.status == dataflow::status::live) return "bottleneck";
  return report.found.status == dataflow::status::deadlock ? "starved loop" : "at fault";
}

std::string model_text(const throughput_report& report) {
  const std::string size = counted(report.model.actors.size(), "actor", "actors") + ", " +
                           counted(report.model.channels.size(), "channel", "channels");
  const big_int firings = firings_of(report);
  if (firings == 0) return size;
  if (firings.bit_width() > 64) return size + ", " + firings.to_string() + " firings an iteration";
  return size + ", " + counted(std::uint64_t(firings), "firing", "firings") + " an iteration";
}

/// Null where it is unknown, or no double comes close.
std::string json_throughput(const dataflow::result& found) {
  if (found.status == dataflow::status::deadlock) return "0";
  const double rate = found ? static_cast<double>(1 / found.period) : 0;
  return std::isnormal(rate) ? shortest_text(rate) : "null";
}

}  // namespace

std::string period_text(const throughput_report& report) {
  const dataflow::result& found = report.found;
  if (found) return exact_and_decimal(found.period);
  if (found.status == dataflow::status::deadlock) return "none: the model ends in deadlock";
  if (found.status == dataflow::status::inconsistent) return "none: the rates are inconsistent";
  if (found.status == dataflow::status::cancelled) return "unknown: stopped";
  if (found.out_of_memory) return "unknown: the system ran out of memory";
  if (found.status == dataflow::status::too_large) return "unknown: stopped at the limit on memory";
  return report.model.serial ? "none: the rate is unlimited, since no firing takes time"
                             : "none: the rate is unlimited, since firings overlap (see --serial)";
}

void print_throughput_text(const throughput_report& report) {
  const dataflow::result& found = report.found;
  print_fact("period", period_text(report));
  if (found) print_fact("throughput", exact_and_decimal(1 / found.period));
  if (report.was_stopped()) {
    print_fact("at least", exact_and_decimal(found.lower));
    print_fact("at most", found.upper ? exact_and_decimal(*found.upper)
                                      : "unknown: a deadlock is not ruled out");
  }
  if (!found.critical_actors.empty()) {
    print_fact(critical_label(report), actors_text(report.model, found.critical_actors));
  }
  print_fact("model", model_text(report));
  if (report.fault.empty()) {
    print_fact("proof", report.verified ? "verified" : "none");
  } else {
    print_fact("proof", "FAILED: " + io::terminal_text(report.fault));
  }
  print_channels(report.model, found.critical_channels);
}

void print_throughput_json(const throughput_report& report) {
  using io::json_string;
  const dataflow::result& found = report.found;
  std::cout << R"({"status": ")" << name_of(found.status) << '"';
  json_key("period");
  std::cout << (found ? json_fraction(found.period, 1) : "null");
  json_key("throughput");
  std::cout << json_throughput(found);
  if (report.was_stopped()) {
    json_key("lower");
    std::cout << json_fraction(found.lower, 1);
    json_key("upper");
    std::cout << json_fraction(found.upper, 1);
  }
  json_key("repetitions");
  std::cout << '{';
  for (std::size_t a = 0; a < found.repetitions.size(); ++a) {
    std::cout << (a == 0 ? "" : ", ") << json_string(report.model.actors[a].name) << ": "
              << found.repetitions[a];
  }
  std::cout << '}';
  json_key("firings");
  std::cout << (found.repetitions.empty() ? "null" : firings_of(report).to_string());
  print_json_names("critical_actors", report.model.actors, found.critical_actors);
  print_json_names("critical_channels", report.model.channels, found.critical_channels);
  json_key("verified");
  std::cout << (report.verified ? "true" : "false");
  if (!report.fault.empty()) {
    json_key("fault");
    std::cout << json_string(report.fault);
  }
  std::cout << "}\n";
}

}  // namespace meancycle::cli
