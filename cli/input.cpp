#include "input.hpp"

#include <array>
#include <cstddef>
#include <filesystem>
#include <iostream>
#include <vector>

#include "meancycle/io/read.hpp"
#include "progress.hpp"

namespace meancycle::cli {
namespace {

void set_format(const std::string& name, io::read_options& reading) {
  using io::file_format;
  constexpr std::array formats{file_format::automatic,
                               file_format::dimacs,
                               file_format::matrix_market,
                               file_format::matrix_market,
                               file_format::plain,
                               file_format::csv,
                               file_format::csv};
  reading.format = formats.at(
      parse_choice(name, {"auto", "dimacs", "matrix-market", "mtx", "plain", "csv", "tsv"}));
  if (name == "tsv" && !reading.delimiter) reading.delimiter = '\t';
}

/// The list is a row of CSV, so a name in quotes may hold a comma.
std::vector<std::string> parse_columns(const std::string& list) {
  const std::string line = list + '\n';
  io::detail::record row;
  if (row.split(line, ',') != io::detail::split_status::complete || row.fields.size() < 3 ||
      row.fields.size() > 4) {
    throw error("expected three or four names or numbers: FROM,TO,WEIGHT[,TIME]");
  }
  return {row.fields.begin(), row.fields.end()};
}

char parse_delimiter(const std::string& text) {
  if (text == "tab" || text == "\\t") return '\t';
  if (text == "space") return ' ';
  if (text.size() != 1) throw error("expected one character, tab or space");
  return text.front();
}

char parse_decimal(const std::string& text) {
  if (text == "." || text == ",") return text.front();
  return parse_choice(text, {"point", "comma"}) == 0 ? '.' : ',';
}

}  // namespace

void add_input_options(command& subcommand, input_options& input) {
  io::read_options& reading = input.reading;
  subcommand
      .text("FILE", "", "DIMACS, Matrix Market, CSV or a list of edges; - is standard input",
            input.path)
      .required();
  for (argument added :
       {subcommand.option("--format", "NAME", "dimacs, matrix-market, plain, csv or tsv",
                          [&](const std::string& text) { set_format(text, reading); }),
        subcommand.option("--columns", "LIST", "FROM,TO,WEIGHT[,TIME]: names, or numbers from 1",
                          [&](const std::string& text) { reading.columns = parse_columns(text); }),
        subcommand.option(
            "--delimiter", "CHAR", "What separates fields: a character, tab or space",
            [&](const std::string& text) { reading.delimiter = parse_delimiter(text); }),
        subcommand.option("--decimal", "MARK", "point or comma; the other may group thousands",
                          [&](const std::string& text) { reading.decimal = parse_decimal(text); }),
        subcommand.whole("--skip", "N", "Pass over the first N lines", reading.skip),
        subcommand.flag("--comments", "Lines that start with # or % are comments",
                        [&] { reading.comments = true; }),
        subcommand.flag("--no-comments", "Such lines are edges", [&] { reading.comments = false; })
            .excludes("--comments")}) {
    added.group("Where the file's content leaves a doubt");
  }
}

io::graph_file read_input(const input_options& input, bool for_ratio) {
  progress_line activity;
  if (input.path != "-") activity.show("reading " + io::detail::terminal_text(input.path));
  io::graph_file file = input.path == "-"
                            ? io::read_graph(std::cin, input.reading, "<stdin>")
                            : io::read_graph(std::filesystem::path(input.path), input.reading);
  activity.clear();
  if (for_ratio && !file.has_times() && file.vertex_count != 0 && input.reading.columns.empty()) {
    if (!file.unused_columns.empty()) {
      throw io::read_error(file.source, file.lines[0],
                           "no column is called time, transit or tokens, but " +
                               io::detail::excerpt(file.unused_columns.front()) +
                               " has numbers: choose with --columns FROM,TO,WEIGHT[,TIME]");
    }
    file.notes.push_back(io::detail::place(file.source, 0) +
                         ": there are no times, so each edge takes 1");
  }
  for (const std::string& note : file.notes) std::cerr << note << '\n';
  return file;
}

}  // namespace meancycle::cli
