/// Numbers vertex names in the order of their first use.
///
/// A large table misses the cache on every name, so names are looked up in batches whose misses
/// overlap, and a short name lies in its slot, where one miss finds it.
#pragma once

#include <bit>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/edge.hpp"
#include "meancycle/io/detail/labels.hpp"
#include "meancycle/io/detail/text.hpp"

namespace meancycle::io::detail {

class name_table {
 public:
  static constexpr std::size_t batch_size = 64;

  /// Queues a name that is not empty.
  void request(std::string_view name) {
    queued_.push_back(name);
    keys_.push_back(key_of(name));
  }

  [[nodiscard]] std::size_t queued() const { return keys_.size(); }

  /// The numbers of the queued names, valid until the next call.
  const std::vector<vertex_id>& resolve() {
    if (3 * (names_.size() + keys_.size()) > 2 * slots_.size()) grow();
    numbers_.clear();
    for (const slot& key : keys_) meancycle::detail::prefetch(&slots_[home_of(key)]);
    for (std::size_t k = 0; k < keys_.size(); ++k)
      numbers_.push_back(find_or_add(keys_[k], queued_[k]));
    keys_.clear();
    queued_.clear();
    return numbers_;
  }

  [[nodiscard]] bool contains(std::string_view name) const {
    return slots_[find(key_of(name), name)].tail != 0;
  }

  [[nodiscard]] const string_list& names() const { return names_; }
  string_list take_names() { return std::move(names_); }

 private:
  static constexpr std::size_t short_name = 11;
  static constexpr std::uint32_t long_mark = 0xFF;

  /// A short name's bytes and length, or a long name's hash. `tail` is 0 in an empty slot.
  struct slot {
    std::uint64_t head = 0;
    std::uint32_t tail = 0;
    vertex_id vertex = 0;
  };

  using slot_list = meancycle::detail::buffer<slot>;

  static std::uint64_t mix(std::uint64_t x) {
    x = (x ^ (x >> 32U)) * 0x9E3779B97F4A7C15;
    x = (x ^ (x >> 29U)) * 0xBF58476D1CE4E5B9;
    return x ^ (x >> 32U);
  }

  static std::uint64_t pack(std::string_view bytes) {
    std::uint64_t word = 0;
    for (const char c : bytes) word = word << 8U | static_cast<unsigned char>(c);
    return word;
  }

  [[nodiscard]] slot key_of(std::string_view name) const {
    if (name.size() <= short_name) {
      const std::uint64_t tail = name.size() > 8 ? pack(name.substr(8)) : 0;
      return {pack(name.substr(0, 8)), static_cast<std::uint32_t>(tail << 8U | name.size())};
    }
    std::uint64_t hash = mix(seed_ + name.size());
    for (; name.size() >= 8; name.remove_prefix(8)) {
      std::uint64_t word = 0;
      std::memcpy(&word, name.data(), sizeof word);
      hash = mix(hash ^ word);
    }
    return {mix(hash ^ pack(name)), long_mark};
  }

  /// The hash's high bits, so that growing fills the new table from front to back.
  [[nodiscard]] std::size_t home_of(const slot& key) const {
    const std::uint64_t hash = mix((key.head ^ seed_) + key.tail * (seed_ | 1U));
    return static_cast<std::size_t>(hash >> (64 - std::countr_zero(slots_.size())));
  }

  /// The name's slot, or the empty one where it belongs.
  [[nodiscard]] std::size_t find(const slot& key, std::string_view name) const {
    for (std::size_t at = home_of(key);; at = (at + 1) & (slots_.size() - 1)) {
      const slot& here = slots_[at];
      if (here.tail == 0 || (here.head == key.head && here.tail == key.tail &&
                             (key.tail != long_mark || names_[here.vertex] == name))) {
        return at;
      }
    }
  }

  vertex_id find_or_add(const slot& key, std::string_view name) {
    slot& here = slots_[find(key, name)];
    if (here.tail == 0) {
      if (names_.size() == max_graph_size) {
        throw line_fault("the vertices are past the limit of " + std::to_string(max_graph_size));
      }
      here = {key.head, key.tail, static_cast<vertex_id>(names_.size())};
      names_.push_back(name);
    }
    return here.vertex;
  }

  void grow() {
    for (const slot& old : std::exchange(slots_, slot_list(2 * slots_.size()))) {
      if (old.tail == 0) continue;
      std::size_t at = home_of(old);
      while (slots_[at].tail != 0) at = (at + 1) & (slots_.size() - 1);
      slots_[at] = old;
    }
  }

  // No file can be made to collide under a seed that it cannot know. Numbers do not depend on it.
  std::uint64_t seed_ =
      mix(static_cast<std::uint64_t>(std::chrono::steady_clock::now().time_since_epoch().count()));
  slot_list slots_ = slot_list(4 * batch_size);
  string_list names_;
  string_list queued_;
  std::vector<slot> keys_;
  std::vector<vertex_id> numbers_;
};

}  // namespace meancycle::io::detail
