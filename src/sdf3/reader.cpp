#include "formats/input_bytes.hpp"
#include "meancycle/dataflow/sdf3.hpp"

#ifdef MEANCYCLE_HAVE_PUGIXML

#include <algorithm>
#include <initializer_list>
#include <map>
#include <unordered_map>
#include <utility>

#include "formats/xml_file.hpp"
#include "meancycle/dataflow/detail/counts.hpp"
#include "meancycle/io/text.hpp"
#include "sdf3/phase_lists.hpp"

namespace meancycle::dataflow::detail {
namespace {

using io::excerpt, io::detail::local_name, io::detail::xml_file;
using element = pugi::xml_node;
using words = std::initializer_list<std::string_view>;

bool is_among(std::string_view word, words choices) {
  return std::find(choices.begin(), choices.end(), word) != choices.end();
}

std::vector<element> children(element parent, words names) {
  std::vector<element> found;
  for (const element child : parent.children()) {
    if (is_among(local_name(child), names)) found.push_back(child);
  }
  return found;
}

class sdf3_reader {
 public:
  explicit sdf3_reader(const xml_file& xml) : xml_(xml) {}

  sdf3_file run() {
    const element application = find_application();
    const element graph = only_child(application, {"sdf", "csdf"});
    if (!graph) throw xml_.fault(application, "there is no 'sdf' or 'csdf' graph");
    note_others(graph, {"actor", "channel"});
    for (const element actor : children(graph, {"actor"})) add_actor(actor);
    if (actors_.empty()) throw xml_.fault(graph, "the graph has no actor");
    read_properties(only_child(application, {"sdfProperties", "csdfProperties"}));
    for (std::size_t a = 0; a < actors_.size(); ++a) match_phases(a);
    for (const element channel : children(graph, {"channel"})) add_channel(channel);
    note_loose_ports();
    return {std::move(model_), graph.attribute("name").value(), std::move(token_sizes_),
            finished_notes()};
  }

 private:
  struct port {
    element node;
    std::vector<std::int64_t> rates;
    bool is_used = false;
  };

  struct actor_entry {
    element node;
    element time_node{};
    std::map<std::pair<std::string_view, std::string_view>, port> ports{};  // By type and name.
  };

  struct remark {
    std::string text;
    std::uint64_t line;
    std::uint64_t count = 0;
  };

  /// Each kind of remark is made once, at its first place.
  void note(element node, const std::string& text) {
    const auto [entry, is_new] = remark_at_.try_emplace(text, remarks_.size());
    if (is_new) remarks_.push_back({text, xml_.line(node)});
    ++remarks_[entry->second].count;
  }

  void note_others(element parent, words known) {
    for (const element child : parent.children()) {
      if (child.type() != pugi::node_element || is_among(local_name(child), known)) continue;
      note(child, "the element " + excerpt(local_name(child)) + " is left out of the period");
    }
  }

  [[nodiscard]] std::vector<std::string> finished_notes() const {
    std::vector<std::string> notes;
    for (const remark& each : remarks_) {
      notes.push_back(io::place(xml_.source(), each.line) + ": " + each.text);
      if (each.count == 1) continue;
      notes.back() +=
          " (this is the first of " + std::to_string(each.count) + " such elements in the file)";
    }
    return notes;
  }

  /// Gives the faults of `read` this element's line.
  template <class Read>
  auto at(element node, Read read) const {
    try {
      return read();
    } catch (const error& fault) {
      throw xml_.fault(node, fault.what());
    }
  }

  std::string_view required(element node, const char* name) const {
    const pugi::xml_attribute found = node.attribute(name);
    if (!found) {
      throw xml_.fault(node, "the " + std::string(local_name(node)) + " has no '" + name + "'");
    }
    for (auto later = found.next_attribute(); !later.empty(); later = later.next_attribute()) {
      if (std::string_view(later.name()) != name) continue;
      throw xml_.fault(node, "the XML is broken: " + excerpt(name) + " is given twice");
    }
    return found.value();
  }

  [[nodiscard]] element only_child(element parent, words names) const {
    const std::vector<element> found = children(parent, names);
    if (found.size() > 1) throw xml_.fault(found[1], "a second " + excerpt(local_name(found[1])));
    return found.empty() ? element() : found[0];
  }

  element find_application() {
    const element root = xml_.root();
    if (local_name(root) != "sdf3") {
      throw xml_.fault(root, "this is no SDF3 model: its root is " + excerpt(local_name(root)));
    }
    const element application = only_child(root, {"applicationGraph"});
    const element holder = application.empty() ? root : application;
    if (std::string_view(root.attribute("type").value()).ends_with("sadf") ||
        !children(holder, {"sadf", "fsmsadf"}).empty()) {
      throw xml_.fault(root, "models with scenarios (sadf, fsmsadf) are not supported");
    }
    if (holder != root) note_others(root, {"applicationGraph", "settings"});
    note_others(holder, {"sdf", "csdf", "sdfProperties", "csdfProperties"});
    return holder;
  }

  std::size_t actor_named(element node, const char* attribute) const {
    const std::string_view name = required(node, attribute);
    const auto found = actor_at_.find(name);
    if (found == actor_at_.end()) throw xml_.fault(node, "there is no actor " + excerpt(name));
    return found->second;
  }

  void add_actor(element node) {
    const std::string_view name = required(node, "name");
    if (!actor_at_.emplace(name, actors_.size()).second) {
      throw xml_.fault(node, "a second actor is named " + excerpt(name));
    }
    model_.actors.push_back({std::string(name)});
    actors_.push_back({node});
    note_others(node, {"port"});
    for (const element each : children(node, {"port"})) {
      const std::pair key(required(each, "type"), required(each, "name"));
      if (!is_among(key.first, {"in", "out"})) {
        throw xml_.fault(each, "a port's type is 'in' or 'out', not " + excerpt(key.first));
      }
      const std::string_view rates = required(each, "rate");
      port made{each, at(each, [&] { return lists_.rates(rates); })};
      if (!actors_.back().ports.emplace(key, std::move(made)).second) {
        throw xml_.fault(each, "a second port is named " + excerpt(key.second));
      }
    }
  }

  void read_properties(element properties) {
    note_others(properties, {"actorProperties", "channelProperties", "graphProperties"});
    for (const element each : children(properties, {"actorProperties"})) read_times(each);
    for (const element each : children(properties, {"channelProperties"})) {
      note_others(each, {"tokenSize", "bandwidth"});
      for (const element size : children(each, {"tokenSize"})) {
        size_of_[each.attribute("channel").value()] = token_size(size, "sz");
      }
    }
  }

  /// The period does not depend on it, so a bad one is no error.
  std::optional<std::int64_t> token_size(element node, const char* attribute) {
    if (!node.attribute(attribute)) return std::nullopt;
    try {
      return read_token_count(node.attribute(attribute).value(), "size");
    } catch (const error&) {
      note(node, "a token size that is not a whole number from 0 up is left out");
      return std::nullopt;
    }
  }

  /// As in SDF3, the last default counts. But SDF3 takes `default="false"` to mean a default too.
  void read_times(element properties) {
    const std::size_t a = actor_named(properties, "actor");
    note_others(properties, {"processor"});
    std::vector<element> choices = children(properties, {"processor"});
    element last_marked;
    for (const element each : choices) {
      if (!each.attribute("default").empty()) last_marked = each;
    }
    const auto is_other = [](element processor) {
      return !processor.attribute("default").as_bool();
    };
    if (!std::all_of(choices.begin(), choices.end(), is_other)) std::erase_if(choices, is_other);
    if (choices.empty()) return;
    if (choices.size() > 1) {
      note(properties, is_other(choices[0]) ? "no processor is the default, so the last counts"
                                            : "several processors are default, so the last counts");
    }
    if (!last_marked.empty() && last_marked != choices.back()) {
      note(last_marked,
           "this processor is not the default, though SDF3 takes any value of 'default' to mean "
           "that it is");
    }
    if (!actors_[a].time_node.empty()) {
      throw xml_.fault(properties, "a second time for the actor " + excerpt(model_.actors[a].name));
    }
    const element time = only_child(choices.back(), {"executionTime"});
    if (!time) throw xml_.fault(choices.back(), "the processor has no 'executionTime'");
    const std::string_view times = required(time, "time");
    model_.actors[a].times = at(time, [&] { return lists_.times(times); });
    actors_[a].time_node = time;
  }

  void match_phases(std::size_t a) {
    dataflow::actor& made = model_.actors[a];
    actor_entry& entry = actors_[a];
    if (made.times.empty()) {
      throw xml_.fault(entry.node, "the actor " + excerpt(made.name) + " has no execution time");
    }
    std::size_t phases = made.times.size();
    for (const auto& [key, each] : entry.ports) phases = std::max(phases, each.rates.size());
    const auto stretch = [&](element node, auto& values, const std::string& what) {
      if (values.size() == phases) return;
      if (values.size() != 1) {
        throw xml_.fault(node, "there are " + std::to_string(values.size()) + ' ' + what +
                                   "s for the " + std::to_string(phases) + " phases of " +
                                   excerpt(made.name));
      }
      note(node, "one " + what + " is given for several phases, so it counts for each");
      at(node, [&] { lists_.spend(phases); });
      const auto only = values[0];
      values.resize(phases, only);
    };
    stretch(entry.time_node, made.times, "time");
    for (auto& [key, each] : entry.ports) stretch(each.node, each.rates, "rate");
  }

  std::vector<std::int64_t> rates_at(element channel, std::size_t a, const char* attribute,
                                     const std::string& type) {
    const std::string_view name = required(channel, attribute);
    const auto found = actors_[a].ports.find({type, name});
    if (found == actors_[a].ports.end()) {
      throw xml_.fault(channel, "the actor " + excerpt(model_.actors[a].name) + " has no " + type +
                                    "put port " + excerpt(name));
    }
    port& end = found->second;
    if (std::exchange(end.is_used, true)) {
      note(channel, "a port has several channels, so each gets its whole rate");
      at(channel, [&] { lists_.spend(end.rates.size()); });
    }
    if (sum_of(end.rates) >= count_limit) {
      throw xml_.fault(end.node, "the rates add up past the limit of 2^62");
    }
    return end.rates;
  }

  void add_channel(element node) {
    dataflow::channel made;
    for (const pugi::xml_attribute each : node.attributes()) {
      const std::string_view name = each.name();
      if (is_among(name, {"srcInput", "dstOutput"})) {
        throw xml_.fault(node, "a channel with " + excerpt(name) + " is not supported");
      }
      if (name == "initialTokens") {
        const std::string_view count = required(node, "initialTokens");
        if (count.empty()) continue;
        made.tokens = at(node, [&] { return read_token_count(count, "count of initialTokens"); });
      } else if (name == "size") {
        note(node, "a channel's 'size' sets no limit here: only a channel back does");
      } else if (!is_among(name, {"name", "srcActor", "srcPort", "dstActor", "dstPort"})) {
        note(node, "a channel's " + excerpt(name) + " is left out of the period");
      }
    }
    note_others(node, {});
    made.from = actor_named(node, "srcActor");
    made.to = actor_named(node, "dstActor");
    made.produced = rates_at(node, made.from, "srcPort", "out");
    made.consumed = rates_at(node, made.to, "dstPort", "in");
    made.name = node.attribute("name").value();
    if (made.name.empty()) {
      made.name = model_.actors[made.from].name + "->" + model_.actors[made.to].name;
    }
    const auto size = size_of_.find(node.attribute("name").value());
    token_sizes_.push_back(size != size_of_.end() ? size->second : token_size(node, "size"));
    model_.channels.push_back(std::move(made));
  }

  void note_loose_ports() {
    for (const actor_entry& actor : actors_) {
      for (const auto& [key, each] : actor.ports) {
        if (!each.is_used) note(each.node, "a port has no channel, so nothing waits on it");
      }
    }
  }

  const xml_file& xml_;
  phase_lists lists_;
  dataflow::model model_;
  std::vector<actor_entry> actors_;
  std::unordered_map<std::string_view, std::size_t> actor_at_;
  std::unordered_map<std::string_view, std::optional<std::int64_t>> size_of_;  // By channel.
  std::vector<std::optional<std::int64_t>> token_sizes_;
  std::vector<remark> remarks_;
  std::unordered_map<std::string, std::size_t> remark_at_;
};

sdf3_file read_model(const io::detail::input_bytes& input) {
  const xml_file xml(read_text(input));
  return sdf3_reader(xml).run();
}

}  // namespace
}  // namespace meancycle::dataflow::detail

#else

namespace meancycle::dataflow::detail {
namespace {

sdf3_file read_model(const io::detail::input_bytes& input) {
  throw io::read_error(input.source, 0,
                       io::detail::missing_library("SDF3", "pugixml", "libpugixml-dev"));
}

}  // namespace
}  // namespace meancycle::dataflow::detail

#endif

namespace meancycle::dataflow {

sdf3_file read_sdf3(const std::filesystem::path& path) {
  return detail::read_model(io::detail::open_input(path));
}

sdf3_file read_sdf3(std::istream& in, const std::string& source) {
  return detail::read_model(io::detail::open_input(in, source));
}

}  // namespace meancycle::dataflow
