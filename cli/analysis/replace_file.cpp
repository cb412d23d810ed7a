#include "analysis/replace_file.hpp"

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <random>
#include <system_error>

#include "meancycle/io/graph_file.hpp"
#include "progress.hpp"

namespace meancycle::cli {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void throw_last_error() {
  throw std::system_error(errno == 0 ? EIO : errno, std::generic_category());
}

void write_to(const fs::path& path, const std::function<void(std::ostream&)>& write) {
  errno = 0;
  std::ofstream out(path, std::ios::binary);
  if (out) write(out);
  if (out) out.close();
  if (!out) throw_last_error();
}

/// Opens and closes a file, to create it or to see that it may be written.
void touch(const fs::path& path, const char* mode) {
  std::FILE* const file = std::fopen(path.string().c_str(), mode);
  if (file == nullptr || std::fclose(file) != 0) throw_last_error();
}

void replace_regular(fs::path target, bool exists,
                     const std::function<void(std::ostream&)>& write) {
  while (fs::is_symlink(target)) target = target.parent_path() / fs::read_symlink(target);
  if (exists) touch(target, "ab");
  const fs::path draft =
      target.parent_path() / (".meancycle-" + std::to_string(std::random_device()()) + ".tmp");
  const interruptible leaves_no_draft;
  touch(draft, "wbx");
  try {
    if (exists) fs::permissions(draft, fs::status(target).permissions());
    write_to(draft, write);
    fs::rename(draft, target);
  } catch (...) {
    std::error_code ignored;
    fs::remove(draft, ignored);
    throw;
  }
}

}  // namespace

void replace_file(const std::string& path, const std::function<void(std::ostream&)>& write) {
#ifdef SIGXFSZ
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file size then fails the write, like a full disk.
#endif
  try {
    const fs::file_status found = fs::status(path);
    if (fs::exists(found) && !fs::is_regular_file(found)) return write_to(path, write);
    replace_regular(path, fs::exists(found), write);
  } catch (const std::system_error& failure) {
    throw io::read_error(path, 0, "cannot write: " + failure.code().message());
  }
}

}  // namespace meancycle::cli
