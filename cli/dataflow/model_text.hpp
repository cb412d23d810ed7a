/// The pieces that the reports of `throughput` and `buffers` share.
#pragma once

#include <cstddef>
#include <iostream>
#include <string>
#include <vector>

#include "analysis/output.hpp"
#include "meancycle/dataflow/model.hpp"
#include "meancycle/io/text.hpp"

namespace meancycle::cli {

/// "37", or "13/2 (6.5)".
std::string exact_and_decimal(const fraction<>& value);

/// One line, with its label in a column.
void print_fact(const std::string& label, const std::string& text);

/// The names of these actors, cut short if they are many.
std::string actors_text(const dataflow::model& system, const std::vector<std::size_t>& actors);

/// A blank line and a table of these channels, unless there are none.
void print_channels(const dataflow::model& system, const std::vector<std::size_t>& channels);

/// The next field of an open JSON object: the names of the chosen actors or channels.
template <class Named>
void print_json_names(const char* key, const std::vector<Named>& items,
                      const std::vector<std::size_t>& chosen) {
  json_key(key);
  print_json_array(chosen.size(),
                   [&](std::size_t k) { std::cout << io::json_string(items[chosen[k]].name); });
}

}  // namespace meancycle::cli
