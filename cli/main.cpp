/// The `meancycle` command.
#include <ios>

#include "analysis/commands.hpp"
#include "command.hpp"
#include "dataflow/commands.hpp"
#include "paper/commands.hpp"
#include "paths/commands.hpp"
#include "progress.hpp"
#include "ranking/commands.hpp"
#include "solve_command.hpp"

int main(int argc, char** argv) {
  namespace cli = meancycle::cli;
  std::ios::sync_with_stdio(false);
  cli::handle_interrupts();
  return cli::run_program(
      argc, argv, "meancycle", "The best cycle of a directed graph, exactly and with a proof.",
      [](cli::command& program) {
        program.footer(
            "Exit status: 0 for an answer, 1 for a failed verification or a stop\n"
            "before the optimum, 2 for bad usage or input.");
        cli::add_solve_command(program, cli::add_solve_outputs);
        cli::add_analysis_commands(program);
        cli::add_path_commands(program);
        cli::add_ranking_commands(program);
        cli::add_dataflow_commands(program);
        cli::add_paper_commands(program);
      });
}
