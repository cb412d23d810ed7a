/// `read_input`, apart from the flags in input.cpp, since meancycle-mpi has a reader of its own.
#include <filesystem>
#include <iostream>
#include <string>

#include "input.hpp"
#include "meancycle/io/formats.hpp"
#include "meancycle/io/text.hpp"
#include "progress.hpp"

namespace meancycle::cli {

io::graph_file read_input(const input_options& input, bool for_ratio) {
  progress_line activity;
  if (input.path != "-") activity.show("reading " + io::terminal_text(input.path));
  io::read_options reading = input.reading;
  reading.ratio = for_ratio;
  if (input.subcommand) reading.minimum = input.subcommand->was_given("--min");
  io::graph_file file = input.path == "-" ? io::read_file(std::cin, reading, "<stdin>")
                                          : io::read_file(input.path, reading);
  activity.clear();
  const auto add_note = [&](const char* remark) {
    file.notes.push_back(io::place(file.source, 0) + ": " + remark);
  };
  if (file.has_times() && !for_ratio && input.subcommand &&
      input.subcommand->was_given("--ratio") == false) {
    const char* const remark = "the times are used only with --ratio";
    if (!reading.time.empty()) add_note(remark);
    file.description.insert(file.description.rfind("; "), std::string("; ") + remark);
  }
  if (reading.product && !input.undoes_logarithms) {
    add_note("with --product, the numbers shown are in natural logarithms of the factors");
  }
  for (const std::string& note : file.notes) std::cerr << note << '\n';
  return file;
}

}  // namespace meancycle::cli
