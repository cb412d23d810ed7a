/// The `meancycle-mpi` command. Every rank runs all of it, and rank 0 alone prints.
#include <mpi.h>

#include <filesystem>
#include <iostream>
#include <memory>
#include <sstream>
#include <string>
#include <utility>

#include "command.hpp"
#include "input.hpp"
#include "meancycle/mpi/read.hpp"
#include "meancycle/mpi/solve.hpp"
#include "meancycle/mpi/verify.hpp"
#include "problem.hpp"
#include "report.hpp"
#include "units.hpp"

namespace meancycle::cli {
namespace {

struct solve_arguments {
  input_options input;
  goal_flags flags;
  solver method = solver::automatic;
  bool json = false;
};

void describe_answer(const mpi::graph_file& file, const mpi::result& answer, solve_report& report) {
  int ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  report.status = answer.status;
  report.objective = answer.objective;
  io::graph_file scaled;
  scaled.weight_scale = file.weight_scale();
  if (answer) report.set_value(answer.mean * scale_of(scaled, answer.objective));
  report.cycle = file.names(answer.vertices);
  report.edges = answer.edges;
  report.vertex_count = file.vertex_count();
  report.edge_count = file.graph().edge_count();
  report.iterations = answer.rounds;
  report.edge_scans = answer.edge_scans;
  report.counts = {{"ranks", ranks}, {"rounds", answer.rounds}, {"bytes_sent", answer.bytes_sent}};
}

int solve_file(const solve_arguments& arguments) {
  if (arguments.flags.ratio) {
    throw unsupported_problem("ratios are not solved across ranks: solve them on one machine");
  }
  if (arguments.input.path == "-") {
    throw error("ranks cannot read parts of standard input: save it to a file");
  }
  solve_report report;
  report.solver = name_of(arguments.method);
  auto end_stage = [&report, start = MPI_Wtime()](const char* name) mutable {
    const double now = MPI_Wtime();
    report.seconds.emplace_back(name, now - std::exchange(start, now));
  };

  const mpi::graph_file file(MPI_COMM_WORLD, arguments.input.path, arguments.input.reading);
  for (const std::string& note : file.notes()) std::cerr << note << '\n';
  end_stage("read");
  const mpi::result answer = mpi::solve(file.graph(), arguments.flags.goal(), arguments.method);
  end_stage("solve");
  report.fault = mpi::verify(file.graph(), answer).fault;
  report.verified = report.fault.empty();
  end_stage("verify");

  describe_answer(file, answer, report);
  if (!report.verified) std::cerr << "meancycle-mpi: verification failed: " << report.fault << '\n';
  (arguments.json ? print_json : print_text)(std::cout, report);
  return exit_code(report);
}

void declare_commands(command& program) {
  program.footer(
      "Start it with mpirun. Every rank must see FILE, and reads only its own part.\n"
      "Exit status: 0 for an answer, 1 for a failed verification, 2 for bad usage or input.");
  const auto arguments = std::make_shared<solve_arguments>();
  command subcommand =
      program.subcommand("solve", "Find the cycle of highest or lowest mean weight, and prove it");
  subcommand.flag("--min", "The minimum, not the maximum", arguments->flags.minimum);
  // Unlisted: it is known only so that its refusal can say why.
  subcommand.flag("--ratio", "", arguments->flags.ratio).group("");
  subcommand.option("--solver", "NAME", "auto or history-walk",
                    [arguments](const std::string& text) {
                      const bool is_auto = parse_choice(text, {"auto", "history-walk"}) == 0;
                      arguments->method = is_auto ? solver::automatic : solver::history_walk;
                    });
  subcommand.flag("--json", "Print JSON", arguments->json);
  add_input_options(subcommand, arguments->input);
  subcommand.action([arguments] { return solve_file(*arguments); });
}

}  // namespace
}  // namespace meancycle::cli

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  std::stringbuf unheard;
  std::streambuf* const out = rank == 0 ? std::cout.rdbuf() : std::cout.rdbuf(&unheard);
  std::streambuf* const err = rank == 0 ? std::cerr.rdbuf() : std::cerr.rdbuf(&unheard);
  int code = meancycle::cli::run_program(
      argc, argv, "meancycle-mpi", "The best cycle of a graph that is spread over many machines.",
      meancycle::cli::declare_commands);
  std::cout.rdbuf(out);
  std::cerr.rdbuf(err);
  // mpirun stops all ranks once one exits with an error, so none may leave before rank 0 has
  // spoken.
  MPI_Allreduce(MPI_IN_PLACE, &code, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
  MPI_Finalize();
  return code;
}
