// The throughput of a dataflow model.

#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "meancycle/dataflow/throughput.hpp"
#include "meancycle/dataflow/verify.hpp"
#include "module.hpp"
#include "watcher.hpp"

namespace bindings {
namespace {

using namespace nb::literals;
namespace df = mc::dataflow;

using rates = std::vector<std::int64_t>;
using actor_row = std::tuple<std::string, nb::list>;
using channel_row = std::tuple<std::string, std::size_t, std::size_t, rates, rates, std::int64_t>;

df::model model_of(const std::vector<actor_row>& actors, const std::vector<channel_row>& channels,
                   bool serial) {
  df::model made;
  made.serial = serial;
  for (const auto& [name, times] : actors) {
    made.actors.push_back({name, {}});
    for (const nb::handle time : times) made.actors.back().times.push_back(to_rational(time));
  }
  for (const auto& [name, from, to, produced, consumed, tokens] : channels) {
    made.channels.push_back({name, from, to, produced, consumed, tokens});
  }
  return made;
}

nb::tuple throughput(const std::vector<actor_row>& actors, const std::vector<channel_row>& channels,
                     bool serial, std::optional<std::uint64_t> memory_limit,
                     const settings& chosen) {
  const df::model model = model_of(actors, channels, serial);
  watcher watch(chosen);
  df::options options;
  options.on_progress = watch.options().on_progress;
  if (memory_limit) options.memory_limit = *memory_limit;
  const df::result found = watch.run([&] { return df::throughput(model, options); });
  const bool stopped =
      found.status == df::status::cancelled || found.status == df::status::too_large;
  const bool verified =
      !stopped && watch.run([&] { return bool(df::verify(model, found, options)); });

  const nb::object period = found ? to_python(found.period) : nb::none();
  return nb::make_tuple(
      to_python(name_of(found.status)), period, stopped ? to_python(found.lower) : period,
      stopped && found.upper ? to_python(*found.upper) : period, to_python(found.repetitions),
      found.critical_actors, found.critical_channels, verified);
}

}  // namespace

void bind_dataflow(nb::module_& module) {
  module.def("throughput", throughput, "actors"_a, "channels"_a, "serial"_a,
             "memory_limit"_a.none(), "settings"_a);
}

}  // namespace bindings
