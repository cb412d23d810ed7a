/// Warns of two names that a person would take for one.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/io/detail/edge_store.hpp"
#include "meancycle/io/detail/name_table.hpp"

namespace meancycle::io::detail {

inline bool is_invisible(char32_t code) {
  return code <= ' ' || code == 0xA0 || code == 0xAD || (code >= 0x2000 && code <= 0x200F) ||
         code == 0x202F || code == 0x205F || code == 0x2060 || code == 0x3000 || code == 0xFEFF;
}

/// For the Latin, Greek and Cyrillic letters.
inline char32_t without_case(char32_t code) {
  const auto within = [&](char32_t first, char32_t last) { return code >= first && code <= last; };
  if (within('A', 'Z') || (within(0xC0, 0xDE) && code != 0xD7) || within(0x391, 0x3AB) ||
      within(0x410, 0x42F)) {
    return code + 0x20;
  }
  if (within(0x400, 0x40F)) return code + 0x50;
  if (within(0x100, 0x137) || within(0x14A, 0x177)) return code | 1U;
  return within(0x139, 0x148) || within(0x179, 0x17E) ? code + (code & 1U) : code;
}

/// Writes a small letter of Latin-1 as macOS does, with its accent apart.
inline void append_decomposed(std::string& out, char32_t code) {
  constexpr std::string_view letters = "aaaaaa ceeeeiiii nooooo  uuuuy y";
  constexpr std::string_view accents = "01238: W01280128 301238  01281 8";  // '0' is U+0300.
  const std::size_t at = code - 0xE0;
  if (at >= letters.size() || letters[at] == ' ') return append_utf8(out, code);
  append_utf8(out += letters[at], 0x300 + static_cast<char32_t>(accents[at] - '0'));
}

/// With no capital and no blank.
inline bool is_small_ascii(std::string_view text) {
  return std::all_of(text.begin(), text.end(),
                     [](char c) { return static_cast<signed char>(c) > ' ' && to_lower(c) == c; });
}

/// A name without its case, blanks and final full stop. pandas writes 2 as 2.0 in a column that
/// once had a gap.
inline std::string_view outline_of(std::string_view name, std::string& room) {
  if (name.ends_with(".0") && is_digits(name.substr(0, name.size() - 2))) name.remove_suffix(2);
  if (name.size() > 1 && name.ends_with('.')) name.remove_suffix(1);
  if (is_small_ascii(name)) return name;
  room.clear();
  while (!name.empty()) {
    char32_t code = take_character(name);
    if (code > 0xFF00 && code < 0xFF5F) code -= 0xFEE0;  // Full-width ASCII.
    if (!is_invisible(code)) append_decomposed(room, without_case(code));
  }
  return room;
}

/// The first two names with one outline.
inline std::optional<std::pair<vertex_id, vertex_id>> find_lookalikes(const string_list& names) {
  std::string room;
  std::string other_room;
  bool may_differ = !is_small_ascii(names.joined());
  if (!may_differ && names.joined().find('.') != std::string_view::npos) {
    for (std::size_t v = 0; v < names.size() && !may_differ; ++v) {
      may_differ = outline_of(names[v], room).size() != names[v].size();
    }
  }
  if (!may_differ) return std::nullopt;

  // A slot has the high half of an outline's hash, above the vertex plus one.
  meancycle::detail::buffer<std::uint64_t> table(
      std::bit_ceil(names.size() + names.size() / 2 + 1));
  std::fill(table.begin(), table.end(), 0);
  const std::size_t mask = table.size() - 1;
  const std::uint64_t seed = unknowable_seed();
  std::array<std::uint64_t, 64> hashes{};
  for (std::size_t start = 0; start < names.size(); start += hashes.size()) {
    const std::size_t end = std::min(start + hashes.size(), names.size());
    for (std::size_t v = start; v < end; ++v) {
      hashes[v - start] = hash_of(outline_of(names[v], room), seed);
      meancycle::detail::prefetch(&table[static_cast<std::size_t>(hashes[v - start] & mask)]);
    }
    for (std::size_t v = start; v < end; ++v) {
      const std::uint64_t hash = hashes[v - start];
      auto at = static_cast<std::size_t>(hash & mask);
      for (; table[at] != 0; at = (at + 1) & mask) {
        const vertex_id other = static_cast<vertex_id>(table[at]) - 1;
        if ((table[at] ^ hash) >> 32U == 0 &&
            outline_of(names[v], room) == outline_of(names[other], other_room)) {
          return std::pair(other, static_cast<vertex_id>(v));
        }
      }
      table[at] = hash >> 32U << 32U | (v + 1);
    }
  }
  return std::nullopt;
}

inline bool is_ditto_mark(std::string_view name) {
  return (!is_letter(name[0]) && !is_digit(name[0])) &&
         is_one_of(name, {"\"", "''", "-\"-", "\xE3\x80\x83", "\xE2\x80\x9C", "\xE2\x80\x9D",
                          "\xE2\x80\x9E"});
}

/// Makes these the file's vertices.
inline void name_vertices(string_list names, edge_store& edges, graph_file& file) {
  if (const auto pair = find_lookalikes(names)) {
    const std::string_view first = names[pair->first];
    const std::string_view second = names[pair->second];
    const bool are_numbers = is_number(first) && is_number(second);
    add_note(file, edges.first_line_with([&](vertex_id v) { return v == pair->second; }),
             excerpt(first) + " and " + excerpt(second) + " are two vertices, " +
                 (are_numbers ? "since names are text"
                              : "though they differ only in case, blanks, no-break spaces, a full "
                                "stop or encoding"));
  }
  for (vertex_id v = 0; v < names.size(); ++v) {
    if (names[v].size() > 3 || !is_ditto_mark(names[v])) continue;
    add_note(file, edges.first_line_with([&](vertex_id end) { return end == v; }),
             excerpt(names[v]) +
                 " is read as a vertex: if this quote is a ditto mark, write the name out");
  }
  file.vertex_count = names.size();
  file.names = vertex_names(std::move(names));
}

}  // namespace meancycle::io::detail
