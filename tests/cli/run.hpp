/// Runs the command as a user would, through the shell.
#pragma once

#include <filesystem>
#include <string>

struct run_result {
  int status = 0;
  std::string out;
  std::string err;
};

/// A folder that lasts as long as this object, and in which scripts run.
class sandbox {
 public:
  sandbox();
  sandbox(const sandbox&) = delete;
  sandbox& operator=(const sandbox&) = delete;
  ~sandbox();

  void write(const std::string& name, const std::string& content) const;
  [[nodiscard]] std::string read(const std::string& name) const;

  /// In `script`, `meancycle` is the command under test, and `(launch ARGS)` becomes it.
  [[nodiscard]] run_result run(const std::string& script, const std::string& input = "") const;

 private:
  std::filesystem::path folder_;
};

inline bool holds(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

/// The text as one word of the shell.
std::string shell_word(const std::string& text);
