/// Collects edges whose vertices have names. No string is kept until a name is not a number.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "meancycle/io/detail/edge_store.hpp"
#include "meancycle/io/detail/lookalikes.hpp"
#include "meancycle/io/detail/name_table.hpp"
#include "meancycle/io/detail/numbering.hpp"
#include "meancycle/io/detail/quick_lines.hpp"

namespace meancycle::io::detail {

/// The number that prints as this name, if 32 bits hold one.
inline std::optional<std::uint32_t> name_as_number(std::string_view name) {
  if (name.size() > 10 || !is_digits(name) || (name[0] == '0' && name.size() > 1)) return {};
  std::uint64_t value = 0;
  for (const char c : name) value = value * 10 + static_cast<std::uint64_t>(c - '0');
  if (value > std::numeric_limits<std::uint32_t>::max()) return {};
  return static_cast<std::uint32_t>(value);
}

using name_batch = std::array<std::string_view, name_table::batch_size>;

/// Moves, eight bytes at a time, no further than the first that is below `least`, is `end` or is
/// not ASCII. A loop over single bytes would be mispredicted at each name's end.
inline void skip_plain_bytes(const char*& at, signed char least, char end) {
  constexpr std::uint64_t each_byte = 0x0101010101010101;
  for (; std::endian::native == std::endian::little; at += 8) {
    const std::uint64_t word = load<std::uint64_t>(at);
    const std::uint64_t below = word - each_byte * static_cast<std::uint8_t>(least);
    const std::uint64_t equal = (word ^ each_byte * static_cast<std::uint8_t>(end)) - each_byte;
    if (const std::uint64_t stops = (word | below | equal) & each_byte * 0x80; stops != 0) {
      at += std::countr_zero(stops) / 8;
      return;
    }
  }
}

/// The fast path's way to read names: in ASCII, and in quotes only if they hold no quote.
struct named_endpoints {
  name_table& table;
  name_batch& names;
  bool blanks_delimit;

  template <class Edge>
  bool scan(const char*& at, const line_shape& shape, Edge& /*out*/, std::size_t index) {
    static_assert(2 * quick_batch_size <= name_table::batch_size);
    return *at != '#' && *at != '%' && *at != '/' && scan_name(at, shape, names[2 * index]) &&
           scan_name(at, shape, names[2 * index + 1]);
  }

  template <class Edge>
  void finish(std::span<Edge> edges) {
    const vertex_id* next = table.number_all({names.data(), 2 * edges.size()});
    for (Edge& e : edges) {
      e.from = *next++;
      e.to = *next++;
    }
  }

  MEANCYCLE_ALWAYS_INLINE bool scan_name(const char*& at, const line_shape& shape,
                                         std::string_view& name) const {
    const bool quoted = *at == '"';
    const char end = quoted ? '"' : shape.separator;
    const signed char least = blanks_delimit && !quoted ? '!' : ' ';
    const char* const start = at += quoted ? 1 : 0;
    skip_plain_bytes(at, least, end);
    while (static_cast<signed char>(*at) >= least && *at != end) ++at;
    name = {start, static_cast<std::size_t>(at - start)};
    if (name.empty() || (quoted ? *at++ != '"' : name.back() == ' ')) return false;
    return scan_separator(at, shape);
  }
};

class named_edges {
 public:
  named_edges(const line_reader& input, const read_options& options) : edges_(input, options) {}

  edge_store& store() { return edges_; }

  /// Whether endpoints are stored as the file's own numbers.
  [[nodiscard]] bool is_numbered() const { return numbered_; }

  void add(std::string_view from, std::string_view to, const number& weight,
           const std::optional<number>& time, std::uint64_t line, const rate_terms& terms = {}) {
    if (numbered_) {
      const auto u = name_as_number(from);
      const auto v = name_as_number(to);
      if (u && v) {
        edges_.add(*u, *v, weight, time, line, terms);
        return;
      }
      edges_.each_endpoint([&](vertex_id& end) { end = table_.number_of(std::to_string(end)); });
      numbered_ = false;
    }
    if (!edges_.add(0, 0, weight, time, line, terms)) return;
    enqueue(from, line);
    enqueue(to, line);
    if (queued_.size() == name_table::batch_size) resolve();
  }

  /// Takes the lines in memory by the fast path, for as long as they have this shape.
  void read_usual_lines(line_reader& input, const line_shape& shape, char delimiter) {
    if (numbered_) return quick_.read(input, shape, edges_);
    // Each try ends a batch, so where it keeps failing it is made less and less often.
    if (++rows_since_try_ <= failed_tries_) return;
    resolve();
    const std::size_t before = edges_.size();
    quick_.read(input, shape, edges_, named_endpoints{table_, batch_, delimiter == ' '});
    failed_tries_ = edges_.size() == before ? failed_tries_ + 1 : 0;
    rows_since_try_ = 0;
  }

  /// Numbers the vertices that the edges touch from 0.
  void number_vertices(graph_file& file) {
    if (numbered_) {
      number_touched_vertices(edges_, 0, file);
      return;
    }
    resolve();
    if (legacy_line_ != 0) add_note(file, legacy_line_, "not UTF-8, so read as Windows-1252");
    name_vertices(table_.take_names(), edges_, file);
  }

  /// The same, where line `counts_line` promises so many vertices and edges.
  void number_promised_vertices(std::uint64_t vertices, std::uint64_t edges,
                                std::uint64_t counts_line, graph_file& file) {
    check_promise(edges, edges_.listed(), "edges", counts_line);
    const auto refuse_from = [&](std::uint64_t end) {
      throw line_fault("this edge has a vertex past the " + std::to_string(vertices) +
                           " that line " + std::to_string(counts_line) + " promises",
                       edges_.first_line_with([&](vertex_id v) { return v >= end; }));
    };
    if (numbered_ && edges_.size() != 0) {
      // The numbers run from 0 if 0 is there, and otherwise perhaps from 1.
      const auto range = endpoint_range(edges_);
      const std::uint32_t first = range.first == 0 ? 0 : 1;
      if (range.second - first >= vertices) refuse_from(vertices + first);
      if (first == 0 || range.second == vertices) {
        if (first == 1) edges_.each_endpoint([](vertex_id& v) { --v; });
        number_declared_vertices(edges_, vertices, first, file);
        return;
      }
    }
    number_vertices(file);
    if (file.vertex_count > vertices) refuse_from(vertices);
  }

 private:
  void enqueue(std::string_view name, std::uint64_t line) {
    if (is_ascii(name)) return queued_.push_back(name);
    const std::string utf8 = to_utf8(name);
    if (legacy_line_ == 0 && utf8 != name) legacy_line_ = line;
    queued_.push_back(utf8);
  }

  void resolve() {
    for (std::size_t k = 0; k < queued_.size(); ++k) batch_[k] = queued_[k];
    const vertex_id* next = table_.number_all({batch_.data(), queued_.size()});
    edges_.each_endpoint([&](vertex_id& v) { v = *next++; }, edges_.size() - queued_.size() / 2);
    queued_.clear();
  }

  edge_store edges_;
  quick_reader quick_;
  name_table table_;
  string_list queued_;  // The names of the last edges, which wait for their numbers.
  name_batch batch_;
  std::size_t failed_tries_ = 0;
  std::size_t rows_since_try_ = 0;
  std::uint64_t legacy_line_ = 0;  // The first with a name that is not UTF-8.
  bool numbered_ = true;
};

}  // namespace meancycle::io::detail
