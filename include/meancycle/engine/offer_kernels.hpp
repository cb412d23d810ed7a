/// The frontier filter in vector code: twins of `make_offers` that give the same offers in the same
/// order, for 32-bit weights or doubles, without times.
///
/// A register holds four or eight edges of one vertex. Lanes past the row's end are masked, so rows
/// of differing small degrees cost no mispredicted branch.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "meancycle/core/detail/simd.hpp"
#include "meancycle/core/detail/views.hpp"
#include "meancycle/engine/active_step.hpp"
#include "meancycle/engine/labels.hpp"
#include "meancycle/solvers/detail/rounded_view.hpp"

namespace meancycle::detail {

#if MEANCYCLE_X86_SIMD

struct offer_batch {
  const active_row<std::int64_t>* rows;
  std::size_t row_count;
  trial_mean<std::int64_t> trial;
  std::int64_t floor;
  unsigned shift;
  unsigned dropped_bits;
  // Even a masked lane fetches its cache line, so large graphs are read line by line.
  bool aligned;
};

/// The processor's own prefetching stops at each page, which halves the speed of a long row.
template <class Arc>
void read_ahead(const Arc* arcs, const active_row<std::int64_t>& row, edge_id e) {
  constexpr edge_id ahead = 384;
  if (row.end - row.begin >= ahead) {
    prefetch(reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(arcs + e) +
                                           ahead * sizeof(*arcs)));
  }
}

// The zero-masking forms are used throughout: GCC 12 warns about the undefined lanes of the others.
MEANCYCLE_AVX512 inline void make_offers_avx512(const arc<std::int32_t>* stored,
                                                const offer_batch batch,
                                                offer_list<std::int64_t>& offers) {
  constexpr __mmask8 all = 0xff;
  const edge_id start_mask = batch.aligned ? ~7U : ~0U;
  const __m512i per_weight = _mm512_set1_epi64(batch.trial.per_weight);
  const __m512i floor = _mm512_set1_epi64(batch.floor);
  const __m512i shift = _mm512_set1_epi64(batch.shift);
  const __m512i lanes = _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7);
  std::int64_t* label = offers.label.data() + offers.size;
  vertex_id* to = offers.to.data() + offers.size;
  for (std::size_t i = 0; i < batch.row_count; ++i) {
    const auto row = batch.rows[i];
    const __m512i base = _mm512_set1_epi64(row.value - batch.trial.per_time);
    edge_id e = row.begin & start_mask;
    unsigned live = 0xffU << (row.begin - e);
    do {
      read_ahead(stored, row, e);
      const auto in_row = static_cast<__mmask8>(_bzhi_u32(live, std::min(row.end - e, 8U)));
      const __m512i arcs = _mm512_maskz_loadu_epi64(in_row, stored + e);
      const __m512i weights = _mm512_maskz_srli_epi64(all, arcs, 32);
      const __m512i values =
          _mm512_add_epi64(base, _mm512_maskz_mul_epi32(all, weights, per_weight));
      const __mmask8 kept = _mm512_mask_cmpgt_epi64_mask(in_row, values, floor);
      const __m512i labels = _mm512_or_si512(_mm512_maskz_sllv_epi64(all, values, shift),
                                             _mm512_add_epi64(_mm512_set1_epi64(e), lanes));
      _mm512_storeu_si512(label, _mm512_maskz_compress_epi64(kept, labels));
      _mm256_storeu_si256(
          reinterpret_cast<__m256i*>(to),
          _mm512_maskz_cvtepi64_epi32(all, _mm512_maskz_compress_epi64(kept, arcs)));
      label += _mm_popcnt_u32(kept);
      to += _mm_popcnt_u32(kept);
      e += 8;
      live = all;
    } while (e < row.end);
  }
  offers.size = static_cast<std::size_t>(to - offers.to.data());
}

/// The same for doubles, of which eight with their targets take a register and a half. The trial is
/// whole.
MEANCYCLE_AVX512 inline void make_offers_avx512(const rounded_view<csr_view<double>>& view,
                                                const offer_batch batch,
                                                offer_list<std::int64_t>& offers) {
  constexpr __mmask8 all = 0xff;
  const arc<double>* const stored = view.unrounded().arcs();
  const __m512d scale = _mm512_set1_pd(view.scale());
  const __m512d lowest = _mm512_set1_pd(rounded_view<csr_view<double>>::floor);
  const __m512i floor = _mm512_set1_epi64(batch.floor);
  const __m512i shift = _mm512_set1_epi64(batch.shift);
  const __m512i dropped = _mm512_set1_epi64(batch.dropped_bits);
  const __m512i lanes = _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7);
  const __m512i weight_words =
      _mm512_setr_epi32(1, 2, 4, 5, 7, 8, 10, 11, 13, 14, 16, 17, 19, 20, 22, 23);
  const __m512i target_words =
      _mm512_setr_epi32(0, 3, 6, 9, 12, 15, 18, 21, 0, 0, 0, 0, 0, 0, 0, 0);
  std::int64_t* label = offers.label.data() + offers.size;
  vertex_id* to = offers.to.data() + offers.size;
  for (std::size_t i = 0; i < batch.row_count; ++i) {
    const auto row = batch.rows[i];
    const __m512i base = _mm512_set1_epi64(row.value - batch.trial.per_time + 1);
    for (edge_id e = row.begin; e < row.end; e += 8) {
      read_ahead(stored, row, e);
      read_ahead(stored, row, e + 4);
      const edge_id count = std::min(row.end - e, 8U);
      const auto in_row = static_cast<__mmask8>(_bzhi_u32(all, count));
      // Edges that lie in one cache line are read from its start, so that no other is fetched.
      const auto address = reinterpret_cast<std::uintptr_t>(stored + e);
      const auto in_line = static_cast<unsigned>(address % 64 / 4);
      const unsigned skipped = in_line & (0U - static_cast<unsigned>(in_line + 3 * count <= 16));
      const unsigned live = _bzhi_u32(~0U, 3 * count) << skipped;
      const __m512i low = _mm512_maskz_loadu_epi32(
          static_cast<__mmask16>(live),
          reinterpret_cast<const void*>(address - std::uintptr_t{4} * skipped));
      const __m512i high =
          count <= 5 ? low
                     : _mm512_maskz_loadu_epi32(static_cast<__mmask16>(live >> 16U),
                                                reinterpret_cast<const void*>(address + 64));
      const __m512i skip = _mm512_set1_epi32(static_cast<int>(skipped));
      const __m512d weights = _mm512_castsi512_pd(
          _mm512_permutex2var_epi32(low, _mm512_add_epi32(weight_words, skip), high));
      const __m512i targets =
          _mm512_permutex2var_epi32(low, _mm512_add_epi32(target_words, skip), high);
      const __m512d scaled =
          _mm512_maskz_max_pd(in_row, _mm512_maskz_mul_pd(in_row, weights, scale), lowest);
      const __m512i values = _mm512_add_epi64(base, _mm512_maskz_cvttpd_epi64(all, scaled));
      const __mmask8 kept = _mm512_mask_cmpgt_epi64_mask(in_row, values, floor);
      const __m512i slots = _mm512_add_epi64(_mm512_set1_epi64(e), lanes);
      const __m512i labels = _mm512_or_si512(_mm512_maskz_sllv_epi64(all, values, shift),
                                             _mm512_maskz_srlv_epi64(all, slots, dropped));
      _mm512_storeu_si512(label, _mm512_maskz_compress_epi64(kept, labels));
      _mm256_storeu_si256(
          reinterpret_cast<__m256i*>(to),
          _mm512_maskz_extracti64x4_epi64(all, _mm512_maskz_compress_epi32(kept, targets), 0));
      label += _mm_popcnt_u32(kept);
      to += _mm_popcnt_u32(kept);
    }
  }
  offers.size = static_cast<std::size_t>(to - offers.to.data());
}

/// For each choice of four 64-bit lanes, the 32-bit moves that pack them to the front.
inline constexpr auto packing_moves = [] {
  std::array<std::array<std::int32_t, 8>, 16> moves{};
  for (std::size_t kept = 0; kept < moves.size(); ++kept) {
    std::size_t next = 0;
    for (std::int32_t half = 0; half < 8; ++half) {
      if (((kept >> (half / 2)) & 1U) != 0) moves[kept][next++] = half;
    }
  }
  return moves;
}();

MEANCYCLE_AVX2 inline void make_offers_avx2(const arc<std::int32_t>* stored,
                                            const offer_batch batch,
                                            offer_list<std::int64_t>& offers) {
  const edge_id start_mask = batch.aligned ? ~3U : ~0U;
  const __m256i per_weight = _mm256_set1_epi64x(batch.trial.per_weight);
  const __m256i floor = _mm256_set1_epi64x(batch.floor);
  const __m256i shift = _mm256_set1_epi64x(batch.shift);
  const __m256i lanes = _mm256_setr_epi64x(0, 1, 2, 3);
  const __m256i low_halves = _mm256_setr_epi32(0, 2, 4, 6, 0, 0, 0, 0);
  std::int64_t* label = offers.label.data() + offers.size;
  vertex_id* to = offers.to.data() + offers.size;
  for (std::size_t i = 0; i < batch.row_count; ++i) {
    const auto row = batch.rows[i];
    const __m256i base = _mm256_set1_epi64x(row.value - batch.trial.per_time);
    for (edge_id e = row.begin & start_mask; e < row.end; e += 4) {
      read_ahead(stored, row, e);
      const __m256i slots = _mm256_add_epi64(_mm256_set1_epi64x(e), lanes);
      const __m256i live =
          _mm256_andnot_si256(_mm256_cmpgt_epi64(_mm256_set1_epi64x(row.begin), slots),
                              _mm256_cmpgt_epi64(_mm256_set1_epi64x(row.end), slots));
      const __m256i arcs =
          _mm256_maskload_epi64(reinterpret_cast<const long long*>(stored + e), live);
      const __m256i values =
          _mm256_add_epi64(base, _mm256_mul_epi32(_mm256_srli_epi64(arcs, 32), per_weight));
      const auto kept = static_cast<unsigned>(_mm256_movemask_pd(
          _mm256_castsi256_pd(_mm256_and_si256(live, _mm256_cmpgt_epi64(values, floor)))));
      const __m256i moves =
          _mm256_loadu_si256(reinterpret_cast<const __m256i*>(packing_moves[kept].data()));
      const __m256i labels = _mm256_or_si256(_mm256_sllv_epi64(values, shift), slots);
      _mm256_storeu_si256(reinterpret_cast<__m256i*>(label),
                          _mm256_permutevar8x32_epi32(labels, moves));
      const __m256i targets =
          _mm256_permutevar8x32_epi32(_mm256_permutevar8x32_epi32(arcs, moves), low_halves);
      _mm_storeu_si128(reinterpret_cast<__m128i*>(to), _mm256_castsi256_si128(targets));
      label += _mm_popcnt_u32(kept);
      to += _mm_popcnt_u32(kept);
    }
  }
  offers.size = static_cast<std::size_t>(to - offers.to.data());
}

/// For each choice of four edges with doubles, the words that hold their targets. The last comes
/// from the second load.
inline constexpr auto target_moves = [] {
  constexpr std::array<std::int32_t, 4> words{0, 3, 6, 5};
  std::array<std::array<std::int32_t, 4>, 16> moves{};
  for (std::size_t kept = 0; kept < moves.size(); ++kept) {
    for (std::size_t k = 0; k < words.size(); ++k) {
      moves[kept][k] = words[static_cast<std::size_t>(packing_moves[kept][2 * k] / 2)];
    }
  }
  return moves;
}();

/// AVX2 cannot convert a double to 64 bits. Adding this leaves a whole number in the low bits, if
/// its size is under a third of it.
inline constexpr double whole_number_bias = 0x1.8p52;

/// Four doubles with their targets take two overlapping loads. The trial is whole.
MEANCYCLE_AVX2 inline void make_offers_avx2(const rounded_view<csr_view<double>>& view,
                                            const offer_batch batch,
                                            offer_list<std::int64_t>& offers) {
  const arc<double>* const stored = view.unrounded().arcs();
  const __m256d scale = _mm256_set1_pd(view.scale());
  const __m256d lowest = _mm256_set1_pd(rounded_view<csr_view<double>>::floor);
  const __m256d bias = _mm256_set1_pd(whole_number_bias);
  const __m256i floor = _mm256_set1_epi64x(batch.floor);
  const __m256i shift = _mm256_set1_epi64x(batch.shift);
  const __m256i dropped = _mm256_set1_epi64x(batch.dropped_bits);
  const __m256i lanes = _mm256_setr_epi64x(0, 1, 2, 3);
  const __m256i edge_of_low_word = _mm256_setr_epi32(0, 0, 0, 1, 1, 1, 2, 2);
  const __m256i edge_of_high_word = _mm256_setr_epi32(1, 1, 2, 2, 2, 3, 3, 3);
  const __m256i weight_words = _mm256_setr_epi32(1, 2, 4, 5, 3, 4, 6, 7);
  std::int64_t* label = offers.label.data() + offers.size;
  vertex_id* to = offers.to.data() + offers.size;
  for (std::size_t i = 0; i < batch.row_count; ++i) {
    const auto row = batch.rows[i];
    const __m256i base = _mm256_sub_epi64(_mm256_set1_epi64x(row.value - batch.trial.per_time + 1),
                                          _mm256_castpd_si256(bias));
    for (edge_id e = row.begin; e < row.end; e += 4) {
      read_ahead(stored, row, e);
      const edge_id left = row.end - e;
      const __m256i count = _mm256_set1_epi32(static_cast<int>(left));
      const auto* const words = reinterpret_cast<const int*>(stored + e);
      const __m256i low = _mm256_maskload_epi32(words, _mm256_cmpgt_epi32(count, edge_of_low_word));
      const __m256i high = left <= 2 ? _mm256_setzero_si256()
                                     : _mm256_maskload_epi32(
                                           words + 4, _mm256_cmpgt_epi32(count, edge_of_high_word));
      const __m256d weights = _mm256_castsi256_pd(
          _mm256_blend_epi32(_mm256_permutevar8x32_epi32(low, weight_words),
                             _mm256_permutevar8x32_epi32(high, weight_words), 0xf0));
      const __m256d whole = _mm256_round_pd(_mm256_max_pd(_mm256_mul_pd(weights, scale), lowest),
                                            _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC);
      const __m256i values =
          _mm256_add_epi64(base, _mm256_castpd_si256(_mm256_add_pd(whole, bias)));
      const unsigned kept = _bzhi_u32(static_cast<unsigned>(_mm256_movemask_pd(
                                          _mm256_castsi256_pd(_mm256_cmpgt_epi64(values, floor)))),
                                      std::min(left, 4U));
      const __m256i moves =
          _mm256_loadu_si256(reinterpret_cast<const __m256i*>(packing_moves[kept].data()));
      const __m256i slots = _mm256_add_epi64(_mm256_set1_epi64x(e), lanes);
      const __m256i labels =
          _mm256_or_si256(_mm256_sllv_epi64(values, shift), _mm256_srlv_epi64(slots, dropped));
      _mm256_storeu_si256(reinterpret_cast<__m256i*>(label),
                          _mm256_permutevar8x32_epi32(labels, moves));
      const __m256i kept_words = _mm256_castsi128_si256(
          _mm_loadu_si128(reinterpret_cast<const __m128i*>(target_moves[kept].data())));
      const __m256i targets =
          _mm256_permutevar8x32_epi32(_mm256_blend_epi32(low, high, 0x20), kept_words);
      _mm_storeu_si128(reinterpret_cast<__m128i*>(to), _mm256_castsi256_si128(targets));
      label += _mm_popcnt_u32(kept);
      to += _mm_popcnt_u32(kept);
    }
  }
  offers.size = static_cast<std::size_t>(to - offers.to.data());
}

#endif

/// `make_offers` by the fastest kernel that serves.
template <class View, class Labels, class Value = typename Labels::value_type>
void make_offers_fast(const View& view, const Labels& labels, const trial_mean<Value>& trial,
                      const active_row<Value>* rows, std::size_t row_count, Value floor,
                      offer_list<typename Labels::label>& offers) {
#if MEANCYCLE_X86_SIMD
  if constexpr (std::is_same_v<Labels, packed_labels>) {
    const instruction_set usable = active_instruction_set();
    const bool is_large = view.edge_count() >= uncached_edges;
    const offer_batch batch{rows,    row_count, trial, floor, labels.shift(), labels.dropped_bits(),
                            is_large};
    if constexpr (std::is_same_v<View, csr_view<std::int32_t>>) {
      if (usable != instruction_set::portable && !view.timed() &&
          trial.per_weight == static_cast<std::int32_t>(trial.per_weight)) {
        return usable == instruction_set::avx512 ? make_offers_avx512(view.arcs(), batch, offers)
                                                 : make_offers_avx2(view.arcs(), batch, offers);
      }
    } else if constexpr (std::is_same_v<View, rounded_view<csr_view<double>>>) {
      if (!view.timed() && trial.per_weight == 1) {
        if (usable == instruction_set::avx512) return make_offers_avx512(view, batch, offers);
        if (usable == instruction_set::avx2 &&
            static_cast<double>(view.range().highest) < whole_number_bias / 3) {
          return make_offers_avx2(view, batch, offers);
        }
      }
    }
  }
#endif
  make_offers(view, labels, trial, rows, row_count, floor, offers);
}

}  // namespace meancycle::detail
