// The Bellman sweep over slices, in the compiler's vector types.
//
// A function's instruction set cannot be a template argument, so kernels.hpp includes this text
// once for each, after MEANCYCLE_KERNEL, vector_bytes, gather() and lanes_set().

template <class Vector>
MEANCYCLE_KERNEL inline Vector load(const void* from) {
  Vector loaded;
  std::memcpy(&loaded, from, sizeof loaded);
  return loaded;
}

/// The best value so far of a register's worth of vertices, and the first and last column with it.
template <class Lane, bool Chooses>
struct best_columns {
  static constexpr unsigned width = vector_bytes / sizeof(Lane);
  using vector = typename vector_of<Lane, width>::type;
  using edge_vector = typename vector_of<edge_id, width>::type;

  vector value;
  vector first;
  vector last;

  MEANCYCLE_KERNEL void offer(vector candidate, vector column) {
    if constexpr (Chooses) {
      first = candidate > value ? column : first;
      last = value > candidate ? last : column;
    }
    value = candidate > value ? candidate : value;
  }
};

/// Sweeps slices begin .. end - 1, and tells whether some vertex left its self-arc. Tie rules are
/// the scalar sweep's business, so a vertex with two best edges is only marked as undecided.
template <class Lane, bool Chooses>
MEANCYCLE_KERNEL bool sweep_slices(sweep_arrays<Lane> arrays, std::size_t begin, std::size_t end) {
  using best_type = best_columns<Lane, Chooses>;
  using vector = typename best_type::vector;
  using edge_vector = typename best_type::edge_vector;
  constexpr std::size_t width = best_type::width;
  constexpr std::size_t registers = slice_size / width;
  const slice* const slices = arrays.edges->slices.data();
  const Lane* const rewards = arrays.edges->reward.data();
  const std::uint32_t* const indices = arrays.edges->index.data();
  vector any_rose{};
  for (std::size_t s = begin; s < end; ++s) {
    const slice part = slices[s];
    if (part.columns == 0) {
      arrays.undecided[s] = UINT16_MAX;
      continue;
    }
    best_type best[registers];
#pragma GCC unroll 4
    for (std::size_t r = 0; r < registers; ++r) {
      best[r] = {vector{} + sliced_edges<Lane>::missing, vector{}, vector{}};
    }
    vector column{};
    const Lane* reward = rewards + part.first_cell;
    const std::uint32_t* const index = indices + part.first_cell;
    if (part.is_dense) {
      for (std::size_t k = 0; k < part.columns; ++k, column += 1) {
#pragma GCC unroll 4
        for (std::size_t r = 0; r < registers; ++r, reward += width) {
          best[r].offer(load<vector>(reward) + arrays.values[k], column);
        }
      }
    } else {
      for (const auto* at = index; at != index + std::size_t{part.columns} * slice_size;
           column += 1) {
#pragma GCC unroll 4
        for (std::size_t r = 0; r < registers; ++r, reward += width, at += width) {
          best[r].offer(load<vector>(reward) + gather(arrays.values, at), column);
        }
      }
    }

    unsigned undecided = part.left_out;
#pragma GCC unroll 4
    for (std::size_t r = 0; r < registers; ++r) {
      const std::size_t u = s * slice_size + r * width;
      vector value = best[r].value;
      vector moves = value >= -sliced_edges<Lane>::reach;  // False for a vertex left out.
      if (arrays.self_arcs) {
        const auto own = load<vector>(arrays.values + u);
        moves = value > own;
        value = value > own ? value : own;
        any_rose |= moves;
      }
      std::memcpy(arrays.next + u, &value, sizeof value);
      if constexpr (Chooses) {
        const vector tied = moves & (best[r].first != best[r].last);
        undecided |= lanes_set(tied) << (r * width);
        auto edge = __builtin_convertvector(best[r].first, edge_vector);
        if (part.is_dense) {
          edge_id found[width];
          std::memcpy(found, &edge, sizeof edge);
          edges_of_columns(index + r * width, found, width);
          edge = load<edge_vector>(found);
        } else {
          edge += load<edge_vector>(arrays.first + u);
        }
        const auto takes = __builtin_convertvector(moves & ~tied, edge_vector);
        edge = (edge & takes) | (load<edge_vector>(arrays.policy + u) & ~takes);
        std::memcpy(arrays.policy + u, &edge, sizeof edge);
      }
    }
    arrays.undecided[s] = static_cast<std::uint16_t>(undecided);
  }
  return lanes_set(any_rose) != 0;
}
