#include "dataflow/throughput_report.hpp"

#include <cmath>
#include <iomanip>
#include <iostream>
#include <numeric>

#include "analysis/output.hpp"
#include "meancycle/io/detail/escape.hpp"
#include "units.hpp"

namespace meancycle::cli {
namespace {

std::string exact_and_decimal(const fraction<>& value) {
  const auto decimal = static_cast<double>(value);
  if (value.denominator() == 1 || !std::isnormal(decimal)) return value.to_string();
  return value.to_string() + " (" + shortest_text(decimal) + ')';
}

big_int firings_of(const throughput_report& report) {
  big_int firings;
  for (std::size_t a = 0; a < report.found.repetitions.size(); ++a) {
    firings += report.found.repetitions[a] * report.model.actors[a].times.size();
  }
  return firings;
}

void print_fact(const std::string& label, const std::string& text) {
  constexpr int label_width = 15;
  std::cout << std::left << std::setw(label_width) << label << text << '\n';
}

std::string critical_label(const throughput_report& report) {
  if (report.was_stopped()) return "slowest found";
  if (report.found.status == dataflow::status::live) return "bottleneck";
  return report.found.status == dataflow::status::deadlock ? "starved loop" : "at fault";
}

std::string critical_actors_text(const throughput_report& report) {
  constexpr std::size_t most_shown = 12;
  const auto& actors = report.found.critical_actors;
  std::string text;
  for (std::size_t k = 0; k < std::min(actors.size(), most_shown); ++k) {
    text += (k == 0 ? "" : ", ") + shown_name(report.model.actors[actors[k]].name);
  }
  if (actors.size() <= most_shown) return text;
  return text + ", ... (" + grouped(actors.size()) + " actors; --json lists all)";
}

std::string model_text(const throughput_report& report) {
  const std::string size = counted(report.model.actors.size(), "actor", "actors") + ", " +
                           counted(report.model.channels.size(), "channel", "channels");
  const big_int firings = firings_of(report);
  if (firings == 0) return size;
  if (firings.bit_width() > 64) return size + ", " + firings.to_string() + " firings an iteration";
  return size + ", " + counted(std::uint64_t(firings), "firing", "firings") + " an iteration";
}

void print_critical_channels(const throughput_report& report) {
  const auto& channels = report.found.critical_channels;
  if (channels.empty()) return;
  const auto a_round = [](const std::vector<std::int64_t>& rates) {
    return std::to_string(std::accumulate(rates.begin(), rates.end(), std::int64_t{0}));
  };
  std::cout << '\n';
  print_table(
      {"channel", "from", "makes", "to", "takes", "tokens"}, channels.size(), [&](std::size_t k) {
        const dataflow::channel& link = report.model.channels[channels[k]];
        return table_row{shown_name(link.name),  shown_name(report.model.actors[link.from].name),
                         a_round(link.produced), shown_name(report.model.actors[link.to].name),
                         a_round(link.consumed), std::to_string(link.tokens)};
      });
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
    print_fact(critical_label(report), critical_actors_text(report));
  }
  print_fact("model", model_text(report));
  if (report.fault.empty()) {
    print_fact("proof", report.verified ? "verified" : "none");
  } else {
    print_fact("proof", "FAILED: " + io::detail::terminal_text(report.fault));
  }
  print_critical_channels(report);
}

void print_throughput_json(const throughput_report& report) {
  using io::detail::json_string;
  const dataflow::result& found = report.found;
  const auto print_names = [](const auto& items, const std::vector<std::size_t>& chosen) {
    print_json_array(chosen.size(),
                     [&](std::size_t k) { std::cout << json_string(items[chosen[k]].name); });
  };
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
  json_key("critical_actors");
  print_names(report.model.actors, found.critical_actors);
  json_key("critical_channels");
  print_names(report.model.channels, found.critical_channels);
  json_key("verified");
  std::cout << (report.verified ? "true" : "false");
  if (!report.fault.empty()) {
    json_key("fault");
    std::cout << json_string(report.fault);
  }
  std::cout << "}\n";
}

}  // namespace meancycle::cli
