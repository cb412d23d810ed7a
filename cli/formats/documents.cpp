#include "formats/documents.hpp"

#include <string>
#include <utility>

namespace meancycle::cli {

void read_document(io::detail::line_reader& input, const io::read_options& options,
                   io::graph_file& file) {
  const auto skipped = static_cast<std::size_t>(input.line());
  std::string text = input.take_rest();
  text.insert(0, skipped, '\n');  // So that lines keep their numbers.
  if (!io::detail::is_ascii(text)) {
    const std::size_t bytes = text.size();
    text = io::detail::to_utf8(text);
    if (text.size() != bytes) io::detail::add_note(file, 0, "not UTF-8, so read as Windows-1252");
  }
  if (const std::size_t at = text.find('\0'); at != std::string::npos) {
    throw io::detail::line_fault("there is a zero byte in the text",
                                 io::detail::count_lines({text.data(), at}) + 1);
  }
  io::detail::attributed_edges edges(input, options);
  if (file.format == io::file_format::dot) {
    read_dot(text, edges, file);
  } else if (file.format == io::file_format::graphml) {
    read_graphml({file.source, std::exchange(text, {})}, edges);
  } else {
    read_node_link(text, edges, file);
  }
  text.clear();
  text.shrink_to_fit();
  edges.finish(file);
}

}  // namespace meancycle::cli
