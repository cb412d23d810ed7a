/// `read_input`, apart from the flags in input.cpp, since meancycle-mpi has a reader of its own.
#include <iostream>
#include <string>

#include "formats/documents.hpp"
#include "formats/input_bytes.hpp"
#include "input.hpp"
#include "meancycle/io/detail/read_any.hpp"
#include "progress.hpp"

namespace meancycle::cli {

io::graph_file read_input(const input_options& input, bool for_ratio) {
  using io::detail::add_note;
  progress_line activity;
  if (input.path != "-") activity.show("reading " + io::detail::terminal_text(input.path));
  io::read_options reading = input.reading;
  if (input.subcommand) reading.minimum = input.subcommand->was_given("--min");
  const input_bytes bytes = open_input(input.path);
  io::graph_file file =
      io::detail::read_any(bytes.read, bytes.size, bytes.source, reading, read_document);
  activity.clear();
  if (for_ratio && !file.has_times() && file.vertex_count != 0 && reading.columns.empty()) {
    if (!file.unused_columns.empty()) {
      throw io::read_error(file.source, file.lines[0],
                           "no column is called time, transit or tokens, but " +
                               io::detail::excerpt(file.unused_columns.front()) +
                               " has numbers: choose with --columns FROM,TO,WEIGHT[,TIME]");
    }
    add_note(file, 0, "there are no times, so each edge takes 1");
  }
  if (reading.product && !input.undoes_logarithms) {
    add_note(file, 0, "with --product, the numbers shown are in natural logarithms of the factors");
  }
  for (const std::string& note : file.notes) std::cerr << note << '\n';
  return file;
}

}  // namespace meancycle::cli
