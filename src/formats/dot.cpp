/// Reads DOT, with Graphviz's own parser.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/documents.hpp"
#include "formats/dot_survey.hpp"

#ifdef MEANCYCLE_HAVE_CGRAPH
#include <graphviz/cgraph.h>
#endif

namespace meancycle::io::detail {

#ifdef MEANCYCLE_HAVE_CGRAPH

namespace {

/// cgraph keeps no lines, so it gets the text in small pieces, and each edge is noted as it is
/// made.
class dot_parse {
 public:
  struct made_edge {
    Agedge_t* edge;
    std::uint64_t line;
  };

  struct made_node {
    Agnode_t* node;
    std::uint64_t line;
  };

  std::vector<made_edge> edges;
  string_list names;  // In the order of the nodes.
  std::vector<made_node> nodes;

  explicit dot_parse(std::string& text) : stops_(survey_dot(text)), text_(text) {
    ids_.idregister = note_object;
    io_.afread = give_text;
    discipline_.id = &ids_;
    discipline_.io = &io_;
  }
  dot_parse(const dot_parse&) = delete;
  dot_parse& operator=(const dot_parse&) = delete;

  /// Throws at a warning too: each says that the text was cut up in a way that nobody meant.
  Agraph_t* run() {
    current = this;
    agseterr(AGWARN);
    const agusererrf earlier = agseterrf(note_complaint);
    graph_.reset(agread(this, &discipline_));
    agseterrf(earlier);
    current = nullptr;
    if (complaint_line_ != 0)
      throw line_fault("the DOT is broken: " + complaint(), complaint_line_);
    if (graph_ == nullptr) throw line_fault("there is no graph", line_);
    return graph_.get();
  }

 private:
  struct closer {
    void operator()(Agraph_t* graph) const { agclose(graph); }
  };
  using graph_pointer = std::unique_ptr<Agraph_t, closer>;

  static inline dot_parse* current = nullptr;  // cgraph's callbacks carry no state of ours.

  /// A piece ends with a line, or in the middle of an operator. The parser looks one token past a
  /// statement, and so the last whole operator that it has seen is that statement's.
  static int give_text(void* channel, char* out, int room) {
    dot_parse& p = *static_cast<dot_parse*>(channel);
    if (p.given_ == p.text_.size()) return 0;
    if (p.given_ != 0 && p.text_[p.given_ - 1] == '\n') ++p.line_;
    if (p.next_stop_ < p.stops_.size() && p.stops_[p.next_stop_] < p.given_) {
      if (p.text_[p.stops_[p.next_stop_++]] == '-') p.operator_line_ = p.line_;
    }
    std::string_view piece = p.text_.substr(p.given_, static_cast<std::size_t>(room));
    if (p.next_stop_ < p.stops_.size())
      piece = piece.substr(0, p.stops_[p.next_stop_] + 1 - p.given_);
    p.line_ += count_lines(piece.substr(0, piece.size() - 1));
    p.given_ += piece.copy(out, piece.size());
    return static_cast<int>(piece.size());
  }

  /// No exception may pass through cgraph, and it goes on with a null pointer if it gets one.
  [[noreturn]] static void run_out_of_memory() {
    constexpr int exit_status = 2;
    std::fputs("meancycle: out of memory\n", stderr);
    std::_Exit(exit_status);
  }

  /// A name that starts with % is forgotten once the graph is read.
  static void note_object(void* /*state*/, int kind, void* object) try {
    if (kind == AGEDGE)
      current->edges.push_back({static_cast<Agedge_t*>(object), current->operator_line_});
    if (kind != AGNODE) return;
    current->nodes.push_back({static_cast<Agnode_t*>(object), current->line_});
    current->names.push_back(agnameof(object));
  } catch (const std::bad_alloc&) {
    run_out_of_memory();
  }

  static int note_complaint(char* text) try {
    if (std::string_view(text).starts_with("memory allocation failure")) run_out_of_memory();
    if (current->complaint_line_ == 0) current->complaint_line_ = current->line_;
    if (current->complaints_.find('\n') == std::string::npos) current->complaints_ += text;
    return 0;
  } catch (const std::bad_alloc&) {
    run_out_of_memory();
  }

  /// From "Error: syntax error in line 3 near ']'", without its first word and its line.
  [[nodiscard]] std::string complaint() const {
    std::string text = complaints_.substr(0, std::min<std::size_t>(complaints_.find('\n'), 200));
    if (const std::size_t colon = text.find(": "); colon != std::string::npos)
      text.erase(0, colon + 2);
    if (const std::size_t at = text.find(" in line "); at != std::string::npos) {
      text.erase(at, text.find_first_not_of("0123456789", at + 9) - at);
    }
    if (const std::size_t at = text.find(" of input splits"); at != std::string::npos)
      text.replace(at, std::string::npos, ": put it in quotes");
    return terminal_text(text);
  }

  std::vector<std::uint32_t> stops_;
  std::string_view text_;
  std::size_t given_ = 0;
  std::size_t next_stop_ = 0;
  std::uint64_t line_ = 1;
  std::uint64_t operator_line_ = 1;
  std::uint64_t complaint_line_ = 0;
  std::string complaints_;
  Agiddisc_t ids_ = AgIdDisc;
  Agiodisc_t io_ = AgIoDisc;
  Agdisc_t discipline_ = AgDefaultDisc;
  graph_pointer graph_;
};

}  // namespace

void read_dot(std::string text, attributed_edges& edges, graph_file& file) {
  static std::mutex one_at_a_time;  // cgraph's parser has global state.
  const std::lock_guard lock(one_at_a_time);
  dot_parse parse(text);
  Agraph_t* const graph = parse.run();
  const auto attributes_of = [graph](int kind) {
    std::vector<Agsym_t*> all;
    for (Agsym_t* next = nullptr; (next = agnxtattr(graph, kind, next)) != nullptr;)
      all.push_back(next);
    return all;
  };
  edges.use_graphviz_default();
  // Nodes are counted in the order in which they are made.
  const auto first = static_cast<std::size_t>(parse.nodes.empty() ? 0 : AGSEQ(parse.nodes[0].node));
  std::vector<vertex_id> vertices;
  std::vector<Agsym_t*> attributes = attributes_of(AGNODE);
  for (std::size_t k = 0; k < parse.names.size(); ++k) {
    const auto [node, line] = parse.nodes[k];
    // Drawings of automata have a node "" for their first arrow to start from.
    vertices.push_back(
        edges.vertices().find(parse.names[k].empty() ? "\"\"" : parse.names[k], line));
    for (Agsym_t* const attribute : attributes) {
      const std::string_view value = agxget(node, attribute);
      if (value != "\\N") edges.vertices().set(vertices.back(), attribute->name, value);
    }
  }
  attributes = attributes_of(AGEDGE);
  const direction way = agisdirected(graph) != 0 ? direction::forward : direction::both;
  bool noted_arrows = way == direction::both;
  for (const auto& [edge, line] : parse.edges) {
    edges.add(vertices.at(AGSEQ(agtail(edge)) - first), vertices.at(AGSEQ(aghead(edge)) - first),
              way, line);
    for (Agsym_t* const attribute : attributes) {
      const std::string_view name = attribute->name;
      const std::string_view value = agxget(edge, attribute);
      if (!value.empty()) edges.set(name, value);
      if (name == "dir" && is_one_of(value, {"both", "back", "none"}) &&
          !std::exchange(noted_arrows, true)) {
        add_note(file, line, "dir only changes the drawing, so the edge goes the way of its ->");
      }
    }
  }
}

#else

void read_dot(std::string /*text*/, attributed_edges& /*edges*/, graph_file& /*file*/) {
  throw line_fault(missing_library("DOT", "Graphviz's cgraph", "libgraphviz-dev"), 1);
}

#endif

}  // namespace meancycle::io::detail
