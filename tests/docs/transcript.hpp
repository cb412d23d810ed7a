/// Terminal sessions as the manual shows them.
#pragma once

#include <cstddef>
#include <istream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace transcript {

inline constexpr std::string_view wildcard = "...";

struct step {
  std::string command;
  std::string output;
};

/// A command starts with "$ ". It goes on after a backslash, and on lines that start with "> ".
inline std::vector<step> parse(std::istream& in) {
  std::vector<step> steps;
  for (std::string line; std::getline(in, line);) {
    if (line.starts_with("$ ")) {
      steps.push_back({line.substr(2), ""});
    } else if (steps.empty()) {
      throw std::runtime_error("a console block must start with \"$ \", not with: " + line);
    } else if (steps.back().output.empty() && line.starts_with("> ")) {
      steps.back().command += '\n' + line.substr(2);
    } else if (steps.back().command.ends_with('\\')) {
      steps.back().command += '\n' + line;
    } else {
      steps.back().output += line + '\n';
    }
  }
  return steps;
}

/// Drops what a reader cannot see: spaces at the ends of lines, and empty lines at the end.
inline std::string visible(const std::string& text) {
  std::istringstream in(text);
  std::string kept;
  for (std::string line; std::getline(in, line);) {
    kept += line.substr(0, line.find_last_not_of(" \r") + 1) + '\n';
  }
  return kept.substr(0, kept.find_last_not_of('\n') + 1);
}

/// Whether `text` is `pattern`, with any text in place of each wildcard.
inline bool matches(std::string_view pattern, std::string_view text) {
  std::size_t gap = pattern.find(wildcard);
  if (gap == std::string_view::npos) return pattern == text;
  if (!text.starts_with(pattern.substr(0, gap))) return false;
  text.remove_prefix(gap);
  for (;;) {
    pattern.remove_prefix(gap + wildcard.size());
    gap = pattern.find(wildcard);
    if (gap == std::string_view::npos) return text.ends_with(pattern);
    const std::size_t found = text.find(pattern.substr(0, gap));
    if (found == std::string_view::npos) return false;
    text.remove_prefix(found + gap);
  }
}

/// Whether a command did as shown. It may end with status 1 or 2 only if the manual shows how its
/// message starts, so that a wildcard cannot hide a failure.
inline bool is_as_shown(const step& shown, const std::string& output, int status) {
  const std::string pattern = visible(shown.output);
  const bool shows_message = !pattern.empty() && !pattern.starts_with(wildcard);
  const bool status_fits = status == 0 || (shows_message && (status == 1 || status == 2));
  return status_fits && matches(pattern, visible(output));
}

}  // namespace transcript
