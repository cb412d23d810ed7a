#include "dataflow/model_input.hpp"

#include <algorithm>
#include <iostream>

#include "meancycle/dataflow/result.hpp"

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace meancycle::cli {
namespace {

constexpr std::uint64_t mebibyte = std::uint64_t{1} << 20U;

/// A system that promises more than it has would kill the process, and the bounds with it.
std::uint64_t usual_mebibytes() {
  const std::uint64_t usual = dataflow::options{}.memory_limit / mebibyte;
#ifdef _SC_PHYS_PAGES
  if (const long pages = sysconf(_SC_PHYS_PAGES); pages > 0) {
    const auto bytes = std::uint64_t(pages) * std::uint64_t(sysconf(_SC_PAGESIZE));
    return std::min(usual, bytes / mebibyte * 3 / 4);
  }
#endif
  return usual;
}

}  // namespace

void model_input::declare(command& subcommand) {
  mebibytes_ = usual_mebibytes();
  subcommand.text("FILE", "", "An SDF or CSDF model in SDF3's XML, or - for standard input", path_)
      .required();
  subcommand.flag("--serial", "Let no actor's firings overlap", serial_);
  subcommand.whole(
      "--memory", "MIB",
      "Stop with bounds past this much memory (default " + std::to_string(mebibytes_) + ")",
      mebibytes_, 1, UINT64_MAX / mebibyte);
}

dataflow::sdf3_file model_input::read(progress_line& activity) const {
  activity.show("reading");
  dataflow::sdf3_file file =
      path_ == "-" ? dataflow::read_sdf3(std::cin, "<stdin>") : dataflow::read_sdf3(path_);
  activity.clear();
  for (const std::string& note : file.notes) std::cerr << note << '\n';
  file.model.serial = serial_;
  return file;
}

std::uint64_t model_input::memory_limit() const { return mebibytes_ * mebibyte; }

void model_input::report_memory(bool system_refused) const {
  if (system_refused) {
    std::cerr << "meancycle: out of memory: the system refused to give this process more (see "
                 "'ulimit -v', or the limit of its container)\n";
  } else {
    std::cerr << "meancycle: the model needs more memory than the limit of " << mebibytes_
              << " MiB, which --memory sets\n";
  }
}

}  // namespace meancycle::cli
