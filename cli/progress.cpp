#include "progress.hpp"

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <sstream>
#include <string_view>
#include <thread>

#include "command.hpp"
#include "units.hpp"

#ifdef _WIN32
#include <io.h>
#else
#include <sys/ioctl.h>
#include <unistd.h>
#endif

namespace meancycle::cli {
namespace {

using clock = std::chrono::steady_clock;

// A signal handler can reach nothing else.
std::atomic<int> interruptible_scopes = 0;
std::atomic<bool> interrupt_seen = false;
std::atomic<clock::rep> first_interrupt = 0;

void on_interrupt(int /*signal*/) {
  // Programs such as timeout send one interrupt twice: to the process, and to its group.
  constexpr auto echo = std::chrono::milliseconds(200);
  std::signal(SIGINT, on_interrupt);
  const clock::duration now = clock::now().time_since_epoch();
  if (interrupt_seen) {
    if (now - clock::duration(first_interrupt) < echo) return;
  } else if (interruptible_scopes > 0) {
    first_interrupt = now.count();
    interrupt_seen = true;
    return;
  }
  constexpr std::string_view message = "\nmeancycle: interrupted\n";
  [[maybe_unused]] const auto written = write(2, message.data(), message.size());
  std::_Exit(exit_unproved);
}

/// The width of standard error, or 0 if it is no terminal that can redraw a line.
std::size_t terminal_width() {
  const char* const kind = std::getenv("TERM");
  if (isatty(2) == 0 || (kind != nullptr && std::string_view(kind) == "dumb")) return 0;
#ifndef _WIN32
  if (winsize size{}; ioctl(2, TIOCGWINSZ, &size) == 0 && size.ws_col != 0) return size.ws_col;
#endif
  return 80;
}

/// A line that wraps cannot be redrawn. Any character past ASCII may be two columns wide.
std::string fitted(std::string_view text, std::size_t width) {
  std::size_t bytes = 0;
  for (std::size_t used = 0; bytes < text.size(); ++bytes) {
    const auto byte = static_cast<unsigned char>(text[bytes]);
    if ((byte & 0xC0U) == 0x80) continue;  // Not the first byte of its character.
    if (used + 2 >= width) break;
    used += byte < 0x80 ? 1 : 2;
  }
  return std::string(text.substr(0, bytes));
}

}  // namespace

class progress_line::painter {
 public:
  painter() : thread_([this] { run(); }) {}
  painter(const painter&) = delete;
  painter& operator=(const painter&) = delete;

  ~painter() {
    {
      const std::lock_guard lock(mutex_);
      done_ = true;
    }
    wake_.notify_one();
    thread_.join();
    set("");
  }

  void set(const std::string& text) {
    const std::lock_guard lock(mutex_);
    text_ = text;
    if (text.empty() && drawn_) draw("");
  }

 private:
  void run() {
    std::unique_lock lock(mutex_);
    auto pause = std::chrono::milliseconds(500);
    while (!wake_.wait_for(lock, pause, [this] { return done_; })) {
      pause = std::chrono::milliseconds(100);
      const auto seconds = std::chrono::duration_cast<std::chrono::seconds>(clock::now() - start_);
      if (!text_.empty()) draw(std::to_string(seconds.count()) + " s  " + text_);
    }
  }

  void draw(const std::string& text) {
    std::fputs(('\r' + fitted(text, terminal_width()) + "\x1B[K").c_str(), stderr);
    drawn_ = !text.empty();
  }

  clock::time_point start_ = clock::now();
  std::mutex mutex_;
  std::condition_variable wake_;
  std::string text_;
  bool drawn_ = false;
  bool done_ = false;
  std::thread thread_;
};

progress_line::progress_line() {
  if (terminal_width() != 0) painter_ = std::make_unique<painter>();
}

progress_line::~progress_line() = default;

void progress_line::show(const std::string& text) {
  if (painter_) painter_->set(text);
}

void progress_line::clear() { show(""); }

std::function<bool(const progress&)> progress_line::watcher(const fraction<>& scale) {
  return [this, unit = static_cast<double>(scale)](const progress& state) {
    if (painter_) {
      std::ostringstream text;
      text << state.stage << ": ";
      if (state.best_mean) text << "best so far " << *state.best_mean * unit << ", ";
      text << counted(state.edge_scans, "edge scan", "edge scans");
      show(text.str());
    }
    return !interrupted();
  };
}

void handle_interrupts() { std::signal(SIGINT, on_interrupt); }

interruptible::interruptible() { ++interruptible_scopes; }
interruptible::~interruptible() { --interruptible_scopes; }

bool interrupted() { return interrupt_seen; }

}  // namespace meancycle::cli
