/// NumPy arrays, read in place or made from vectors.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

namespace nb = nanobind;

namespace bindings {

template <class T>
using column = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

/// The array takes over the vector's memory.
template <class T>
nb::object to_array(std::vector<T> items) {
  auto kept = std::make_unique<std::vector<T>>(std::move(items));
  const nb::capsule owner(kept.get(),
                          [](void* held) noexcept { delete static_cast<std::vector<T>*>(held); });
  std::vector<T>& held = *kept.release();
  return nb::cast(nb::ndarray<nb::numpy, T, nb::ndim<1>>(held.data(), {held.size()}, owner));
}

template <class T>
std::vector<T> to_vector(const column<T>& array) {
  return {array.data(), array.data() + array.size()};
}

/// The arrays of the edges' sources, targets, weights and times, of which the last may be None.
template <class Edge>
nb::tuple columns_of(const std::vector<Edge>& edges) {
  std::vector<std::int32_t> sources;
  std::vector<std::int32_t> targets;
  std::vector<decltype(Edge::weight)> weights;
  std::vector<decltype(Edge::weight)> times;
  constexpr bool timed = requires(Edge each) { each.time; };
  for (const Edge& each : edges) {
    sources.push_back(static_cast<std::int32_t>(each.from));
    targets.push_back(static_cast<std::int32_t>(each.to));
    weights.push_back(each.weight);
    if constexpr (timed) times.push_back(each.time);
  }
  return nb::make_tuple(to_array(std::move(sources)), to_array(std::move(targets)),
                        to_array(std::move(weights)),
                        timed ? to_array(std::move(times)) : nb::none());
}

}  // namespace bindings
