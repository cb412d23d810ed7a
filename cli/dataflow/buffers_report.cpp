#include "dataflow/buffers_report.hpp"

#include <iomanip>
#include <sstream>

#include "dataflow/model_text.hpp"
#include "units.hpp"

namespace meancycle::cli {
namespace {

using dataflow::sizing_status;

std::vector<std::size_t> sized_channels(const dataflow::sizing& point) {
  std::vector<std::size_t> sized;
  for (std::size_t c = 0; c < point.capacity.size(); ++c) {
    if (point.capacity[c]) sized.push_back(c);
  }
  return sized;
}

std::string bound_text(const dataflow::sizing& point) {
  const std::int64_t gap = point.total - point.lower_bound;
  std::ostringstream text;
  text << point.lower_bound << " (a gap of " << gap << ", or " << std::setprecision(3)
       << 100 * static_cast<double>(gap) / static_cast<double>(point.total) << "%)";
  return text.str();
}

void print_sizing(const buffers_report& report) {
  const dataflow::sizing_result& found = report.found;
  print_fact("status", found.status == sizing_status::optimal
                           ? "optimal: no smaller total reaches the period"
                           : "feasible: the search was stopped, and a smaller total may exist");
  print_fact("total", std::to_string(found.total) + (report.is_weighted() ? ", weighted" : ""));
  if (found.status != sizing_status::optimal) print_fact("lower bound", bound_text(found));
  print_fact("period", exact_and_decimal(found.period) + ", verified");
  const std::vector<std::size_t> sized = sized_channels(found);
  if (sized.empty()) return;
  table_row headings{"channel", "from", "to", "capacity"};
  const bool is_weighted = report.is_weighted();
  if (is_weighted) headings.emplace_back("weight");
  std::cout << '\n';
  print_table(headings, sized.size(), [&](std::size_t k) {
    const dataflow::channel& link = report.model.channels[sized[k]];
    table_row row{shown_name(link.name), shown_name(report.model.actors[link.from].name),
                  shown_name(report.model.actors[link.to].name),
                  std::to_string(*found.capacity[sized[k]])};
    if (is_weighted) row.push_back(std::to_string(report.asked.rules[sized[k]].weight));
    return row;
  });
}

/// The capacities of a point of the front that differ from those of the point before.
std::string changes_text(const buffers_report& report, std::size_t k) {
  constexpr std::size_t most_shown = 8;
  const std::vector<dataflow::sizing>& front = report.found.front;
  std::string text;
  std::size_t count = 0;
  for (const std::size_t c : sized_channels(front[k])) {
    if (k != 0 && front[k].capacity[c] == front[k - 1].capacity[c]) continue;
    if (++count > most_shown) continue;
    text += (count == 1 ? "" : " ") + shown_name(report.model.channels[c].name) + '=' +
            std::to_string(*front[k].capacity[c]);
  }
  if (count <= most_shown) return text;
  return text + " and " + grouped(count - most_shown) + " more, which --json lists";
}

void print_front(const buffers_report& report) {
  const std::vector<dataflow::sizing>& front = report.found.front;
  const bool is_complete = report.found.status == sizing_status::optimal;
  print_fact("status", is_complete ? "optimal: these are all the totals at which the period falls"
                                   : "feasible: the search was stopped, and points may be missing");
  print_fact("points", grouped(front.size()) + ", each with its period verified");
  table_row headings{report.is_weighted() ? "weighted total" : "total", "period",
                     "capacities that change"};
  if (!is_complete) headings.insert(headings.begin() + 1, "lower bound");
  std::cout << '\n';
  print_table(headings, front.size(), [&](std::size_t k) {
    table_row row{std::to_string(front[k].total), front[k].period.to_string(),
                  changes_text(report, k)};
    if (!is_complete) row.insert(row.begin() + 1, std::to_string(front[k].lower_bound));
    return row;
  });
}

/// Why there is no sizing.
std::string cause_of(const buffers_report& report) {
  const dataflow::sizing_result& found = report.found;
  if (found.status == sizing_status::deadlock) return "the model deadlocks with any capacities";
  if (found.status == sizing_status::inconsistent) return "the rates cannot balance";
  if (found.status == sizing_status::cancelled) return "stopped before a sizing was found";
  if (found.status == sizing_status::too_large) return "out of memory before a sizing was found";
  if (!found.least_period) return "the fixed or capped capacities cause a deadlock";
  if (*found.least_period == 0) {
    return "no cycle limits the rate, so larger buffers always shorten the period (ask for a "
           "--period above 0, or see --serial)";
  }
  return std::string(found.full_channels.empty() ? "no capacities" : "no allowed capacities") +
         " give a period below " + exact_and_decimal(*found.least_period);
}

void print_cause(const buffers_report& report) {
  const dataflow::sizing_result& found = report.found;
  print_fact("status", std::string(name_of(found.status)) + ": " + cause_of(report));
  if (found.critical_actors.empty() || found.status == sizing_status::cancelled ||
      found.status == sizing_status::too_large) {
    return;
  }
  const char* const stuck =
      found.status == sizing_status::inconsistent ? "at fault" : "starved loop";
  print_fact(found.least_period ? "bottleneck" : stuck,
             actors_text(report.model, found.critical_actors));
  std::string full;
  for (const std::size_t c : found.full_channels) {
    full += (full.empty() ? "" : ", ") + shown_name(report.model.channels[c].name);
  }
  if (!full.empty()) print_fact("full buffers", full);
  print_channels(report.model, found.critical_channels);
}

/// The fields of a sizing that follow its total.
void print_json_sizing(const dataflow::model& system, const dataflow::sizing& point,
                       bool with_bound) {
  if (with_bound) {
    json_key("lower_bound");
    std::cout << point.lower_bound;
  }
  json_key("period");
  std::cout << io::json_string(point.period.to_string());
  json_key("capacity");
  const char* separator = "";
  std::cout << '{';
  for (const std::size_t c : sized_channels(point)) {
    std::cout << std::exchange(separator, ", ") << io::json_string(system.channels[c].name) << ": "
              << *point.capacity[c];
  }
  std::cout << '}';
}

}  // namespace

void print_buffers_text(const buffers_report& report) {
  if (!report.found) {
    print_cause(report);
  } else if (report.asked.front) {
    print_front(report);
  } else {
    print_sizing(report);
  }
}

void print_buffers_json(const buffers_report& report) {
  const dataflow::sizing_result& found = report.found;
  const bool is_proved = found.status == sizing_status::optimal;
  std::cout << R"({"status": ")" << name_of(found.status) << '"';
  if (!found) {
    json_key("cause");
    std::cout << io::json_string(cause_of(report));
    json_key("least_period");
    std::cout << json_fraction(found.least_period, 1);
    print_json_names("critical_actors", report.model.actors, found.critical_actors);
    print_json_names("critical_channels", report.model.channels, found.critical_channels);
    print_json_names("full_channels", report.model.channels, found.full_channels);
  } else if (report.asked.front) {
    if (!is_proved) {
      json_key("lower_bound");
      std::cout << found.lower_bound;
    }
    json_key("front");
    print_json_array(found.front.size(), [&](std::size_t k) {
      std::cout << R"({"total": )" << found.front[k].total;
      print_json_sizing(report.model, found.front[k], !is_proved);
      std::cout << '}';
    });
  } else {
    json_key("total");
    std::cout << found.total;
    print_json_sizing(report.model, found, true);
  }
  std::cout << "}\n";
}

}  // namespace meancycle::cli
