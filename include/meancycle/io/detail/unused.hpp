/// Says which numbers of an input were not used, and names the flag that would use them.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "meancycle/io/detail/columns.hpp"
#include "meancycle/io/graph_file.hpp"

namespace meancycle::io::detail {

/// Identifiers, and what only places or colours a drawing.
inline bool is_bookkeeping(std::string_view name, bool of_vertex) {
  const std::string word = bare_name(name);
  return is_one_of(word, {"",
                          "#",
                          "id",
                          "key",
                          "index",
                          "edge id",
                          "edge_id",
                          "unnamed: 0",
                          "pos",
                          "lp",
                          "xlp",
                          "head_lp",
                          "tail_lp",
                          "color",
                          "fontcolor",
                          "fontsize",
                          "penwidth",
                          "arrowsize",
                          "labelangle",
                          "labeldistance",
                          "labelfontsize",
                          "headport",
                          "tailport"}) ||
         (of_vertex &&
          is_one_of(word, {"x",     "y",         "z",      "vx",     "vy",          "fx",
                           "fy",    "r",         "g",      "b",      "lat",         "lon",
                           "size",  "width",     "height", "margin", "peripheries", "sides",
                           "rects", "fillcolor", "group",  "name"}));
}

inline bool names_a_fee(std::string_view name) {
  const std::string word = bare_name(name);
  return word.starts_with("fee") || word.ends_with("fee") || word.ends_with("fees") ||
         is_one_of(word, {"commission", "taker", "maker"});
}

inline bool names_a_label(std::string_view name) {
  return is_one_of(bare_name(name), {"label", "edge label", "xlabel"});
}

/// "'a' has numbers", or "'a', 'b' and 2 more have numbers".
inline std::string having_numbers(const name_list& names) {
  constexpr std::size_t most_listed = 4;
  std::string text = excerpt(names[0]);
  for (std::size_t k = 1; k < names.size(); ++k) {
    text += k + 1 == names.size() || k == most_listed ? " and " : ", ";
    text += k == most_listed ? std::to_string(names.size() - k) + " more" : excerpt(names[k]);
    if (k == most_listed) break;
  }
  return text + (names.size() == 1 ? " has numbers" : " have numbers");
}

inline name_list worth_a_note(const std::vector<std::string>& names, bool of_vertex) {
  name_list kept;
  for (const std::string& name : names) {
    if (!is_bookkeeping(name, of_vertex)) kept.push_back(name);
  }
  return kept;
}

/// Empty if there is nothing to say.
inline std::string vertex_hint(const std::vector<std::string>& unused,
                               const read_options& options) {
  const name_list names = worth_a_note(unused, true);
  if (names.empty() || options.product) return "";
  return "on the vertices, " + having_numbers(names) +
         " that are not used: to add one to each edge that leaves its vertex, use --vertex-weight "
         "NAME";
}

/// A user who names the weight has seen the other columns, so only a fee or an ask gets a note
/// then.
inline std::vector<std::string> remarks_on_unused(const std::vector<std::string>& of_edges,
                                                  const std::vector<std::string>& of_vertices,
                                                  const read_options& options) {
  std::vector<std::string> remarks;
  name_list others;
  for (const std::string_view name : worth_a_note(of_edges, false)) {
    if (options.product && names_a_fee(name) && !fee_is_column(options)) {
      remarks.push_back(excerpt(name) +
                        " is not used: to multiply each rate by 1 - fee, use --fee NAME");
    } else if (options.product && names_an_ask(name)) {
      remarks.push_back(excerpt(name) +
                        " is not used: a table with a bid and an ask has two edges "
                        "a row, unless it has a rate or --weight or --columns names one");
    } else if (options.columns.empty() && options.weight.empty()) {
      others.push_back(name);
    }
  }
  if (!others.empty()) {
    remarks.push_back(having_numbers(others) +
                      " that are not used: choose with --weight NAME, --time NAME or --columns");
  }
  if (std::string hint = vertex_hint(of_vertices, options); !hint.empty()) remarks.push_back(hint);
  return remarks;
}

/// For a file that is read. A ratio is refused if its times may be among the unused numbers.
inline void note_unused(graph_file& file, const read_options& options) {
  if (options.ratio && !file.has_times() && file.vertex_count != 0) {
    name_list candidates = worth_a_note(file.unused_columns, false);
    std::erase_if(candidates, names_a_label);
    if (!candidates.empty() && options.columns.empty()) {
      const std::string more = vertex_hint(file.unused_vertex_attributes, options);
      throw line_fault("no column is called time, transit or tokens, but " +
                           having_numbers(candidates) + ": choose with --time NAME or " +
                           std::string(columns_hint) + (more.empty() ? "" : "; " + more),
                       file.lines[0]);
    }
    add_note(file, 0, "there are no times, so each edge takes 1; --time NAME chooses them");
  }
  for (const std::string& remark :
       remarks_on_unused(file.unused_columns, file.unused_vertex_attributes, options)) {
    add_note(file, 0, remark);
  }
}

}  // namespace meancycle::io::detail
