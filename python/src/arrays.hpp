/// NumPy arrays, read in place or made from vectors.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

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

}  // namespace bindings
