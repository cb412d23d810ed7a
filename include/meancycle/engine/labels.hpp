/// How the active set stores a vertex's value with the edge that gave it.
///
/// Nearly all its time goes on fetching labels at random, so a label is as small as can be and lies
/// in one place. A label of zero bytes has the value zero and no edge.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "meancycle/core/edge.hpp"

namespace meancycle::detail {

/// The value above the edge's slot, in one word. Where the value needs the room, the slot loses its
/// lowest bits, and then names a block of edges.
class packed_labels {
 public:
  using value_type = std::int64_t;
  using label = std::int64_t;

  packed_labels(edge_id edge_count, unsigned least_value_bits)
      : shift_(std::min(slot_bits(edge_count), 62 - least_value_bits)),
        dropped_(slot_bits(edge_count) - shift_),
        slot_mask_((label{1} << shift_) - 1) {}

  /// Values and gains stay below 2^value_bits(), so that their sum still fits.
  [[nodiscard]] unsigned value_bits() const { return 62 - shift_; }
  [[nodiscard]] unsigned shift() const { return shift_; }

  [[nodiscard]] unsigned dropped_bits() const { return dropped_; }

  [[nodiscard]] label make(value_type value, edge_id via) const {
    return (value << shift_) | (via >> dropped_);
  }
  [[nodiscard]] value_type value(label held) const { return held >> shift_; }
  [[nodiscard]] edge_id via(label held) const {
    return static_cast<edge_id>(held & slot_mask_) << dropped_;
  }
  [[nodiscard]] bool beats(label offered, label held) const {
    return offered > (held | slot_mask_);
  }

 private:
  static unsigned slot_bits(edge_id edge_count) {
    return static_cast<unsigned>(32 - std::countl_zero(edge_count));
  }

  unsigned shift_;
  unsigned dropped_;
  label slot_mask_;
};

/// For values too large to share a word.
template <class Value>
struct plain_labels {
  using value_type = Value;
#pragma pack(push, 4)
  struct label {
    Value value;
    edge_id via;
  };
#pragma pack(pop)

  plain_labels(edge_id /*edge_count*/, unsigned /*least_value_bits*/) {}

  [[nodiscard]] static unsigned value_bits() { return sizeof(Value) * 8 - 2; }
  [[nodiscard]] static unsigned dropped_bits() { return 0; }
  [[nodiscard]] static label make(Value value, edge_id via) { return {value, via}; }
  [[nodiscard]] static Value value(const label& held) { return held.value; }
  [[nodiscard]] static edge_id via(const label& held) { return held.via; }
  [[nodiscard]] static bool beats(const label& offered, const label& held) {
    return offered.value > held.value;
  }
};

}  // namespace meancycle::detail
