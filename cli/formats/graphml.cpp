/// Reads GraphML, with pugixml.
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "formats/documents.hpp"
#include "formats/xml_file.hpp"
#include "meancycle/io/detail/foreign_formats.hpp"

namespace meancycle::cli {

#ifdef MEANCYCLE_HAVE_PUGIXML

namespace {

class graphml_reader {
 public:
  graphml_reader(input_text input, io::detail::attributed_edges& edges)
      : xml_(std::move(input)), edges_(&edges) {}

  void read() {
    const pugi::xml_node root = xml_.root();
    if (local_name(root) == "sdf3") throw xml_.fault(root, io::detail::sdf3_refusal);
    if (local_name(root) != "graphml") {
      throw xml_.fault(root, "this is XML, but its root is " + io::detail::excerpt(root.name()) +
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
    if (!io::detail::is_one_of(key.attribute("for").as_string("all"), {"edge", "all"})) return;
    if (!keys_.emplace(id, name).second)
      throw xml_.fault(key, "the key " + io::detail::excerpt(id) + " comes twice");
    if (const pugi::xml_node fallback = child_called(key, "default"))
      edges_->set_default(name, text_of(fallback));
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
      if (kind == "node") vertex(child, "id");
      if (kind == "edge") read_edge(child, directed);
      if (const pugi::xml_node inner = child_called(child, "graph");
          !inner.empty() && kind != "data")
        read_graph(inner, directed);
    }
  }

  using words = std::initializer_list<std::string_view>;

  bool read_choice(pugi::xml_node element, const char* name, words yes, words no,
                   bool otherwise) const {
    const std::string value = io::detail::lower_case(element.attribute(name).value());
    if (value.empty()) return otherwise;
    if (io::detail::is_one_of(value, yes) || io::detail::is_one_of(value, no))
      return io::detail::is_one_of(value, yes);
    throw xml_.fault(element, std::string(name) + " is " + io::detail::excerpt(value) +
                                  ", and neither " + std::string(*yes.begin()) + " nor " +
                                  std::string(*no.begin()));
  }

  vertex_id vertex(pugi::xml_node element, const char* attribute) {
    const std::string_view name = element.attribute(attribute).value();
    if (name.empty()) throw xml_.fault(element, std::string("the ") + attribute + " is missing");
    return edges_->vertex(name, 0);
  }

  void read_edge(pugi::xml_node edge, bool directed) {
    using io::detail::direction;
    const vertex_id from = vertex(edge, "source");
    const vertex_id to = vertex(edge, "target");
    directed = read_choice(edge, "directed", {"true", "1"}, {"false", "0"}, directed);
    edges_->add(from, to, directed ? direction::forward : direction::both, xml_.line(edge));
    // Prefuse and older Gephi put values here.
    for (const pugi::xml_attribute attribute : edge.attributes()) {
      if (!io::detail::is_one_of(attribute.name(), {"id", "source", "target", "directed",
                                                    "sourceport", "targetport"})) {
        edges_->set(attribute.name(), attribute.value());
      }
    }
    for (const pugi::xml_node data : edge.children()) {
      if (local_name(data) != "data") continue;
      // yEd keeps the label among what it draws.
      const pugi::xml_node drawn =
          data.find_node([](pugi::xml_node node) { return local_name(node) == "EdgeLabel"; });
      const std::string_view id = data.attribute("key").value();
      const auto key = keys_.find(id);
      if (!drawn.empty())
        edges_->set("label", text_of(drawn));
      else
        edges_->set(key == keys_.end() ? id : key->second, text_of(data));
    }
  }

  xml_file xml_;
  io::detail::attributed_edges* edges_;
  std::map<std::string, std::string, std::less<>> keys_;  // The edges' attributes' names, by id.
};

}  // namespace

void read_graphml(input_text input, io::detail::attributed_edges& edges) {
  graphml_reader(std::move(input), edges).read();
}

#else

void read_graphml(input_text /*input*/, io::detail::attributed_edges& /*edges*/) {
  throw io::detail::line_fault(missing_library("GraphML", "pugixml", "libpugixml-dev"), 1);
}

#endif

}  // namespace meancycle::cli
