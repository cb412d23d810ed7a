#include <algorithm>
#include <locale>
#include <sstream>
#include <unordered_map>

#include "meancycle/dataflow/detail/counts.hpp"
#include "meancycle/dataflow/sdf3.hpp"
#include "meancycle/io/numbers.hpp"
#include "meancycle/io/text.hpp"

namespace meancycle::dataflow {
namespace {

/// XML has no way to write most control characters, so they become visible escapes.
std::string xml_text(const std::string& text) {
  std::string out;
  for (const char c : io::terminal_text(text)) {
    const bool is_markup = c == '&' || c == '<' || c == '>' || c == '"';
    out += is_markup ? "&#" + std::to_string(int{c}) + ';' : std::string(1, c);
  }
  return out;
}

/// The file refers to actors and channels by name. The first to have a name keeps it.
template <class Named>
std::vector<std::string> distinct_names(const std::vector<Named>& items) {
  std::vector<std::string> names;
  std::unordered_map<std::string, std::size_t> uses{{"", 1}};
  for (const Named& each : items) uses.try_emplace(names.emplace_back(xml_text(each.name)), 0);
  for (std::string& name : names) {
    std::size_t& count = uses[name];
    if (++count == 1) continue;
    while (!uses.try_emplace(name + '_' + std::to_string(count), 1).second) ++count;
    name += '_' + std::to_string(count);
  }
  return names;
}

/// The format has no flag for serial actors.
model with_own_loops(model system) {
  std::vector<bool> lacks_loop(system.actors.size(), system.serial);
  for (const channel& link : system.channels) {
    if (detail::forbids_overlap(link)) lacks_loop[link.from] = false;
  }
  for (std::size_t a = 0; a < lacks_loop.size(); ++a) {
    const std::vector<std::int64_t> ones(system.actors[a].times.size(), 1);
    if (lacks_loop[a])
      system.channels.push_back({system.actors[a].name + "_turn", a, a, ones, ones, 1});
  }
  return system;
}

std::string port_element(const std::string& type, std::size_t c,
                         const std::vector<std::int64_t>& rates) {
  std::string list;
  for (const std::int64_t rate : rates) list += (list.empty() ? "" : ",") + std::to_string(rate);
  return "        <port name=\"" + type + std::to_string(c) + "\" type=\"" + type + "\" rate=\"" +
         list + "\"/>\n";
}

std::string time_list(const actor& timed) {
  std::string list;
  for (const fraction<>& time : timed.times) {
    const std::string text = io::decimal_text(time);
    if (text.find('/') != std::string::npos) {
      throw error("the time " + text + " of the actor " + io::excerpt(timed.name) +
                  " is no exact decimal, which SDF3's XML needs");
    }
    list += (list.empty() ? "" : ",") + text;
  }
  return list;
}

}  // namespace

void write_sdf3(std::ostream& out, const sdf3_file& file) {
  detail::check_model(file.model);
  if (file.model.actors.empty()) throw error("SDF3's XML needs at least one actor");
  if (file.token_sizes.size() > file.model.channels.size()) {
    throw error("there are more token sizes than channels");
  }
  const model system = with_own_loops(file.model);
  const std::vector<std::string> actors = distinct_names(system.actors);
  const std::vector<std::string> channels = distinct_names(system.channels);
  const std::string name = file.name.empty() ? "model" : xml_text(file.name);
  const auto has_phases = [](const actor& each) { return each.times.size() > 1; };
  const char* const kind =
      std::any_of(system.actors.begin(), system.actors.end(), has_phases) ? "csdf" : "sdf";
  std::vector<std::string> ports(actors.size());
  for (std::size_t c = 0; c < channels.size(); ++c) {
    const channel& link = system.channels[c];
    ports[link.from] += port_element("out", c, link.produced);
    ports[link.to] += port_element("in", c, link.consumed);
  }

  std::ostringstream xml;
  xml.imbue(std::locale::classic());
  xml << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      << "<sdf3 type=\"" << kind << "\" version=\"1.0\">\n"
      << "  <applicationGraph name=\"" << name << "\">\n"
      << "    <" << kind << " name=\"" << name << "\" type=\"" << name << "\">\n";
  for (std::size_t a = 0; a < actors.size(); ++a) {
    xml << "      <actor name=\"" << actors[a] << "\" type=\"" << actors[a] << "\">\n"
        << ports[a] << "      </actor>\n";
  }
  for (std::size_t c = 0; c < channels.size(); ++c) {
    const channel& link = system.channels[c];
    xml << "      <channel name=\"" << channels[c] << "\" srcActor=\"" << actors[link.from]
        << "\" srcPort=\"out" << c << "\" dstActor=\"" << actors[link.to] << "\" dstPort=\"in" << c
        << "\" initialTokens=\"" << link.tokens << "\"/>\n";
  }
  xml << "    </" << kind << ">\n    <" << kind << "Properties>\n";
  for (std::size_t a = 0; a < actors.size(); ++a) {
    xml << "      <actorProperties actor=\"" << actors[a] << "\">\n"
        << "        <processor type=\"processor\" default=\"true\">\n"
        << "          <executionTime time=\"" << time_list(system.actors[a]) << "\"/>\n"
        << "        </processor>\n      </actorProperties>\n";
  }
  for (std::size_t c = 0; c < file.token_sizes.size(); ++c) {
    if (!file.token_sizes[c]) continue;
    xml << "      <channelProperties channel=\"" << channels[c] << "\">\n"
        << "        <tokenSize sz=\"" << *file.token_sizes[c] << "\"/>\n"
        << "      </channelProperties>\n";
  }
  xml << "    </" << kind << "Properties>\n  </applicationGraph>\n</sdf3>\n";
  out << xml.str();
}

}  // namespace meancycle::dataflow
