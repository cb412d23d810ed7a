/// The processor time and memory of a whole process, which is stopped after `patience` seconds.
#pragma once

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

struct process_cost {
  double seconds = 0;
  double megabytes = 0;
  int status = 0;
};

inline process_cost run_once(std::vector<std::string> words, const std::filesystem::path& output,
                             rlim_t patience) {
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  std::fflush(stdout);
  const pid_t child = fork();
  if (child == 0) {
    const rlimit limit{patience, patience};
    setrlimit(RLIMIT_CPU, &limit);
    if (std::freopen(output.c_str(), "w", stdout) != nullptr &&
        std::freopen("/dev/null", "w", stderr) != nullptr) {
      execvp(arguments[0], arguments.data());
    }
    _exit(127);
  }
  process_cost cost;
  rusage used{};
  if (child < 0 || wait4(child, &cost.status, 0, &used) < 0) throw std::runtime_error("cannot run");
  for (const timeval& part : {used.ru_utime, used.ru_stime}) {
    cost.seconds += static_cast<double>(part.tv_sec) + static_cast<double>(part.tv_usec) / 1e6;
  }
  cost.megabytes = static_cast<double>(used.ru_maxrss) * 1024 / 1e6;
  return cost;
}

/// The best of five turns, or of as many as start within a second.
inline process_cost best_run(const std::vector<std::string>& words,
                             const std::filesystem::path& output, rlim_t patience) {
  process_cost best = run_once(words, output, patience);
  double spent = best.seconds;
  for (int turn = 1; turn < 5 && spent < 1; ++turn) {
    const process_cost next = run_once(words, output, patience);
    spent += next.seconds;
    if (next.seconds < best.seconds) best = next;
  }
  return best;
}

inline std::filesystem::path new_temporary_folder() {
  std::string folder = std::filesystem::temp_directory_path() / "meancycle-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) throw std::runtime_error("cannot make " + folder);
  return folder;
}
