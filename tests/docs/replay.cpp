/// Runs a transcript's commands in a fresh copy of a folder, and compares what they print.

#include <sys/wait.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <stdexcept>
#include <string>

#include "transcript.hpp"

namespace {

namespace fs = std::filesystem;

struct outcome {
  std::string output;
  int status = 0;
};

/// Each command gets a shell of its own, in which `$?` starts as the previous command's status.
outcome run(const std::string& command, int previous_status) {
  const std::string script =
      "exec 2>&1 </dev/null; (exit " + std::to_string(previous_status) + ")\n" + command;
  std::FILE* pipe = popen(script.c_str(), "r");
  if (pipe == nullptr) throw std::runtime_error("cannot start a shell");
  outcome result;
  for (int c = 0; (c = std::fgetc(pipe)) != EOF;) result.output += static_cast<char>(c);
  const int ending = pclose(pipe);
  result.status = WIFEXITED(ending) ? WEXITSTATUS(ending) : 128 + WTERMSIG(ending);
  return result;
}

void enter_copy(const fs::path& data, const fs::path& copy) {
  fs::remove_all(copy);
  fs::create_directories(copy);
  fs::copy(data, copy, fs::copy_options::recursive);
  fs::current_path(copy);
}

void prepend_to_path(const std::string& folder) {
  const char* path = std::getenv("PATH");
  setenv("PATH", (folder + ':' + (path != nullptr ? path : "/usr/bin:/bin")).c_str(), 1);
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 5) throw std::runtime_error("usage: replay TRANSCRIPT DATA COPY PROGRAMS");
  std::ifstream file(argv[1]);
  const auto steps = transcript::parse(file);
  if (steps.empty()) throw std::runtime_error(std::string(argv[1]) + ": no commands");
  enter_copy(argv[2], argv[3]);
  prepend_to_path(argv[4]);

  bool all_as_shown = true;
  outcome last;
  for (const auto& step : steps) {
    last = run(step.command, last.status);
    std::cout << "$ " << step.command << '\n' << last.output;
    if (!transcript::is_as_shown(step, last.output, last.status)) {
      std::cout << "^^^ FAILED, with status " << last.status << ". The manual shows:\n"
                << step.output << "^^^\n";
      all_as_shown = false;
    }
  }
  return all_as_shown ? EXIT_SUCCESS : EXIT_FAILURE;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return EXIT_FAILURE;
}
