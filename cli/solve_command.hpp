/// `meancycle solve`.
#pragma once

#include <cstdint>
#include <functional>

#include "command.hpp"
#include "meancycle/core/digraph.hpp"
#include "meancycle/core/result.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::cli {

/// Further outputs of `solve`, such as a certificate.
struct solve_hook {
  /// Gets each verified result before the report is printed. It returns true if it has written to
  /// standard output in the report's place.
  template <class W>
  using handler = std::function<bool(const io::graph_file&, const digraph<W>&, const result<W>&)>;

  /// Whether the arguments ask for any. If not, `solve` frees the file's edges early.
  std::function<bool()> wanted = [] { return false; };
  handler<std::int64_t> exact{};
  handler<double> floating{};
};

/// `add_outputs` is called last, to declare more options.
void add_solve_command(command& program, const std::function<solve_hook(command&)>& add_outputs);

}  // namespace meancycle::cli
