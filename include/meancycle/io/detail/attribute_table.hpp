/// The named attributes of a document's edges, or of its vertices.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meancycle/io/detail/columns.hpp"
#include "meancycle/io/detail/labels.hpp"

namespace meancycle::io::detail {

struct attribute {
  std::string name;
  bool is_kept;  // If not, its values are only looked at.
  bool is_given = false;
  bool has_number = false;
  bool has_quantity = false;  // A value starts with a digit, as "3 ns" does.
  // These two count the table's texts from 1, and 0 is no value.
  std::size_t fallback = 0;
  std::vector<std::size_t> values{};
};

class attribute_table {
 public:
  explicit attribute_table(std::function<bool(std::string_view name)> is_kept)
      : is_kept_(std::move(is_kept)) {}

  void set(std::size_t item, std::string_view name, std::string_view value) {
    attribute& to = named(name);
    const std::size_t text = store(to, value);
    if (text == 0) return;
    if (item >= to.values.size()) to.values.resize(item + 1);
    to.values[item] = text;
  }

  void set_default(std::string_view name, std::string_view value) {
    attribute& to = named(name);
    to.fallback = store(to, value);
  }

  /// Empty if the item has none, or if there is no such attribute.
  [[nodiscard]] std::string_view value(const attribute* of, std::size_t item) const {
    if (of == nullptr) return {};
    const bool has_own = item < of->values.size() && of->values[item] != 0;
    const std::size_t text = has_own ? of->values[item] : of->fallback;
    return text == 0 ? std::string_view() : texts_[text - 1];
  }

  /// Those that have a value, in the order of their names.
  [[nodiscard]] std::vector<const attribute*> given() const {
    std::vector<const attribute*> all;
    for (const auto& entry : attributes_) {
      if (entry.second.is_given) all.push_back(&entry.second);
    }
    return all;
  }

 private:
  attribute& named(std::string_view name) {
    const auto found = attributes_.find(name);
    if (found != attributes_.end()) return found->second;
    return attributes_.emplace(name, attribute{to_utf8(name), is_kept_(name)}).first->second;
  }

  /// A default that many items repeat is kept once.
  std::size_t store(attribute& of, std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \t\n");
    if (first == std::string_view::npos) return 0;
    text = text.substr(first, text.find_last_not_of(" \t\n") + 1 - first);
    of.is_given = true;
    of.has_number = of.has_number || holds_number(text);
    of.has_quantity = of.has_quantity || is_digit(text[0]);
    if (!of.is_kept) return 0;
    if (!of.values.empty() && texts_[of.values.back() - 1] == text) return of.values.back();
    texts_.push_back(text);
    return texts_.size();
  }

  std::function<bool(std::string_view)> is_kept_;
  std::map<std::string, attribute, std::less<>> attributes_;
  string_list texts_;
};

}  // namespace meancycle::io::detail
