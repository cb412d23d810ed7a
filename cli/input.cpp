#include "input.hpp"

#include <cstddef>
#include <string>
#include <vector>

namespace meancycle::cli {
namespace {

void set_format(const std::string& name, io::read_options& reading) {
  std::vector<std::string> names;
  for (const auto& format : io::format_names) names.emplace_back(format.first);
  reading.format = io::format_names.at(parse_choice(name, names)).second;
  if (name == "tsv" && !reading.delimiter) reading.delimiter = '\t';
}

/// As in CSV, a name in quotes may hold a comma, and there two quotes stand for one.
std::vector<std::string> parse_names(const std::string& list, std::size_t least, std::size_t most,
                                     const std::string& expected) {
  std::vector<std::string> names(1);
  bool in_quotes = false;
  for (std::size_t at = 0; at < list.size(); ++at) {
    std::string& name = names.back();
    if (list[at] == '"' && (in_quotes || name.empty())) {
      if (in_quotes && list[at + 1] == '"') {
        name += list[at++];
      } else {
        in_quotes = !in_quotes;
      }
    } else if (list[at] == ',' && !in_quotes) {
      names.emplace_back();
    } else if (list[at] != ' ' || in_quotes || !name.empty()) {
      name += list[at];
    }
  }
  if (in_quotes || names.size() < least || names.size() > most) throw error("expected " + expected);
  for (std::string& name : names) name.erase(name.find_last_not_of(' ') + 1);
  return names;
}

void add_model_options(command& subcommand, io::read_options& reading) {
  const auto name = [&](const char* flag, const char* kind, const char* help, std::string& value) {
    return subcommand.option(flag, kind, help, [&value](const std::string& text) {
      if (text.empty()) throw error("the value is empty");
      value = text;
    });
  };
  for (argument added : {
           subcommand.option(
               "--ends", "FROM,TO", "A table's two columns of vertices",
               [&](const std::string& text) { reading.ends = parse_names(text, 2, 2, "FROM,TO"); }),
           name("--weight", "NAME", "The column or attribute with the weights", reading.weight),
           name("--time", "NAME", "The column or attribute with the times", reading.time),
           subcommand.option(
               "--columns", "LIST", "FROM,TO,WEIGHT[,TIME] at once: names, or numbers from 1",
               [&](const std::string& text) {
                 reading.columns = parse_names(
                     text, 1, 4, "FROM,TO,WEIGHT[,TIME], or for attributes WEIGHT[,TIME]");
               }),
           name("--vertex-weight", "NAME",
                "Add this attribute of a vertex to each edge that leaves it",
                reading.vertex_weight),
           name("--names", "NAME", "Call the vertices by this attribute", reading.names),
           subcommand.flag("--transpose",
                           "Reverse the edges: row i, column j is the edge from j to i",
                           reading.transpose),
           subcommand
               .option("--absent", "X", "A weight of X means no edge; may be repeated",
                       [&](const std::string& text) { reading.absent.push_back(text); })
               .repeatable(),
           subcommand.flag("--product",
                           "Weights are factors, such as rates, that multiply along a cycle",
                           reading.product),
           name("--fee", "F", "With --product, multiply each rate by 1 - F; a number, or a column",
                reading.fee),
       }) {
    added.group("What the file's numbers mean");
  }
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
      .text("FILE", "", "A table of edges, a matrix or a graph file; - is standard input",
            input.path)
      .required();
  input.subcommand = subcommand;
  add_model_options(subcommand, reading);
  for (argument added :
       {subcommand.option("--format", "NAME",
                          "csv, tsv, plain, matrix, dimacs, matrix-market, dot, graphml, json, "
                          "lgf, konect or teg",
                          [&](const std::string& text) { set_format(text, reading); }),
        subcommand.option(
            "--delimiter", "CHAR", "What separates fields: a character, tab or space",
            [&](const std::string& text) { reading.delimiter = parse_delimiter(text); }),
        subcommand.option("--decimal", "MARK",
                          "The decimal mark, point or comma; the other may group thousands",
                          [&](const std::string& text) { reading.decimal = parse_decimal(text); }),
        subcommand.whole("--skip", "N", "Skip the first N lines", reading.skip),
        subcommand.flag("--comments", "Lines that start with #, % or // are comments",
                        [&] { reading.comments = true; }),
        subcommand
            .flag("--no-comments", "Lines that start with #, % or // are edges",
                  [&] { reading.comments = false; })
            .excludes("--comments")}) {
    added.group("How the file is written");
  }
}

}  // namespace meancycle::cli
