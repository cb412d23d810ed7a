#include "cli/run.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <stdexcept>

sandbox::sandbox() {
  std::string pattern = std::filesystem::temp_directory_path() / "meancycle-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  folder_ = pattern;
}

sandbox::~sandbox() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

void sandbox::write(const std::string& name, const std::string& content) const {
  std::ofstream(folder_ / name, std::ios::binary) << content;
}

std::string sandbox::read(const std::string& name) const {
  std::ostringstream content;
  content << std::ifstream(folder_ / name, std::ios::binary).rdbuf();
  return content.str();
}

run_result sandbox::run(const std::string& script, const std::string& input) const {
  write(".in", input);
  const std::string whole = "launch() { exec " MEANCYCLE_COMMAND
                            " \"$@\"; }\n"
                            "meancycle() { (launch \"$@\"); }\n"
                            "cd " +
                            shell_word(folder_) + " && {\n" + script + "\n} <.in >.out 2>.err";
  const int status = std::system(whole.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read(".out"), read(".err")};
}

std::string shell_word(const std::string& text) {
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + '\'';
}
