/// Reads and writes synchronous and cyclo-static dataflow models in SDF3's XML. These calls are
/// compiled, since the reader needs pugixml: link meancycle::sdf3.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstdint>
#include <filesystem>
#include <istream>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "meancycle/dataflow/model.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::dataflow {

struct sdf3_file {
  dataflow::model model{};
  std::string name{};  ///< Of the graph.

  /// For each channel, its `tokenSize`, or else Kiter's `size`. The writer takes a shorter list.
  std::vector<std::optional<std::int64_t>> token_sizes{};

  /// `FILE:LINE: remark`, for what might change the period and was left out or had to be chosen.
  std::vector<std::string> notes{};
};

/// The file may be gzip. Throws `io::read_error`, also if the build lacked pugixml.
[[nodiscard]] sdf3_file read_sdf3(const std::filesystem::path& path);

/// Reads a stream, opened in binary mode, to its end. Messages call it `source`.
[[nodiscard]] sdf3_file read_sdf3(std::istream& in, const std::string& source = "<stream>");

/// Writes the model in a form that SDF3 and Kiter also read. A serial model gets a self-loop on
/// each actor that lacks one, and a name that is empty or was already used gets a suffix such as
/// `_2`. Throws `error`, before it writes anything, for a malformed model or a time such as 1/3
/// that no decimal gives exactly.
void write_sdf3(std::ostream& out, const sdf3_file& file);

}  // namespace meancycle::dataflow

#include "meancycle/core/detail/restore_macros.inc"
