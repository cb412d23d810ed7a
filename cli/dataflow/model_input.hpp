/// The arguments that `throughput` and `buffers` share: the model, and the limit on memory.
#pragma once

#include <cstdint>
#include <string>

#include "command.hpp"
#include "meancycle/dataflow/sdf3.hpp"
#include "progress.hpp"

namespace meancycle::cli {

class model_input {
 public:
  /// Adds FILE, --serial and --memory. This object must outlive the program's run.
  void declare(command& subcommand);

  /// Prints the reader's warnings.
  dataflow::sdf3_file read(progress_line& activity) const;

  [[nodiscard]] std::uint64_t memory_limit() const;

  /// Says on standard error which limit on memory ended a search: the system's, or --memory.
  void report_memory(bool system_refused) const;

 private:
  std::string path_;
  std::uint64_t mebibytes_ = 0;
  bool serial_ = false;
};

}  // namespace meancycle::cli
