/// Reads a synchronous or cyclo-static dataflow model from SDF3's XML.
#pragma once

#include <string>
#include <vector>

#include "meancycle/dataflow/model.hpp"

namespace meancycle::cli {

struct sdf3_file {
  dataflow::model model;
  /// `FILE:LINE: remark`, for what might change the period and was left out or had to be chosen.
  std::vector<std::string> notes;
};

/// The file may be gzip, and "-" is standard input. Throws `io::read_error`.
sdf3_file read_sdf3(const std::string& path);

}  // namespace meancycle::cli
