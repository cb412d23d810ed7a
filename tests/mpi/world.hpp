/// MPI for tests. They use CHECK and never REQUIRE: a rank that left a case would hang the others.
#pragma once

#include <mpi.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "meancycle/mpi/digraph.hpp"
#include "meancycle/mpi/result.hpp"
#include "support/catch.hpp"

namespace mc = meancycle;

struct mpi_world {
  MPI_Comm comm = MPI_COMM_WORLD;
  int rank = 0;
  int size = 1;

  mpi_world() {
    MPI_Init(nullptr, nullptr);
    MPI_Comm_rank(comm, &rank);
    MPI_Comm_size(comm, &size);
  }
  mpi_world(const mpi_world&) = delete;
  mpi_world& operator=(const mpi_world&) = delete;
  ~mpi_world() { MPI_Finalize(); }

  [[nodiscard]] bool is_last() const { return rank == size - 1; }
};

inline const mpi_world& world() {
  static const mpi_world started;
  return started;
}

using edge_list = std::vector<mc::mpi::edge>;

template <class Edges>
edge_list widened(const Edges& edges) {
  edge_list wide;
  for (const auto& e : edges) wide.push_back({e.from, e.to, e.weight});
  return wide;
}

/// Every rank knows all the edges, and hands over a run of them. Higher ranks have longer runs.
inline mc::mpi::digraph spread(const edge_list& all,
                               std::size_t message_limit = mc::mpi::max_message_bytes) {
  const auto start = [&](int rank) {
    return all.size() * static_cast<std::size_t>(rank * rank) /
           static_cast<std::size_t>(world().size * world().size);
  };
  const std::size_t begin = start(world().rank);
  return {world().comm, std::span(all).subspan(begin, start(world().rank + 1) - begin),
          message_limit};
}

/// The exact mean, or the status.
template <class Result>
std::string answer_text(const Result& answer) {
  return answer ? answer.mean.to_string() : std::string(name_of(answer.status));
}

/// Checks, without the library, that the answer is a simple cycle of these edges with its mean.
inline void check_cycle(const edge_list& all, const mc::mpi::result& answer) {
  const std::size_t length = answer.edges.size();
  CHECK((length != 0) == static_cast<bool>(answer));
  CHECK(std::set(answer.vertices.begin(), answer.vertices.end()).size() == length);
  mc::big_int total;
  bool is_closed = true;
  for (std::size_t i = 0; i < length; ++i) {
    const mc::mpi::edge& e = all.at(answer.edges[i]);
    is_closed = is_closed && e.from == answer.vertices.at(i) &&
                e.to == answer.vertices.at((i + 1) % length);
    total += e.weight;
  }
  CHECK(is_closed);
  if (answer) CHECK(mc::fraction<>(total, length) == answer.mean);
}

/// What `work` throws, which must be an `Error`.
template <class Error, class Work>
std::string thrown_by(Work work) {
  try {
    work();
  } catch (const Error& fault) {
    return fault.what();
  }
  return "nothing";
}
