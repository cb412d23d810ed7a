/// Writes edges as DIMACS or CSV, in a form that `read_graph` reads back unchanged.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <array>
#include <charconv>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <ostream>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "meancycle/core/edge.hpp"
#include "meancycle/core/errors.hpp"
#include "meancycle/io/text.hpp"

namespace meancycle::io {

/// `edge<W>` or `timed_edge<W>` of a built-in number.
template <class E>
concept writable_edge = std::is_arithmetic_v<decltype(E::weight)> &&
    (std::same_as<E, edge<decltype(E::weight)>> ||
     std::same_as<E, timed_edge<decltype(E::weight)>>);

namespace detail {

/// Appends the shortest text that reads back as this number.
template <class Number>
void append_number(std::string& out, Number value) {
  std::array<char, 48> text{};
  out.append(text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr);
}

template <class Edge>
void write_lines(std::ostream& out, std::string text, const std::vector<Edge>& edges,
                 std::string_view prefix, char separator, std::uint64_t first_vertex) {
  constexpr std::size_t block_bytes = std::size_t{1} << 16;
  const auto flush = [&] {
    out.write(text.data(), static_cast<std::streamsize>(text.size())).flush();
    if (!out) throw error("the graph cannot be written");
    text.clear();
  };
  for (const Edge& e : edges) {
    append_number(text += prefix, e.from + first_vertex);
    append_number(text += separator, e.to + first_vertex);
    append_number(text += separator, e.weight);
    if constexpr (requires { e.time; }) append_number(text += separator, e.time);
    text += '\n';
    if (text.size() >= block_bytes) flush();
  }
  flush();
}

}  // namespace detail

/// Writes DIMACS, whose vertices count from 1. Throws `error` if the stream fails.
template <writable_edge Edge>
void write_dimacs(std::ostream& out, std::size_t vertex_count, const std::vector<Edge>& edges,
                  std::string_view comment = {}) {
  for (std::size_t k = 0; k < edges.size(); ++k) {
    if (edges[k].from >= vertex_count || edges[k].to >= vertex_count) {
      throw invalid_edge(k, "an endpoint is out of range");
    }
  }
  std::string header = comment.empty() ? "" : "c " + terminal_text(comment) + '\n';
  header += "p sp " + std::to_string(vertex_count) + ' ' + std::to_string(edges.size()) + '\n';
  detail::write_lines(out, header, edges, "a ", ' ', 1);
}

/// Writes CSV with the header from,to,weight[,time]. Vertices count from 0. Throws `error` if the
/// stream fails.
template <writable_edge Edge>
void write_csv(std::ostream& out, const std::vector<Edge>& edges) {
  constexpr bool timed = requires { &Edge::time; };
  detail::write_lines(out, timed ? "from,to,weight,time\n" : "from,to,weight\n", edges, "", ',', 0);
}

}  // namespace meancycle::io

#include "meancycle/core/detail/restore_macros.inc"
