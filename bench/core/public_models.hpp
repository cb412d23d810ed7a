/// Other people's models, from the folder that the CMake variable MEANCYCLE_SHARED_DIR names.
/// Those that are not there, or that this build cannot read, are left out.
#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <functional>
#include <sstream>
#include <string>
#include <unordered_map>
#include <variant>
#include <vector>

#include "meancycle/dataflow/repetition.hpp"
#include "meancycle/io/read.hpp"
#include "support/applied_families.hpp"

#ifdef MEANCYCLE_HAVE_READERS
#include "formats/input_bytes.hpp"
#include "meancycle/dataflow/sdf3.hpp"
#endif

namespace public_models {

using applied::vertex_id;
using applied::whole;

struct model {
  std::string name;
  std::function<applied::graph()> read;
};

/// One vertex for each firing of an iteration, whose maximum ratio is the period. The model is
/// consistent, and its times are whole.
inline applied::graph firing_graph(const meancycle::dataflow::model& system) {
  const auto rounds = meancycle::dataflow::repetition_vector(system).repetitions;
  std::vector<whole> first{0};
  for (std::size_t a = 0; a < system.actors.size(); ++a) {
    first.push_back(first[a] + static_cast<whole>(rounds.at(a) * system.actors[a].times.size()));
  }
  const auto count = [&](std::size_t a) { return first[a + 1] - first[a]; };
  const auto at_firing = [](const auto& phases, whole i) {
    return phases[static_cast<std::size_t>(i) % phases.size()];
  };
  applied::maker make(first.back(), 0);
  for (std::size_t a = 0; a < system.actors.size(); ++a) {
    for (whole i = 0; i < count(a); ++i) {
      make.add(first[a] + i, first[a] + (i + 1) % count(a), 0, i + 1 == count(a) ? 1 : 0);
    }
  }
  for (const meancycle::dataflow::channel& link : system.channels) {
    // The maker and the taker walk along the tokens together, the maker from iterations before.
    whole crossing = 0;
    for (whole i = 0; i < count(link.from); ++i) crossing += at_firing(link.produced, i);
    if (crossing == 0) continue;
    const whole lag = (link.tokens + crossing - 1) / crossing;
    whole made = link.tokens - lag * crossing;
    whole taken = 0;
    for (whole i = -1, j = 0; j < count(link.to); ++j) {
      for (const whole wanted = taken + at_firing(link.consumed, j); taken < wanted;
           taken = std::min(made, wanted)) {
        while (made <= taken) made += at_firing(link.produced, ++i);
        make.add(first[link.from] + i % count(link.from), first[link.to] + j,
                 static_cast<whole>(at_firing(system.actors[link.from].times, i).numerator()),
                 lag - i / count(link.from));
      }
    }
  }
  return make.finish();
}

/// One vertex for each net of a netlist with lines such as `OUT = NAND(A, B)`. A flip-flop takes
/// one unit of time. The delays are made up, and grow with a gate's inputs.
inline applied::graph netlist_graph(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == '(' || c == ')' || c == ','; }, ' ');
  std::unordered_map<std::string, vertex_id> nets;
  const auto net = [&](const std::string& name) {
    return nets.try_emplace(name, static_cast<vertex_id>(nets.size())).first->second;
  };
  applied::graph made;
  std::istringstream lines(text);
  for (std::string line, out, equals, kind; std::getline(lines, line);) {
    std::istringstream words(line);
    if (!(words >> out >> equals >> kind) || equals != "=") continue;
    std::vector<vertex_id> inputs;
    for (std::string name; words >> name;) inputs.push_back(net(name));
    const bool stores = kind == "DFF";
    whole delay = 7 + 5 * std::ssize(inputs);
    for (const vertex_id in : inputs) {
      made.edges.push_back({in, net(out), stores ? 31 : delay++, stores ? 1 : 0});
    }
  }
  made.vertex_count = static_cast<vertex_id>(nets.size());
  made.sort_edges();
  return made;
}

/// Five SDF3 models and two ITC'99 netlists.
inline std::vector<model> ratio_models() {
  std::vector<model> found;
#ifdef MEANCYCLE_HAVE_READERS
  const auto add = [&](const std::string& name, const std::string& file, auto read) {
    const std::string path = MEANCYCLE_SHARED_DIR "/work/" + file;
    if (std::filesystem::exists(path)) found.push_back({name, [=] { return read(path); }});
  };
  for (const std::string name : {"Echo", "Echo_sized", "JPEG2000", "JPEG2000_sized", "autogen4"}) {
    add(name, "dataflow/" + name + ".xml.gz", [](const std::string& path) {
      return firing_graph(meancycle::dataflow::read_sdf3(path).model);
    });
  }
  for (const std::string name : {"b17", "b22"}) {
    add(name, "circuits/" + name + ".bench.gz", [](const std::string& path) {
      return netlist_graph(meancycle::io::detail::read_text(path).text);
    });
  }
#endif
  return found;
}

/// In the order of their names.
inline std::vector<model> iscas() {
  std::error_code absent;
  const std::filesystem::directory_iterator folder(MEANCYCLE_SHARED_DIR "/graphs/iscas", absent);
  std::vector<std::filesystem::path> paths(begin(folder), end(folder));
  std::sort(paths.begin(), paths.end());
  std::vector<model> found;
  for (const auto& path : paths) {
    const auto read = [path]() -> applied::graph {
      const auto file = meancycle::io::read_graph(path);
      return {static_cast<vertex_id>(file.vertex_count),
              std::get<std::vector<meancycle::timed_edge<whole>>>(file.edges)};
    };
    found.push_back({path.stem().string(), read});
  }
  return found;
}

}  // namespace public_models
