#include "input.hpp"

#include <string>
#include <utility>
#include <vector>

#include "meancycle/io/detail/record.hpp"

namespace meancycle::cli {
namespace {

void set_format(const std::string& name, io::read_options& reading) {
  using io::file_format;
  const std::vector<std::pair<std::string, file_format>> formats{
      {"auto", file_format::automatic},
      {"csv", file_format::csv},
      {"tsv", file_format::csv},
      {"plain", file_format::plain},
      {"matrix", file_format::matrix},
      {"dimacs", file_format::dimacs},
      {"matrix-market", file_format::matrix_market},
      {"mtx", file_format::matrix_market},
      {"dot", file_format::dot},
      {"graphml", file_format::graphml},
      {"json", file_format::node_link},
      {"lgf", file_format::lgf},
      {"konect", file_format::konect},
      {"teg", file_format::teg}};
  std::vector<std::string> names;
  for (const auto& format : formats) names.push_back(format.first);
  reading.format = formats[parse_choice(name, names)].second;
  if (name == "tsv" && !reading.delimiter) reading.delimiter = '\t';
}

/// The list is a row of CSV, so a name in quotes may hold a comma.
std::vector<std::string> parse_columns(const std::string& list) {
  const std::string line = list + '\n';
  io::detail::record row;
  if (row.split(line, ',') != io::detail::split_status::complete || row.fields.size() > 4) {
    throw error("expected FROM,TO,WEIGHT[,TIME], or for attributes WEIGHT[,TIME]");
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
      .text("FILE", "", "Edges, a matrix or a graph file, perhaps in gzip; - is standard input",
            input.path)
      .required();
  input.subcommand = subcommand;
  subcommand.flag("--product", "Weights are factors, such as rates, that multiply along a cycle",
                  reading.product);
  for (argument added :
       {subcommand.option("--format", "NAME",
                          "csv, tsv, plain, matrix, dimacs, matrix-market, dot, graphml, json, "
                          "lgf, konect or teg",
                          [&](const std::string& text) { set_format(text, reading); }),
        subcommand.option("--columns", "LIST", "FROM,TO,WEIGHT[,TIME]: names, or numbers from 1",
                          [&](const std::string& text) { reading.columns = parse_columns(text); }),
        subcommand
            .option("--absent", "X", "Matrix entries equal to X are no edge; may be repeated",
                    [&](const std::string& text) { reading.absent.push_back(text); })
            .repeatable(),
        subcommand.option(
            "--delimiter", "CHAR", "What separates fields: a character, tab or space",
            [&](const std::string& text) { reading.delimiter = parse_delimiter(text); }),
        subcommand.option("--decimal", "MARK", "point or comma; the other may group thousands",
                          [&](const std::string& text) { reading.decimal = parse_decimal(text); }),
        subcommand.whole("--skip", "N", "Pass over the first N lines", reading.skip),
        subcommand.flag("--comments", "Lines that start with #, % or // are comments",
                        [&] { reading.comments = true; }),
        subcommand.flag("--no-comments", "Such lines are edges", [&] { reading.comments = false; })
            .excludes("--comments")}) {
    added.group("Where the file's content leaves a doubt");
  }
}

}  // namespace meancycle::cli
