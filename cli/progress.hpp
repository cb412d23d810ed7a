/// Long work: a line that says what is going on, and Ctrl-C.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "meancycle/core/fraction.hpp"
#include "meancycle/core/options.hpp"

namespace meancycle::cli {

/// One line on standard error, with the time so far. It appears only on a terminal, and only once
/// the work has taken half a second. The destructor erases it.
class progress_line {
 public:
  progress_line();
  progress_line(const progress_line&) = delete;
  progress_line& operator=(const progress_line&) = delete;
  ~progress_line();

  /// Replaces the text, which must be safe for a terminal. This is cheap: a thread draws it.
  void show(const std::string& text);

  /// Erases the line until the next `show`. Call it before printing anything else.
  void clear();

  /// A value for `options::on_progress`, which shows the solve and cancels it on Ctrl-C. Means are
  /// shown multiplied by `scale`.
  std::function<bool(const progress&)> watcher(const fraction<>& scale = 1);

 private:
  class painter;
  std::unique_ptr<painter> painter_;
};

/// From now on, Ctrl-C ends the program with `exit_unproved`.
void handle_interrupts();

/// While one of these lives, the first Ctrl-C only makes `interrupted()` true.
class interruptible {
 public:
  interruptible();
  interruptible(const interruptible&) = delete;
  interruptible& operator=(const interruptible&) = delete;
  ~interruptible();
};

bool interrupted();

}  // namespace meancycle::cli
