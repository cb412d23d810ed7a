/// Numbers vertex names in the order of their first use.
///
/// A large table misses the cache on every name, so names are looked up in batches whose misses
/// overlap, and a short name lies in its slot, where one miss finds it.
#pragma once

#include <array>
#include <bit>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/inlining.hpp"
#include "meancycle/core/edge.hpp"
#include "meancycle/io/detail/labels.hpp"
#include "meancycle/io/detail/text.hpp"

namespace meancycle::io::detail {

inline std::uint64_t mix(std::uint64_t x) {
  x = (x ^ (x >> 32U)) * 0x9E3779B97F4A7C15;
  x = (x ^ (x >> 29U)) * 0xBF58476D1CE4E5B9;
  return x ^ (x >> 32U);
}

/// No file can be made to collide under a seed that it cannot know. No result depends on it.
inline std::uint64_t unknowable_seed() {
  return mix(
      static_cast<std::uint64_t>(std::chrono::steady_clock::now().time_since_epoch().count()));
}

template <class Word>
std::uint64_t load(const char* bytes) {
  Word word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

/// Tells apart all texts of one length below 8, with loads that overlap and no loop.
inline std::uint64_t pack_short(std::string_view text) {
  const char* const bytes = text.data();
  const std::size_t size = text.size();
  if (size >= 4) return load<std::uint32_t>(bytes) << 32U | load<std::uint32_t>(bytes + size - 4);
  if (size == 0) return 0;
  return load<std::uint8_t>(bytes) << 16U | load<std::uint8_t>(bytes + size / 2) << 8U |
         load<std::uint8_t>(bytes + size - 1);
}

inline std::uint64_t hash_of(std::string_view text, std::uint64_t seed) {
  std::uint64_t hash = mix(seed + text.size());
  for (; text.size() >= 8; text.remove_prefix(8))
    hash = mix(hash ^ load<std::uint64_t>(text.data()));
  return mix(hash ^ pack_short(text));
}

class name_table {
 public:
  static constexpr std::size_t batch_size = 512;

  /// Numbers up to `batch_size` names that are not empty. The result lasts until the next call.
  const vertex_id* number_all(std::span<const std::string_view> names) {
    make_room(names.size());
    constexpr std::size_t ahead = 32;
    for (std::size_t k = 0; k < names.size() + ahead; ++k) {
      if (k < names.size()) {
        keys_[k] = key_of(names[k]);
        homes_[k] = home_of(keys_[k]);
        meancycle::detail::prefetch(&slots_[homes_[k]]);
      }
      if (k >= ahead) numbers_[k - ahead] = find_or_add(k - ahead, names[k - ahead]);
    }
    return numbers_.data();
  }

  vertex_id number_of(std::string_view name) {
    make_room(1);
    keys_[0] = key_of(name);
    homes_[0] = home_of(keys_[0]);
    return find_or_add(0, name);
  }

  [[nodiscard]] bool contains(std::string_view name) const {
    const slot key = key_of(name);
    return !name.empty() && slots_[probe(key, home_of(key), name)].tail != 0;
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

  [[nodiscard]] slot key_of(std::string_view name) const {
    const std::size_t size = name.size();
    if (size > short_name) return {hash_of(name, seed_), long_mark};
    const auto length = static_cast<std::uint32_t>(size);
    if (size < 8) return {pack_short(name), length};
    const auto last_three = static_cast<std::uint32_t>(pack_short({name.data() + size - 3, 3}));
    return {load<std::uint64_t>(name.data()), last_three << 8U | length};
  }

  /// The hash's high bits, so that growing fills the new table from front to back.
  [[nodiscard]] std::size_t home_of(const slot& key) const {
    const std::uint64_t hash = mix((key.head ^ seed_) + key.tail * (seed_ | 1U));
    return static_cast<std::size_t>(hash >> (64 - std::countr_zero(slots_.size())));
  }

  /// The slot of a name, or the empty one where it would go.
  [[nodiscard]] MEANCYCLE_ALWAYS_INLINE std::size_t probe(const slot& key, std::size_t at,
                                                          std::string_view name) const {
    const auto is_other = [&](const slot& s) {
      return s.head != key.head || s.tail != key.tail ||
             (key.tail == long_mark && names_[s.vertex] != name);
    };
    while (slots_[at].tail != 0 && is_other(slots_[at])) at = (at + 1) & (slots_.size() - 1);
    return at;
  }

  MEANCYCLE_ALWAYS_INLINE vertex_id find_or_add(std::size_t index, std::string_view name) {
    const slot& key = keys_[index];
    slot& here = slots_[probe(key, homes_[index], name)];
    if (here.tail == 0) {
      if (names_.size() == max_graph_size) {
        throw line_fault("the vertices are past the limit of " + std::to_string(max_graph_size));
      }
      here = {key.head, key.tail, static_cast<vertex_id>(names_.size())};
      names_.push_back(name);
    }
    return here.vertex;
  }

  void make_room(std::size_t more) {
    while (3 * (names_.size() + more) > 2 * slots_.size()) grow();
  }

  void grow() {
    // Moving names costs more than the memory of a table that is still small.
    constexpr std::size_t small_table = std::size_t{1} << 20U;
    const std::size_t size = slots_.size() * (slots_.size() < small_table ? 4 : 2);
    for (const slot& old : std::exchange(slots_, slot_list(size))) {
      if (old.tail == 0) continue;
      std::size_t at = home_of(old);
      while (slots_[at].tail != 0) at = (at + 1) & (slots_.size() - 1);
      slots_[at] = old;
    }
  }

  std::uint64_t seed_ = unknowable_seed();
  slot_list slots_ = slot_list(64);
  string_list names_;
  std::array<slot, batch_size> keys_{};
  std::array<std::size_t, batch_size> homes_{};
  std::array<vertex_id, batch_size> numbers_{};
};

}  // namespace meancycle::io::detail
