/// What the answers of find_negative_cycle, shortest_paths and schedule are made of.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/core/detail/formatting.hpp"
#include "meancycle/core/detail/numbers.hpp"
#include "meancycle/core/edge.hpp"
#include "meancycle/core/errors.hpp"
#include "meancycle/core/fraction.hpp"
#include "meancycle/core/weight.hpp"

namespace meancycle {

/// Whether the constraints that the edges stand for can all be met.
enum class feasibility {
  feasible,    ///< They can: there is no negative cycle, or the period works.
  infeasible,  ///< They cannot, and the answer holds a cycle that shows it.
  cancelled,   ///< Stopped by the caller before either was known.
};

constexpr std::string_view name_of(feasibility outcome) {
  constexpr std::array<std::string_view, 3> names{"feasible", "infeasible", "cancelled"};
  return names.at(static_cast<std::size_t>(outcome));
}

/// In a tree of paths, the edge and the parent of a vertex that has neither.
inline constexpr std::uint32_t no_parent = std::numeric_limits<std::uint32_t>::max();

/// A sum of weights: `double` for floating weights, otherwise exact.
template <edge_weight W>
using total_t = std::conditional_t<detail::floating<W>, double, detail::exact_t<W>>;

namespace detail {

template <>
inline constexpr bool formats_by_name<feasibility> = true;

inline void require_status(feasibility outcome, feasibility needed, const char* wanted) {
  if (outcome == needed) return;
  throw error(std::string("there is no ")
                  .append(wanted)
                  .append(": the status is ")
                  .append(name_of(outcome)));
}

/// At most one of the two arrays is in use. The narrow one needs no allocation for each vertex.
template <class T>
struct value_storage {
  static constexpr std::int64_t missing = std::numeric_limits<std::int64_t>::min();

  buffer<std::int64_t> numerators;
  std::int64_t denominator = 1;
  std::vector<std::optional<T>> listed;

  /// What the listed numbers are multiples of, unless that is 1. Reducing a long fraction costs
  /// more than finding it, so that waits until it is read.
  std::optional<T> unit{};

  void clear() {
    unit.reset();
    numerators.clear();
    listed.clear();
  }
};

struct values_access {
  template <class Values>
  static auto& storage(Values& values) {
    return values.data_;
  }
};

}  // namespace detail

/// A number for each vertex, or for some of them. `T` is a `total_t` or a `mean_t`.
template <std::regular T>
class vertex_values {
 public:
  vertex_values() = default;
  explicit vertex_values(std::vector<std::optional<T>> values) : data_{{}, 1, std::move(values)} {}

  /// The number of vertices, with a value or without.
  [[nodiscard]] std::size_t size() const { return data_.numerators.size() + data_.listed.size(); }
  [[nodiscard]] bool empty() const { return size() == 0; }

  [[nodiscard]] bool contains(std::size_t v) const {
    if (v >= size()) return false;
    return data_.listed.empty() ? data_.numerators[v] != data_.missing
                                : data_.listed[v].has_value();
  }

  /// Throws `error` unless contains(v).
  T operator[](std::size_t v) const {
    if (!contains(v)) throw error("vertex " + std::to_string(v) + " has no value");
    if (!data_.listed.empty())
      return data_.unit ? T(*data_.listed[v] * *data_.unit) : *data_.listed[v];
    if constexpr (std::is_same_v<T, fraction<>>) {
      if (data_.denominator != 1) return T(data_.numerators[v], data_.denominator);
    }
    return T(data_.numerators[v]);
  }

 private:
  friend detail::values_access;

  detail::value_storage<T> data_;
};

}  // namespace meancycle

#include "meancycle/core/detail/restore_macros.inc"
