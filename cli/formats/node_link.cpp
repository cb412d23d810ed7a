/// Reads networkx's node-link JSON, with nlohmann/json. Its events keep numbers as they are
/// written.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <istream>
#include <nlohmann/json.hpp>
#include <optional>
#include <streambuf>
#include <string>
#include <utility>
#include <vector>

#include "formats/documents.hpp"
#include "meancycle/io/detail/named_edges.hpp"

namespace meancycle::cli {
namespace {

/// Lends a text to the parser, and knows the line that it has come to.
class counting_buffer : public std::streambuf {
 public:
  explicit counting_buffer(const std::string& text) : counted_(text.data()) {
    char* const start = const_cast<char*>(text.data());  // It is only read.
    setg(start, start, start + text.size());
  }

  /// That of the last character read.
  std::uint64_t line() {
    for (; counted_ + 1 < gptr(); ++counted_) line_ += *counted_ == '\n' ? 1 : 0;
    return line_;
  }

 private:
  const char* counted_;
  std::uint64_t line_ = 1;
};

/// One object of the list of nodes or of links. A list in it, such as a tuple's, is kept as text.
struct json_item {
  std::vector<std::pair<std::string, std::string>> fields;
  std::uint64_t line = 0;

  [[nodiscard]] const std::string* find(std::initializer_list<std::string_view> names) const {
    for (const std::string_view name : names) {
      for (const auto& field : fields) {
        if (field.first == name) return &field.second;
      }
    }
    return nullptr;
  }
};

/// Hands over the items of the top object's lists that have one of `names`.
class item_walker final : public nlohmann::json_sax<nlohmann::json> {
 public:
  std::optional<bool> directed;
  bool found_list = false;

  item_walker(const std::string& text, std::vector<std::string_view> names,
              std::function<void(const json_item&)> take)
      : buffer_(text), names_(std::move(names)), take_(std::move(take)) {
    std::istream stream(&buffer_);
    constexpr bool whole_text = true;
    constexpr bool allows_comments = true;
    nlohmann::json::sax_parse(stream, this, nlohmann::json::input_format_t::json, whole_text,
                              allows_comments);
  }

  bool null() override { return value(depth_ > item_depth ? "null" : ""); }
  bool boolean(bool truth) override { return value(truth ? "true" : "false"); }
  bool number_integer(std::int64_t whole) override { return value(std::to_string(whole)); }
  bool number_unsigned(std::uint64_t whole) override { return value(std::to_string(whole)); }
  bool number_float(double /*rounded*/, const std::string& text) override { return value(text); }
  bool string(std::string& text) override { return value(text); }
  bool binary(binary_t& /*bytes*/) override { return true; }
  bool start_object(std::size_t /*size*/) override { return open('{'); }
  bool start_array(std::size_t /*size*/) override { return open('['); }
  bool end_object() override { return close('}'); }
  bool end_array() override { return close(']'); }

  bool key(std::string& name) override {
    if (depth_ == 1) top_key_ = name;
    if (in_list_ && depth_ == item_depth) item_.fields.emplace_back(name, "");
    return depth_ <= item_depth || value(name);
  }

  bool parse_error(std::size_t /*position*/, const std::string& token,
                   const nlohmann::json::exception& fault) override {
    const std::string_view message = fault.what();
    const std::size_t dash = message.find(" - ");
    std::string_view cause = dash == std::string_view::npos
                                 ? "a number is outside the range of a double"
                                 : message.substr(dash + 3);
    cause = cause.substr(0, cause.find("; last read"));
    const bool is_pythons = token.ends_with('N') || token.ends_with('I');
    throw refusal("the JSON is broken: " + io::detail::terminal_text(cause) +
                  (is_pythons ? "; JSON has no NaN or Infinity" : ""));
  }

 private:
  static constexpr std::size_t item_depth = 3;

  io::detail::line_fault refusal(const std::string& cause) {
    return io::detail::line_fault(cause, buffer_.line());
  }

  void expect_object() {
    throw refusal("each item of " + io::detail::excerpt(top_key_) + " must be an object");
  }

  bool value(const std::string& text) {
    if (depth_ == 1 && top_key_ == "directed") {
      if (!io::detail::is_one_of(text, {"true", "false", "1", "0"}))
        throw refusal("'directed' is neither true nor false");
      directed = text == "true" || text == "1";
    }
    if (!in_list_) return true;
    if (depth_ < item_depth) expect_object();
    std::string& field = item_.fields.back().second;
    if (!field.empty() && field.back() != '[' && field.back() != '{') field += ", ";
    field += text;
    return true;
  }

  bool open(char bracket) {
    if (depth_ == io::detail::max_nesting) throw io::detail::too_deep(buffer_.line());
    if (depth_ == 1 && bracket == '[' &&
        std::find(names_.begin(), names_.end(), top_key_) != names_.end()) {
      if (found_list)
        throw refusal("a second list, " + io::detail::excerpt(top_key_) + ": keep one in the file");
      in_list_ = found_list = true;
    } else if (in_list_ && depth_ + 1 == item_depth) {
      if (bracket != '{') expect_object();
      item_.fields.clear();
      item_.line = buffer_.line();
    } else if (in_list_) {
      value({bracket});
    }
    ++depth_;
    return true;
  }

  bool close(char bracket) {
    if (in_list_ && depth_ > item_depth) item_.fields.back().second += bracket;
    if (in_list_ && depth_ == item_depth) take_(item_);
    if (--depth_ == 1) in_list_ = false;
    return true;
  }

  counting_buffer buffer_;
  std::vector<std::string_view> names_;
  std::function<void(const json_item&)> take_;
  std::size_t depth_ = 0;
  std::string top_key_;
  bool in_list_ = false;
  json_item item_;
};

}  // namespace

void read_node_link(const std::string& text, io::detail::attributed_edges& edges,
                    io::graph_file& file) {
  using namespace io::detail;
  // The nodes and "directed" may come after the links, so there are two passes.
  bool has_numbered_node = false;
  const item_walker nodes(text, {"nodes"}, [&](const json_item& node) {
    const std::size_t index = edges.vertex_count();
    const std::string* const id = node.find({"id", "name", "key"});
    const std::string name = id != nullptr ? *id : std::to_string(index);
    has_numbered_node = has_numbered_node || is_digits(name);
    if (edges.vertex(name, node.line) != index)
      throw line_fault("the node " + excerpt(name) + " comes twice", node.line);
  });
  const std::size_t node_count = edges.vertex_count();
  const auto endpoint = [&](const std::string* name, const char* what, std::uint64_t line) {
    if (name == nullptr) throw line_fault(std::string("the ") + what + " is missing", line);
    // D3 and networkx 1 give a node's place in the list.
    const auto index = has_numbered_node ? std::nullopt : name_as_number(*name);
    if (index && *index < node_count) return *index;
    const vertex_id vertex = edges.vertex(*name, line);
    if (node_count != 0 && vertex >= node_count) {
      throw line_fault(
          std::string("the ") + what + ' ' + excerpt(*name) + " is not among the nodes", line);
    }
    return vertex;
  };
  const item_walker links(text, {"links", "edges"}, [&](const json_item& link) {
    const std::string* const source = link.find({"source", "from"});
    const std::string* const target = link.find({"target", "to"});
    const vertex_id from = endpoint(source, "source", link.line);
    const vertex_id to = endpoint(target, "target", link.line);
    edges.add(from, to, nodes.directed.value_or(true) ? direction::forward : direction::both,
              link.line);
    for (const auto& [name, value] : link.fields) {
      if (&value != source && &value != target) edges.set(name, value);
    }
  });
  if (!links.found_list) {
    throw line_fault(
        "this JSON has no list 'links' or 'edges': write it with networkx's node_link_data", 1);
  }
  if (!nodes.directed)
    add_note(file, 0, "edges are read as going one way: if they go both, add \"directed\": false");
}

}  // namespace meancycle::cli
