/// Reads GraphML, with pugixml.
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "formats/documents.hpp"
#include "formats/xml_file.hpp"
#include "meancycle/io/detail/foreign_formats.hpp"

namespace meancycle::io::detail {

#ifdef MEANCYCLE_HAVE_PUGIXML

namespace {

class graphml_reader {
 public:
  graphml_reader(input_text input, attributed_edges& edges)
      : xml_(std::move(input)), edges_(&edges) {}

  void read() {
    const pugi::xml_node root = xml_.root();
    if (local_name(root) == "sdf3") throw xml_.fault(root, sdf3_refusal);
    if (local_name(root) != "graphml") {
      throw xml_.fault(root, "this is XML, but its root is " + excerpt(root.name()) +
                                 ", and only GraphML is read as a graph");
    }
    pugi::xml_node graph;
    for (const pugi::xml_node child : root.children()) {
      if (local_name(child) == "key") read_key(child);
      if (local_name(child) != "graph") continue;
      if (!graph.empty()) throw xml_.fault(child, "a second graph: keep one in the file");
      graph = child;
    }
    if (graph.empty()) throw xml_.fault(root, "there is no <graph>");
    read_graph(graph, true);
  }

 private:
  using key_names = std::map<std::string, std::string, std::less<>>;  // By id.

  static pugi::xml_node child_called(pugi::xml_node parent, std::string_view name) {
    return parent.find_child([&](pugi::xml_node child) { return local_name(child) == name; });
  }

  /// A comment or CDATA cuts a text into pieces.
  static std::string text_of(pugi::xml_node element) {
    std::string text;
    for (const pugi::xml_node piece : element.children()) text += piece.value();
    return text;
  }

  void read_key(pugi::xml_node key) {
    const std::string id = key.attribute("id").value();
    const std::string name = key.attribute("attr.name").as_string(id.c_str());
    const std::string_view owner = key.attribute("for").as_string("all");
    const pugi::xml_node fallback = child_called(key, "default");
    if (is_one_of(owner, {"edge", "all"})) {
      if (!edge_keys_.emplace(id, name).second)
        throw xml_.fault(key, "the key " + excerpt(id) + " comes twice");
      if (!fallback.empty()) edges_->set_default(name, text_of(fallback));
    }
    if (is_one_of(owner, {"node", "all"})) {
      node_keys_.emplace(id, name);
      if (!fallback.empty()) edges_->vertices().set_default(name, text_of(fallback));
    }
  }

  /// The XML's limit on nesting bounds the recursion.
  void read_graph(pugi::xml_node graph, bool directed) {
    directed = read_choice(graph, "edgedefault", {"directed"}, {"undirected"}, directed);
    for (const pugi::xml_node child : graph.children()) {
      const std::string_view kind = local_name(child);
      if (kind == "hyperedge")
        throw xml_.fault(child, "a hyperedge has no place in a cycle: write it as edges");
      if (kind == "locator")
        throw xml_.fault(child, "the graph lies in another file, and none is opened");
      if (kind == "node") read_node(child);
      if (kind == "edge") read_edge(child, directed);
      if (const pugi::xml_node inner = child_called(child, "graph");
          !inner.empty() && kind != "data")
        read_graph(inner, directed);
    }
  }

  using words = std::initializer_list<std::string_view>;

  bool read_choice(pugi::xml_node element, const char* name, words yes, words no,
                   bool otherwise) const {
    const std::string value = lower_case(element.attribute(name).value());
    if (value.empty()) return otherwise;
    if (is_one_of(value, yes) || is_one_of(value, no)) return is_one_of(value, yes);
    throw xml_.fault(element, std::string(name) + " is " + excerpt(value) + ", and neither " +
                                  std::string(*yes.begin()) + " nor " + std::string(*no.begin()));
  }

  vertex_id vertex(pugi::xml_node element, const char* attribute) {
    const std::string_view name = element.attribute(attribute).value();
    if (name.empty()) throw xml_.fault(element, std::string("the ") + attribute + " is missing");
    const std::size_t known = edges_->vertices().size();
    const vertex_id found = edges_->vertices().find(name, 0);
    if (found == known) edges_->vertices().set_line(found, xml_.line(element));
    return found;
  }

  void read_edge(pugi::xml_node edge, bool directed) {
    const vertex_id from = vertex(edge, "source");
    const vertex_id to = vertex(edge, "target");
    directed = read_choice(edge, "directed", {"true", "1"}, {"false", "0"}, directed);
    edges_->add(from, to, directed ? direction::forward : direction::both, xml_.line(edge));
    each_value(edge, edge_keys_, "EdgeLabel",
               [&](std::string_view name, std::string_view value) { edges_->set(name, value); });
  }

  void read_node(pugi::xml_node node) {
    const vertex_id id = vertex(node, "id");
    each_value(node, node_keys_, "NodeLabel", [&](std::string_view name, std::string_view value) {
      edges_->vertices().set(id, name, value);
    });
  }

  /// yEd keeps a label among what it draws, in an element called `drawn_label`.
  template <class Set>
  static void each_value(pugi::xml_node element, const key_names& keys,
                         std::string_view drawn_label, Set set) {
    // Prefuse and older Gephi put values here.
    for (const pugi::xml_attribute own : element.attributes()) {
      if (!is_one_of(own.name(), {"id", "source", "target", "directed", "sourceport", "targetport",
                                  "parse.indegree", "parse.outdegree"})) {
        set(own.name(), own.value());
      }
    }
    for (const pugi::xml_node data : element.children()) {
      if (local_name(data) != "data") continue;
      const pugi::xml_node drawn =
          data.find_node([&](pugi::xml_node node) { return local_name(node) == drawn_label; });
      const std::string_view id = data.attribute("key").value();
      const auto key = keys.find(id);
      if (!drawn.empty())
        set("label", text_of(drawn));
      else
        set(key == keys.end() ? id : key->second, text_of(data));
    }
  }

  xml_file xml_;
  attributed_edges* edges_;
  key_names edge_keys_;
  key_names node_keys_;
};

}  // namespace

void read_graphml(input_text input, attributed_edges& edges) {
  graphml_reader(std::move(input), edges).read();
}

#else

void read_graphml(input_text /*input*/, attributed_edges& /*edges*/) {
  throw line_fault(missing_library("GraphML", "pugixml", "libpugixml-dev"), 1);
}

#endif

}  // namespace meancycle::io::detail
