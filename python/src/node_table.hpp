/// Numbers hashable objects in the order in which they first come.
///
/// A dict from node to number misses the cache four times a look-up on a large graph. This table
/// misses it once for a small integer, or for the very object that was entered.
#pragma once

#include <nanobind/nanobind.h>

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "meancycle/core/edge.hpp"
#include "meancycle/core/errors.hpp"

namespace nb = nanobind;

namespace bindings {

class node_table {
 public:
  explicit node_table(std::size_t expected) { resize(expected); }

  [[nodiscard]] const nb::list& nodes() const { return nodes_; }

  /// Throws `nb::python_error` for an object that is not hashable.
  std::int32_t number_of(nb::handle node) { return number_of(node, nb::hash(node)); }

  /// Checks a guess, without hashing. It may be false for an object that is only equal to the node.
  [[nodiscard]] bool is_number_of(nb::handle node, std::int32_t number) const {
    return number < PyList_GET_SIZE(nodes_.ptr()) &&
           PyList_GET_ITEM(nodes_.ptr(), number) == node.ptr();
  }

  /// Appends the nodes' numbers. Taking each step for all of them lets their cache misses overlap.
  void number_all(const std::vector<nb::object>& batch, std::vector<std::int32_t>& numbers) {
    hashes_.clear();
    for (const nb::object& node : batch) {
      hashes_.push_back(nb::hash(node));
      prefetch(&entry_at(static_cast<std::size_t>(hashes_.back())));
    }
    for (const Py_hash_t hash : hashes_) {
      const entry& likely = probe(hash, [&](const entry& other) { return other.hash == hash; });
      if (!likely.own_hash) prefetch(likely.node);
    }
    for (std::size_t i = 0; i < batch.size(); ++i) {
      numbers.push_back(number_of(batch[i], hashes_[i]));
    }
  }

 private:
  struct entry {
    PyObject* node = nullptr;  // Owned by the list.
    Py_hash_t hash = 0;
    std::int32_t number = 0;
    bool own_hash = false;
  };

  static void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
    __builtin_prefetch(address);
#endif
  }

  std::int32_t number_of(nb::handle node, Py_hash_t hash) {
    const bool own_hash = is_own_hash(node, hash);
    entry& found = probe(hash, [&](const entry& other) {
      if (other.hash != hash) return false;
      return other.node == node.ptr() || (own_hash && other.own_hash) ||
             node.equal(nb::handle(other.node));
    });
    if (found.node != nullptr) return found.number;
    if (nodes_.size() == meancycle::max_graph_size) {
      throw meancycle::limit_exceeded("the graph has too many nodes");
    }
    const auto number = static_cast<std::int32_t>(nodes_.size());
    nodes_.append(node);
    found = {node.ptr(), hash, number, own_hash};
    if (nodes_.size() * 2 > entries_.size()) resize(nodes_.size());
    return number;
  }

  /// Two integers that are each their own hash are equal if their hashes are.
  static bool is_own_hash(nb::handle node, Py_hash_t hash) {
    int overflow = 0;
    return PyLong_CheckExact(node.ptr()) &&
           PyLong_AsLongLongAndOverflow(node.ptr(), &overflow) == hash && overflow == 0;
  }

  entry& entry_at(std::size_t place) { return entries_[place & (entries_.size() - 1)]; }

  /// The entry that matches, or else a free one. Consecutive integers stay neighbours, and the
  /// hash's high bits are mixed in after a collision.
  template <class Matches>
  entry& probe(Py_hash_t hash, Matches matches) {
    auto unused_bits = static_cast<std::size_t>(hash);
    for (std::size_t place = unused_bits;; place = place * 5 + 1 + (unused_bits >>= 5U)) {
      entry& next = entry_at(place);
      if (next.node == nullptr || matches(next)) return next;
    }
  }

  void resize(std::size_t node_count) {
    std::size_t size = 16;
    while (size < node_count * 2) size *= 2;
    for (const entry& old : std::exchange(entries_, std::vector<entry>(size))) {
      if (old.node != nullptr) probe(old.hash, [](const entry&) { return false; }) = old;
    }
  }

  nb::list nodes_;
  std::vector<entry> entries_;
  std::vector<Py_hash_t> hashes_;
};

}  // namespace bindings
