/// How the active set stores a vertex's value with the edge that gave it.
///
/// Nearly all its time goes on fetching labels at random, so a label is one word: the value above
/// the edge's slot. Where the value needs the room, the slot loses its lowest bits, and then names
/// a block of edges. A label of zero has the value zero and no edge.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "meancycle/core/edge.hpp"

namespace meancycle::detail::engine {

using packed_label = std::int64_t;

class label_format {
 public:
  static constexpr int most_value_bits = 60;

  label_format(edge_id edge_count, int least_value_bits) {
    const int slot_bits = 32 - std::countl_zero(edge_count);
    shift_ = std::clamp(usable_bits - least_value_bits, 0, slot_bits);
    dropped_ = slot_bits - shift_;
    slot_mask_ = (packed_label{1} << shift_) - 1;
  }

  /// Values and gains stay below 2^value_bits(), so that their sum still fits.
  [[nodiscard]] int value_bits() const { return usable_bits - shift_; }
  [[nodiscard]] std::int64_t limit() const { return std::int64_t{1} << value_bits(); }
  [[nodiscard]] int shift() const { return shift_; }
  [[nodiscard]] int dropped() const { return dropped_; }
  [[nodiscard]] edge_id block_size() const { return edge_id{1} << dropped_; }

  [[nodiscard]] packed_label make(std::int64_t value, edge_id via) const {
    return (value << shift_) | (via >> dropped_);
  }
  [[nodiscard]] std::int64_t value(packed_label held) const { return held >> shift_; }
  [[nodiscard]] edge_id via(packed_label held) const {
    return static_cast<edge_id>(held & slot_mask_) << dropped_;
  }
  [[nodiscard]] bool beats(packed_label candidate, packed_label held) const {
    return candidate > (held | slot_mask_);
  }

 private:
  static constexpr int usable_bits = 62;

  int shift_;
  int dropped_;
  packed_label slot_mask_;
};

}  // namespace meancycle::detail::engine
