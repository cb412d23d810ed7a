/// Reads networkx's node-link JSON, with nlohmann/json. Its events keep numbers as they are
/// written.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <istream>
#include <map>
#include <optional>
#include <streambuf>
#include <string>
#include <utility>
#include <vector>

#include "formats/documents.hpp"
#include "meancycle/io/detail/document_formats.hpp"
#include "meancycle/io/detail/named_edges.hpp"

#ifdef MEANCYCLE_HAVE_JSON
#include <nlohmann/json.hpp>
#endif

namespace meancycle::io::detail {

#ifdef MEANCYCLE_HAVE_JSON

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
  /// Those of the objects in it, as in rustworkx's `"data": {"weight": "3"}`.
  std::vector<std::pair<std::string, std::string>> inner_fields;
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
    if (depth_ > item_depth) value(name);
    if (in_list_ && depth_ == item_depth + 1) {
      const std::string& outer = item_.fields.back().first;
      const bool is_wrapper =
          is_one_of(outer, {"data", "attrs", "attributes", "properties", "metadata"});
      const bool is_read = !is_one_of(outer, {"source", "target", "from", "to", "id"});
      if (is_read) item_.inner_fields.emplace_back(is_wrapper ? name : outer + '.' + name, "");
      awaits_inner_value_ = is_read;
    }
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& fault) override {
    const std::string_view message = fault.what();
    const std::size_t dash = message.find(" - ");
    std::string_view cause = dash == std::string_view::npos
                                 ? "a number is outside the range of a double"
                                 : message.substr(dash + 3);
    cause = cause.substr(0, cause.find("; last read"));
    throw refusal("the JSON is broken: " + terminal_text(cause));
  }

 private:
  static constexpr std::size_t item_depth = 3;

  line_fault refusal(const std::string& cause) { return line_fault(cause, buffer_.line()); }

  void expect_object() {
    throw refusal("each item of " + excerpt(top_key_) + " must be an object");
  }

  bool value(const std::string& text) {
    if (std::exchange(awaits_inner_value_, false) && text != "null")
      item_.inner_fields.back().second = text;
    if (depth_ == 1 && top_key_ == "directed") {
      if (!is_one_of(text, {"true", "false", "1", "0"}))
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
    if (depth_ == max_nesting) throw too_deep(buffer_.line());
    if (depth_ == 1 && bracket == '[' &&
        std::find(names_.begin(), names_.end(), top_key_) != names_.end()) {
      if (found_list)
        throw refusal("a second list, " + excerpt(top_key_) + ": keep one in the file");
      in_list_ = found_list = true;
    } else if (in_list_ && depth_ + 1 == item_depth) {
      if (bracket != '{') expect_object();
      item_.fields.clear();
      item_.inner_fields.clear();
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
  bool awaits_inner_value_ = false;
  json_item item_;
};

/// Python writes NaN and Infinity, which JSON lacks. As strings they are harmless where they are
/// not used, and are read as any other text where they are.
std::string with_quoted_constants(std::string text) {
  if (text.find("NaN") == std::string::npos && text.find("Infinity") == std::string::npos)
    return text;
  std::string out;
  const char* copied = text.data();
  std::string_view rest = text;
  for (std::string_view token; !(token = take_dot_token(rest)).empty();) {
    if (!is_one_of(token, {"NaN", "Infinity", "-Infinity"})) continue;
    out.append(copied, token.data()).append(1, '"').append(token).append(1, '"');
    copied = token.data() + token.size();
  }
  return out.append(copied, static_cast<std::size_t>(text.data() + text.size() - copied));
}

/// Finds the vertex that a link's end means. To Python and JavaScript, 1 and 1.0 are one id.
class node_index {
 public:
  explicit node_index(attributed_vertices& vertices) : vertices_(&vertices) {}

  void add(const json_item& node) {
    const std::string* const id = node.find({"id", "name", "key"});
    const std::string name = id != nullptr ? *id : std::to_string(listed_);
    const vertex_id vertex = vertices_->find(name, node.line);
    if (vertex != listed_++)
      throw line_fault("the node " + excerpt(name) + " comes twice", node.line);
    has_numeric_id_ = has_numeric_id_ || is_number(name);
    if (const auto whole = respelled(name)) spellings_.emplace(*whole, name);
    for (const auto* fields : {&node.inner_fields, &node.fields}) {
      for (const auto& [key, value] : *fields) vertices_->set(vertex, key, value);
    }
  }

  vertex_id end(const std::string* name, const char* what, std::uint64_t line) {
    if (name == nullptr) throw line_fault(std::string("the ") + what + " is missing", line);
    const std::optional<std::string> whole = respelled(*name);
    const std::string& plain = whole ? *whole : *name;
    // D3 and networkx 1 give a node's place in the list.
    const auto place = has_numeric_id_ ? std::nullopt : name_as_number(plain);
    const bool is_place = place && *place < listed_;
    if (by_place_.value_or(is_place) != is_place && (is_place || vertices_->has(*name))) {
      throw line_fault(
          "some links give a node's id, and some a number, which may be its place in "
          "the list: give each by its id",
          line);
    }
    by_place_ = is_place;
    if (is_place) return *place;
    const bool may_differ =
        listed_ != 0 && (whole || !spellings_.empty()) && !vertices_->has(*name);
    const auto other = may_differ ? spellings_.find(plain) : spellings_.end();
    const std::string& id = other != spellings_.end() ? other->second : may_differ ? plain : *name;
    const vertex_id vertex = vertices_->find(id, line);
    if (listed_ != 0 && vertex >= listed_) {
      throw line_fault(
          std::string("the ") + what + ' ' + excerpt(*name) + " is not among the nodes", line);
    }
    return vertex;
  }

 private:
  /// "1" for "1.0" or "1e0", and nothing for a name that is no whole number in such a form.
  static std::optional<std::string> respelled(const std::string& name) {
    number value;
    if (name.find_first_of(".eE") == std::string::npos ||
        parse_decimal(name, value) != number_fault::none) {
      return std::nullopt;
    }
    const auto whole = scaled(value, 0);
    return whole ? std::optional(std::to_string(*whole)) : std::nullopt;
  }

  attributed_vertices* vertices_;
  std::size_t listed_ = 0;
  std::map<std::string, std::string> spellings_;  // Of the ids that `respelled` changes.
  std::optional<bool> by_place_;
  bool has_numeric_id_ = false;
};

}  // namespace

void read_node_link(std::string text, attributed_edges& edges, graph_file& file) {
  text = with_quoted_constants(std::move(text));
  // The nodes and "directed" may come after the links, so there are two passes.
  node_index index(edges.vertices());
  const item_walker nodes(text, {"nodes"}, [&](const json_item& node) { index.add(node); });
  const item_walker links(text, {"links", "edges"}, [&](const json_item& link) {
    const std::string* const source = link.find({"source", "from"});
    const std::string* const target = link.find({"target", "to"});
    const vertex_id from = index.end(source, "source", link.line);
    const vertex_id to = index.end(target, "target", link.line);
    edges.add(from, to, nodes.directed.value_or(true) ? direction::forward : direction::both,
              link.line);
    for (const auto* fields : {&link.inner_fields, &link.fields}) {
      for (const auto& [name, value] : *fields) {
        if (&value != source && &value != target) edges.set(name, value);
      }
    }
  });
  if (!links.found_list) {
    throw line_fault(
        "this JSON has no list 'links' or 'edges': write it with networkx's node_link_data", 1);
  }
  if (!nodes.directed)
    add_note(file, 0, "edges are read as going one way: if they go both, add \"directed\": false");
}

#else

void read_node_link(std::string /*text*/, attributed_edges& /*edges*/, graph_file& /*file*/) {
  throw line_fault(missing_library("JSON", "nlohmann/json", "nlohmann-json3-dev"), 1);
}

#endif

}  // namespace meancycle::io::detail
