/// An XML document, parsed by pugixml, that knows its nodes' lines.
///
/// Nothing outside the text is opened. A document that declares entities, or nests deeper than
/// `max_nesting`, is refused.
#pragma once

#ifdef MEANCYCLE_HAVE_PUGIXML

#include <cstdint>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "formats/input_bytes.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io::detail {

class xml_file {
 public:
  /// Throws `read_error`.
  explicit xml_file(input_text input);
  xml_file(const xml_file&) = delete;
  xml_file& operator=(const xml_file&) = delete;

  [[nodiscard]] pugi::xml_node root() const { return document_.document_element(); }
  [[nodiscard]] const std::string& source() const { return input_.source; }

  /// The line that a node starts on, from 1. O(log lines).
  [[nodiscard]] std::uint64_t line(pugi::xml_node node) const;

  /// `FILE:LINE: cause`, to throw.
  [[nodiscard]] read_error fault(pugi::xml_node node, const std::string& cause) const {
    return {source(), line(node), cause};
  }

 private:
  [[nodiscard]] std::uint64_t line_at(std::ptrdiff_t offset) const;
  void check_top_level() const;
  void check_nesting() const;

  input_text input_;  // The document's strings lie in it.
  std::vector<std::uint32_t> line_ends_;
  pugi::xml_document document_;
};

/// An element's name without its namespace's prefix.
std::string_view local_name(pugi::xml_node element);

}  // namespace meancycle::io::detail

#endif
