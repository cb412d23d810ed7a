// The throughput of a dataflow model, its buffers, and its files.

#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "meancycle/dataflow/buffers.hpp"
#include "meancycle/dataflow/sdf3.hpp"
#include "meancycle/dataflow/throughput.hpp"
#include "meancycle/dataflow/verify.hpp"
#include "module.hpp"
#include "proof.hpp"
#include "watcher.hpp"

namespace bindings {
namespace {

namespace df = mc::dataflow;

using rates = std::vector<std::int64_t>;
using channel_row = std::tuple<std::string, std::size_t, std::size_t, rates, rates, std::int64_t>;
using limit = std::optional<std::int64_t>;

void model_from(df::model* place, nb::handle actors, const std::vector<channel_row>& channels,
                bool serial) {
  df::model made;
  made.serial = serial;
  for (const nb::handle actor : actors) {
    made.actors.push_back({nb::cast<std::string>(actor[0]), {}});
    for (const nb::handle time : actor[1]) made.actors.back().times.push_back(to_rational(time));
  }
  for (const auto& [name, from, to, produced, consumed, tokens] : channels) {
    made.channels.push_back({name, from, to, produced, consumed, tokens});
  }
  new (place) df::model(std::move(made));
}

/// The chain of firings and the schedule that prove a period.
struct flow_proof {
  std::vector<df::firing> cycle;
  std::vector<df::timetable> schedule;
};

nb::tuple reduce_flow_proof(const flow_proof& given) {
  nb::list cycle;
  for (const df::firing& each : given.cycle) {
    cycle.append(nb::make_tuple(each.actor, each.channel, each.number));
  }
  nb::list schedule;
  for (const df::timetable& each : given.schedule) {
    schedule.append(
        nb::make_tuple(proof{each.starts, {}}, to_python(each.delay), to_python(each.interval)));
  }
  return nb::make_tuple(nb::type<flow_proof>(), nb::make_tuple(cycle, schedule));
}

void flow_proof_from(flow_proof* place, nb::handle cycle, nb::handle schedule) {
  flow_proof made;
  for (const nb::handle each : cycle) {
    made.cycle.push_back({nb::cast<std::uint32_t>(each[0]), nb::cast<std::uint32_t>(each[1]),
                          nb::cast<std::int64_t>(each[2])});
  }
  for (const nb::handle each : schedule) {
    made.schedule.push_back(
        {nb::cast<const proof&>(each[0]).potentials, to_rational(each[1]), to_rational(each[2])});
  }
  new (place) flow_proof(std::move(made));
}

df::options flow_options(watcher& watch, std::optional<std::uint64_t> memory_limit) {
  df::options options;
  options.on_progress = watch.options().on_progress;
  if (memory_limit) options.memory_limit = *memory_limit;
  return options;
}

nb::tuple throughput(const df::model& model, std::optional<std::uint64_t> memory_limit,
                     const settings& chosen) {
  watcher watch(chosen);
  const df::options options = flow_options(watch, memory_limit);
  df::result found = watch.run([&] { return df::throughput(model, options); });
  const bool stopped =
      found.status == df::status::cancelled || found.status == df::status::too_large;
  const bool verified =
      !stopped && watch.run([&] { return bool(df::verify(model, found, options)); });

  const nb::object period = found ? to_python(found.period) : nb::none();
  return nb::make_tuple(to_python(name_of(found.status)), period,
                        stopped ? to_python(found.lower) : period,
                        stopped ? to_python(found.upper) : period, to_python(found.repetitions),
                        found.critical_actors, found.critical_channels, verified,
                        flow_proof{std::move(found.cycle), std::move(found.schedule)});
}

std::string verify_throughput(const df::model& model, std::string_view status, nb::handle period,
                              nb::handle repetitions, std::vector<std::size_t> actors,
                              std::vector<std::size_t> channels, const flow_proof& given,
                              const settings& chosen) {
  df::result claim;
  claim.status = named(status, df::status::too_large);
  claim.period = claim.lower = to_rational(period);
  if (claim || claim.status == df::status::unlimited) claim.upper = claim.period;
  claim.repetitions = to_big_ints(repetitions);
  claim.critical_actors = std::move(actors);
  claim.critical_channels = std::move(channels);
  claim.cycle = given.cycle;
  claim.schedule = given.schedule;
  watcher watch(chosen);
  return watch.run([&] { return df::verify(model, claim, flow_options(watch, {})); }).fault;
}

nb::tuple sizing_row(const df::sizing& found) {
  return nb::make_tuple(found.total, found.lower_bound, to_python(found.period), found.capacity);
}

nb::tuple size_buffers(const df::model& model, nb::handle period, bool front,
                       const std::vector<std::tuple<std::int64_t, limit, limit>>& rules,
                       std::optional<double> seconds, std::optional<std::uint64_t> memory_limit,
                       const settings& chosen) {
  watcher watch(chosen);
  df::sizing_options options{.period = to_optional_rational(period), .front = front};
  for (const auto& [weight, fixed, most] : rules) options.rules.push_back({weight, fixed, most});
  if (seconds) options.time_limit = std::chrono::duration<double>(*seconds);
  if (memory_limit) options.memory_limit = *memory_limit;
  options.on_progress = [&](const df::sizing_progress& now) {
    return watch.goes_on([&] { return nb::make_tuple(now.lower_bound, now.total, now.points); });
  };
  const df::sizing_result found = watch.attempt([&] { return df::size_buffers(model, options); });
  try {
    watch.rethrow();
  } catch (const nb::python_error& raised) {
    // Ctrl-C ends the search, and its best sizing is not to be lost.
    if (!found || !raised.matches(PyExc_KeyboardInterrupt)) throw;
  }
  nb::list points;
  for (const df::sizing& point : found.front) points.append(sizing_row(point));
  return nb::make_tuple(to_python(name_of(found.status)),
                        found ? nb::object(sizing_row(found)) : nb::none(), points,
                        to_python(found.least_period), found.critical_actors,
                        found.critical_channels, found.full_channels);
}

nb::tuple read_sdf3(const std::filesystem::path& path) {
  const df::sdf3_file file = [&] {
    const released_lock unlocked;
    return df::read_sdf3(path);
  }();
  nb::list actors;
  for (const df::actor& each : file.model.actors) {
    nb::list times;
    for (const rational& time : each.times) times.append(to_python(time));
    actors.append(nb::make_tuple(each.name, times));
  }
  nb::list channels;
  for (const df::channel& each : file.model.channels) {
    channels.append(
        nb::make_tuple(each.name, each.from, each.to, each.produced, each.consumed, each.tokens));
  }
  return nb::make_tuple(actors, channels, file.token_sizes, file.notes);
}

std::string sdf3_text(const df::model& model, const df::capacities& capacity,
                      const std::vector<limit>& token_sizes, const std::string& name) {
  df::sdf3_file file;
  file.model = df::with_capacities(model, capacity);
  file.name = name;
  file.token_sizes = token_sizes;
  file.token_sizes.resize(file.model.channels.size());
  std::ostringstream text;
  df::write_sdf3(text, file);
  return text.str();
}

}  // namespace

void bind_dataflow(nb::module_& module) {
  const nb::arg any;
  const auto optional = nb::arg().none();
  nb::class_<df::model>(module, "Model").def("__init__", model_from);
  nb::class_<flow_proof>(module, "FlowProof")
      .def("__init__", flow_proof_from)
      .def("__reduce__", reduce_flow_proof);
  module.def("throughput", throughput, any, optional, any);
  module.def("verify_throughput", verify_throughput);
  module.def("size_buffers", size_buffers, any, optional, any, any, optional, optional, any);
  module.def("read_sdf3", read_sdf3);
  module.def("sdf3_text", sdf3_text);
}

}  // namespace bindings
