#include "formats/xml_file.hpp"

#ifdef MEANCYCLE_HAVE_PUGIXML

#include <algorithm>
#include <new>
#include <utility>

namespace meancycle::io::detail {

xml_file::xml_file(input_text input) : input_(std::move(input)) {
  std::string& text = input_.text;
  // Before parsing, which rewrites the text.
  for (auto at = text.find('\n'); at != std::string::npos; at = text.find('\n', at + 1)) {
    if (at + 1 != text.size()) line_ends_.push_back(static_cast<std::uint32_t>(at));
  }
  const pugi::xml_parse_result parsed = document_.load_buffer_inplace(
      text.data(), text.size(), pugi::parse_default | pugi::parse_doctype, pugi::encoding_utf8);
  if (parsed.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!parsed) {
    throw read_error(source(), line_at(parsed.offset),
                     "the XML is broken: " + lower_case(parsed.description()));
  }
  check_top_level();
  check_nesting();
}

std::uint64_t xml_file::line(pugi::xml_node node) const { return line_at(node.offset_debug()); }

std::uint64_t xml_file::line_at(std::ptrdiff_t offset) const {
  const auto after = std::partition_point(line_ends_.begin(), line_ends_.end(),
                                          [&](std::int64_t end) { return end < offset; });
  return static_cast<std::uint64_t>(after - line_ends_.begin()) + 1;
}

void xml_file::check_top_level() const {
  for (const pugi::xml_node node : document_.children()) {
    if (node.type() == pugi::node_doctype &&
        std::string_view(node.value()).find("<!ENTITY") != std::string_view::npos) {
      throw fault(node, "the XML declares an entity, and entities are not expanded");
    }
    if (node.type() == pugi::node_element && node != root()) {
      throw fault(node, "the XML is broken: it has a second root element");
    }
  }
}

void xml_file::check_nesting() const {
  std::size_t depth = 1;
  for (pugi::xml_node node = root(); depth != 0;) {
    if (depth > max_nesting) throw fault(node, too_deep().what());
    if (!node.first_child().empty()) {
      node = node.first_child();
      ++depth;
      continue;
    }
    for (; depth != 0 && node.next_sibling().empty(); --depth) node = node.parent();
    node = node.next_sibling();
  }
}

std::string_view local_name(pugi::xml_node element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1);
}

}  // namespace meancycle::io::detail

#endif
