#include <string>
#include <utility>

#include "formats/documents.hpp"
#include "meancycle/io/detail/read_any.hpp"
#include "meancycle/io/formats.hpp"

namespace meancycle::io::detail {

void read_document(line_reader& input, const read_options& options, graph_file& file) {
  const auto skipped = static_cast<std::size_t>(input.line());
  std::string text = input.take_rest();
  text.insert(0, skipped, '\n');  // So that lines keep their numbers.
  if (!is_ascii(text)) {
    const std::size_t bytes = text.size();
    text = to_utf8(text);
    if (text.size() != bytes) add_note(file, 0, "not UTF-8, so read as Windows-1252");
  }
  if (const std::size_t at = text.find('\0'); at != std::string::npos) {
    throw line_fault("there is a zero byte in the text", count_lines({text.data(), at}) + 1);
  }
  attributed_edges edges(input, options);
  if (file.format == file_format::dot) {
    read_dot(std::exchange(text, {}), edges, file);
  } else if (file.format == file_format::graphml) {
    read_graphml({file.source, std::exchange(text, {})}, edges);
  } else {
    read_node_link(std::exchange(text, {}), edges, file);
  }
  edges.finish(file);
}

}  // namespace meancycle::io::detail

namespace meancycle::io {

graph_file read_file(const std::filesystem::path& path, const read_options& options) {
  const detail::input_bytes input = detail::open_input(path);
  return detail::read_any(input.read, input.size, input.source, options, detail::read_document);
}

graph_file read_file(std::istream& in, const read_options& options, const std::string& source) {
  const detail::input_bytes input = detail::open_input(in, source);
  return detail::read_any(input.read, input.size, input.source, options, detail::read_document);
}

}  // namespace meancycle::io
