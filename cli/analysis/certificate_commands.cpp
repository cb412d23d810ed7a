/// `meancycle solve --certificate` and `--dot`, and `meancycle verify`.
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <memory>
#include <optional>
#include <system_error>
#include <variant>

#include "analysis/analyses.hpp"
#include "analysis/commands.hpp"
#include "analysis/output.hpp"
#include "analysis/replace_file.hpp"
#include "meancycle/io/certificate.hpp"
#include "meancycle/io/numbers.hpp"
#include "meancycle/io/text.hpp"
#include "report.hpp"

namespace meancycle::cli {
namespace {

struct solve_outputs {
  std::optional<std::string> certificate;
  bool dot = false;
};

/// True if it has used standard output.
template <class W>
bool write_outputs(const solve_outputs& wanted, const io::graph_file& file,
                   const result<W>& answer) {
  const auto write = [&](std::ostream& out) { io::write_certificate(out, file, answer); };
  if (wanted.certificate == "-") {
    if (wanted.dot) throw error("--dot and --certificate cannot both have standard output");
    write(std::cout);
    return true;
  }
  if (wanted.certificate) {
    std::error_code absent;
    if (std::filesystem::equivalent(*wanted.certificate, file.source, absent)) {
      throw io::read_error(file.source, 0, "the certificate would replace the graph");
    }
    replace_file(*wanted.certificate, write);
  }
  if (wanted.dot) print_dot(file, answer.objective, 1);
  return wanted.dot;
}

struct verify_arguments {
  input_options input;
  std::string certificate;
  bool json = false;
};

io::certificate_verdict check(const std::string& path, const io::graph_file& file) {
  progress_line activity;
  if (path == "-") return io::verify_certificate(std::cin, file, "<stdin>");
  activity.show("verifying");
  std::error_code unknown;
  if (std::filesystem::is_directory(path, unknown)) throw io::read_error(path, 0, "is a directory");
  errno = 0;
  std::ifstream in(path, std::ios::binary);
  if (!in) throw io::read_error(path, 0, "cannot open: " + std::generic_category().message(errno));
  return io::verify_certificate(in, file, path);
}

/// `FILE:LINE: fault (from -> to)` where an edge is at fault, and otherwise `CERTIFICATE: fault`.
std::string located(const verdict& outcome, const io::graph_file& file, const std::string& path) {
  if (!outcome.edge) return io::place(path, 0) + ": " + outcome.fault;
  const std::string ends = std::visit(
      [&](const auto& edges) {
        const auto& culprit = edges[*outcome.edge];
        return shown_name(file, culprit.from) + " -> " + shown_name(file, culprit.to);
      },
      file.edges);
  return io::place(file.source, file.lines[*outcome.edge]) + ": " + outcome.fault + " (" + ends +
         ')';
}

int run_verify(const verify_arguments& arguments) {
  if (arguments.input.path == "-" && arguments.certificate == "-") {
    throw error("FILE and CERTIFICATE cannot both be standard input");
  }
  const io::graph_file file = read_input(arguments.input);
  const io::certificate_verdict outcome = check(arguments.certificate, file);
  if (!outcome) std::cerr << located(outcome, file, arguments.certificate) << '\n';
  if (arguments.json) {
    begin_json(file, outcome.status, outcome.objective);
    std::cout << R"(, "mean": )" << json_fraction(outcome.value, 1) << R"(, "verified": )"
              << (outcome ? "true" : "false") << R"(, "fault": )"
              << (outcome ? "null" : io::json_string(outcome.fault)) << R"(, "edge": )"
              << (outcome.edge ? std::to_string(*outcome.edge) : "null") << "}\n";
  } else if (outcome) {
    const io::file_units units(file, outcome.objective);
    std::cout << "verified: " << describe(outcome.objective) << ' '
              << (outcome.value ? units.show(*outcome.value) : std::string(name_of(outcome.status)))
              << '\n';
  }
  return outcome ? exit_answer : exit_unproved;
}

}  // namespace

solve_hook add_solve_outputs(command& solve) {
  const auto wanted = std::make_shared<solve_outputs>();
  solve.option("--certificate", "OUT", "Write the proof as JSON, for verify; - is standard output",
               [wanted](const std::string& path) {
                 if (path.empty()) throw error("expected a file name");
                 wanted->certificate = path;
               });
  add_dot_flag(solve, wanted->dot);
  const auto handler = [wanted](const io::graph_file& file, const auto& /*graph*/,
                                const auto& answer) {
    return write_outputs(*wanted, file, answer);
  };
  return {[wanted] { return wanted->certificate || wanted->dot; }, handler, handler};
}

void add_verify_command(command& program) {
  const auto arguments = std::make_shared<verify_arguments>();
  command subcommand =
      program.subcommand("verify", "Check a certificate against its graph, without solving");
  subcommand.flag("--json", "Print JSON", arguments->json);
  add_input_options(subcommand, arguments->input);
  arguments->input.keeps_times = true;
  subcommand.text("CERTIFICATE", "", "What solve --certificate wrote", arguments->certificate)
      .required();
  subcommand.action([arguments] { return run_verify(*arguments); });
}

}  // namespace meancycle::cli
