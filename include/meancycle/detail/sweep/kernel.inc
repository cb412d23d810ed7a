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
    if (part.kind == slice::shape::ragged) {
      arrays.undecided[s] = UINT16_MAX;
      continue;
    }
    const bool dense = part.kind == slice::shape::dense;
    best_type best[registers];
#pragma GCC unroll 4
    for (std::size_t r = 0; r < registers; ++r) {
      best[r] = {vector{} + sliced_edges<Lane>::missing, vector{}, vector{}};
    }
    vector column{};
    for (std::size_t k = 0; k < part.columns; ++k, column += 1) {
#pragma GCC unroll 4
      for (std::size_t r = 0; r < registers; ++r) {
        const std::size_t cell = part.first_cell + k * slice_size + r * width;
        const vector ahead =
            dense ? vector{} + arrays.values[k] : gather(arrays.values, indices + cell);
        best[r].offer(load<vector>(rewards + cell) + ahead, column);
      }
    }

    unsigned undecided = 0;
#pragma GCC unroll 4
    for (std::size_t r = 0; r < registers; ++r) {
      const std::size_t u = s * slice_size + r * width;
      vector value = best[r].value;
      vector moves = ~vector{};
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
        if (dense) {
          const std::uint32_t* const row = indices + part.first_cell + r * width;
          for (std::size_t i = 0; i < width; ++i)
            edge[i] = row[std::size_t{edge[i]} * slice_size + i];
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
