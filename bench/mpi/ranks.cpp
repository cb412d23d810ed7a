/// Solves two-out-edge graphs on 4, 2 and 1 ranks and with the one-machine solver.
///
///     mpirun -n 4 mpi_bench [VERTICES [SEED...]]
///
/// Times cover the solve, proof included, on a graph that is already built. Memory is a process's
/// peak resident size over generating, solving and verifying. As a peak cannot be taken back, the
/// runs go from the most ranks to the fewest.
#include <mpi.h>
#include <sys/resource.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <exception>
#include <map>
#include <string>
#include <thread>
#include <vector>

#include "meancycle/generators/families.hpp"
#include "meancycle/meancycle.hpp"
#include "meancycle/mpi/generate.hpp"
#include "meancycle/mpi/solve.hpp"

namespace {

namespace mc = meancycle;

struct workload {
  std::uint64_t vertices = 10'000'000;
  std::vector<std::uint64_t> seeds{1, 2, 3, 4, 5};
};

struct totals {
  double seconds = 0;
  double peak_mb = 0;
  std::vector<mc::fraction<>> means;
};

/// The shorter of two runs, since the first also pays for memory that the system has never used.
template <class Solve>
auto timed(double& seconds, Solve solve) {
  double start = MPI_Wtime();
  solve();
  seconds = MPI_Wtime() - start;
  start = MPI_Wtime();
  auto answer = solve();
  seconds = std::min(seconds, MPI_Wtime() - start);
  return answer;
}

totals run_on(MPI_Comm comm, const workload& work) {
  int rank = 0;
  int ranks = 0;
  MPI_Comm_rank(comm, &rank);
  MPI_Comm_size(comm, &ranks);
  totals all;
  for (const std::uint64_t seed : work.seeds) {
    const mc::mpi::digraph graph = mc::mpi::two_out_graph(comm, work.vertices, seed);
    double seconds = 0;
    const mc::mpi::result answer = timed(seconds, [&] { return mc::mpi::max_mean_cycle(graph); });
    if (const auto verdict = mc::mpi::verify(graph, answer); !verdict)
      throw mc::error(verdict.fault);
    all.seconds += seconds;
    all.means.push_back(answer.mean);
    if (rank != 0) continue;
    const auto edges = static_cast<double>(graph.edge_count());
    std::printf("%-8d %4s %8.3f %6zu %7s %11.2f %11.2f\n", ranks, std::to_string(seed).c_str(),
                seconds, answer.edges.size(), std::to_string(answer.rounds).c_str(),
                static_cast<double>(answer.bytes_sent) / edges,
                static_cast<double>(answer.edge_scans) / edges);
    std::fflush(stdout);
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  all.peak_mb = static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
  MPI_Allreduce(MPI_IN_PLACE, &all.peak_mb, 1, MPI_DOUBLE, MPI_MAX, comm);
  return all;
}

totals run_on_one_machine(const workload& work) {
  totals all;
  for (const std::uint64_t seed : work.seeds) {
    const auto n = static_cast<mc::vertex_id>(work.vertices);
    const mc::digraph<std::int64_t> graph(n, mc::detail::families::two_out(n, seed).edges);
    double seconds = 0;
    const auto answer = timed(seconds, [&] { return mc::max_mean_cycle(graph); });
    all.seconds += seconds;
    all.means.push_back(answer.mean);
    std::printf("%-8s %4s %8.3f %6zu\n", "no MPI", std::to_string(seed).c_str(), seconds,
                answer.edges.size());
  }
  return all;
}

/// A rank in MPI_Barrier would spin, and take a core from those at work.
void sleep_until_all_are_done() {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_COMM_WORLD, &request);
  for (int done = 0; done == 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE)) {
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
}

void compare(const workload& work) {
  int rank = 0;
  int size = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  if (size != 4) throw mc::error("start this with mpirun -n 4");
  if (rank == 0) std::printf("ranks    seed  seconds  cycle  rounds  bytes/edge  scans/edge\n");
  std::map<int, totals> on;
  for (const int ranks : {4, 2, 1}) {
    MPI_Comm some = MPI_COMM_NULL;
    MPI_Comm_split(MPI_COMM_WORLD, rank < ranks ? 0 : MPI_UNDEFINED, rank, &some);
    if (some != MPI_COMM_NULL) {
      on[ranks] = run_on(some, work);
      MPI_Comm_free(&some);
    }
    sleep_until_all_are_done();
  }
  if (rank == 0) {
    const totals alone = run_on_one_machine(work);
    for (const auto& run : on) {
      if (run.second.means != alone.means) throw mc::error("the solvers disagree");
    }
    std::printf("\ntwo ranks take %.2fx the time of the single-thread solver\n",
                on[2].seconds / alone.seconds);
    std::printf("the largest of four ranks peaks at %.0f MB, %.0f%% of one rank's %.0f MB\n",
                on[4].peak_mb, 100 * on[4].peak_mb / on[1].peak_mb, on[1].peak_mb);
  }
  sleep_until_all_are_done();
}

}  // namespace

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  try {
    workload work;
    if (argc > 1) work.vertices = std::stoull(argv[1]);
    if (argc > 2) work.seeds.clear();
    for (int k = 2; k < argc; ++k) work.seeds.push_back(std::stoull(argv[k]));
    compare(work);
  } catch (const std::exception& fault) {
    std::fprintf(stderr, "mpi_bench: %s\n", fault.what());
    MPI_Abort(MPI_COMM_WORLD, 2);
  }
  MPI_Finalize();
}
