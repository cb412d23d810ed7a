#include "formats/dot_survey.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <utility>

#include "meancycle/io/detail/document_formats.hpp"

namespace meancycle::io::detail {
namespace {

/// It need not tell good DOT from bad, but must never count fewer edges than Graphviz makes.
class dot_surveyor {
 public:
  explicit dot_surveyor(std::string& text) : text_(text), rest_(text) {}

  std::vector<std::uint32_t> run() {
    for (std::string_view token = next(); !token.empty(); token = next()) {
      if (token == "->" || token == "--") {
        stop_at(token.data());
        if (++here().chain > longest_chain) refuse("the chain is past the limit of 2,000 edges");
        here().left = std::exchange(here().right, 0);
        here().joins = true;
      } else if (token == "{") {
        if (scopes_.size() > max_nesting) refuse(too_deep().what());
        if (++subgraphs_ > most_subgraphs) refuse("the subgraphs are past the limit of 200,000");
        scopes_.push_back({.name = std::exchange(subgraph_name_, "")});
      } else if (token == "}") {
        close_scope();
        if (scopes_.size() == 1) return finish();
      } else if (token == "[") {
        read_attributes();
      } else if (token == ",") {
        here().joins = true;
      } else if (token == ":") {
        next();  // A port.
      } else if (token == "=") {
        declare(previous_);
        next(true);
      } else if (token.size() == 8 && lower_case(token) == "subgraph") {
        if (upcoming() != "{") subgraph_name_ = '.' + unquoted(next());
      } else if (token != ";") {
        // Graphviz cuts a word such as 1.2.3 into several.
        add_operand(1 + static_cast<std::uint64_t>(
                            token[0] == '"' || token[0] == '<'
                                ? 0
                                : std::max<std::ptrdiff_t>(
                                      std::count(token.begin(), token.end(), '.') - 1, 0)));
      }
      previous_ = token;
    }
    return std::move(stops_);
  }

 private:
  static constexpr std::uint64_t most_expanded = 1'000'000;
  // Graphviz takes about 500 bytes for an edge, half that for a vertex and more for a subgraph.
  static constexpr std::uint64_t most_edges = 2'000'000;
  static constexpr std::uint64_t most_mentions = 3 * most_edges;
  static constexpr std::uint64_t most_subgraphs = 200'001;  // With the graph itself.
  static constexpr std::size_t most_pieces = 256;
  static constexpr std::size_t longest_chain = 2000;   // Graphviz's stack ends at about 2,500.
  static constexpr std::size_t most_attributes = 256;  // Each takes room in every edge.
  static constexpr std::size_t longest_token = 16000;  // Graphviz's buffer ends at 16,384.

  struct scope {
    std::string name;
    std::uint64_t members = 0;
    std::uint64_t left = 0;      // The vertices before the last operator.
    std::uint64_t right = 0;     // Those after it.
    std::uint64_t expanded = 0;  // By this statement.
    std::size_t chain = 0;
    bool joins = false;  // The next operand belongs to this statement.
  };

  std::vector<std::uint32_t> finish() {
    const auto end = static_cast<std::size_t>(rest_.data() - text_.data());
    const std::string after = lower_case(upcoming());
    if (is_one_of(after, {"graph", "digraph", "strict"}))
      refuse("a second graph follows: keep one in the file");
    if (!after.empty()) refuse("the DOT is broken: " + excerpt(upcoming()) + " follows the graph");
    text_.resize(end);
    return std::move(stops_);
  }

  scope& here() { return scopes_.back(); }

  [[nodiscard]] std::string_view upcoming() const {
    std::string_view rest = rest_;
    return take_dot_token(rest);
  }

  void blank(const char* first, const char* last) {
    char* const start = text_.data() + (first - text_.data());
    std::replace_if(
        start, start + (last - first), [](char c) { return c != '\n'; }, ' ');
  }

  void stop_at(const char* place) {
    stops_.push_back(static_cast<std::uint32_t>(place - text_.data()));
  }

  std::string_view take() {
    const char* const gap = rest_.data();
    const std::string_view token = take_dot_token(rest_);
    const char* const end = token.empty() ? text_.data() + text_.size() : token.data();
    blank(gap, end);
    if (const char* const line_end = std::find(gap, end, '\n'); line_end != end) stop_at(line_end);
    return token;
  }

  /// Strings that + joins are one token. No number is long, so a long value becomes "?".
  std::string_view next(bool is_value = false) {
    const std::string_view first = take();
    if (first.empty()) return first;
    const bool is_string = first.starts_with('"') || first.starts_with('<');
    std::size_t pieces = 1;
    for (; is_string && upcoming() == "+"; ++pieces) {
      take();
      take();
    }
    const std::string_view token(first.data(),
                                 static_cast<std::size_t>(rest_.data() - first.data()));
    if (token.size() <= longest_token && pieces <= most_pieces) return token;
    if (is_string && rest_.empty()) refuse("the DOT is broken: a string is never closed");
    if (!is_string || !is_value)
      refuse("the name or word is past the limit of 16,000 bytes in 256 pieces");
    blank(token.data(), token.data() + token.size());
    // Line ends that the mark overwrites move behind it.
    char* const start = text_.data() + (token.data() - text_.data());
    std::partition(start, start + token.size(), [](char c) { return c == ' '; });
    std::string_view("\"?\"").copy(start, 3);
    return token;
  }

  /// Equal for all spellings of a name. Other names may be equal too, which only counts more.
  static std::string unquoted(std::string_view token) {
    std::string name;
    for (std::string_view piece; !(piece = take_dot_token(token)).empty();) name += piece;
    std::erase_if(name, [](char c) {
      return std::string_view("\"<>+\\\n").find(c) != std::string_view::npos;
    });
    return name;
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    const std::size_t offset = std::min(text_.size() - rest_.size(), text_.size() - 1);
    throw line_fault(cause, count_lines({text_.data(), offset}) + 1);
  }

  void add_operand(std::uint64_t vertices) {
    scope& s = here();
    if (!std::exchange(s.joins, false)) s.left = s.right = s.expanded = s.chain = 0;
    s.members = std::min(s.members + vertices, std::uint64_t{1} << 31U);
    s.right = std::min(s.right + vertices, std::uint64_t{1} << 31U);
    // Graphviz enters an edge or a vertex in each subgraph around it.
    const std::uint64_t depth = std::max<std::size_t>(scopes_.size() - 1, 1);
    mentions_ += depth;
    edges_ += std::min(s.left * vertices, most_edges + 1) * depth;
    if (edges_ > most_edges || mentions_ > most_mentions) {
      refuse(
          "the graph is past the limit for DOT of 2,000,000 edges and 6,000,000 mentions of "
          "vertices: save it as CSV");
    }
    if (s.left == 0 || (s.left == 1 && s.right == 1)) return;
    s.expanded += s.left * vertices;
    charge(s.left * vertices);
  }

  /// An edge is entered in each subgraph around it.
  void charge(std::uint64_t edges) {
    const std::uint64_t most = most_expanded + text_.size();
    if (edges <= most) expanded_ += edges * std::max<std::size_t>(scopes_.size() - 1, 1);
    if (edges > most || expanded_ > most) {
      refuse(
          "the edges that statements expand to are past the limit of 1,000,000 plus one for each "
          "byte of the file");
    }
  }

  void close_scope() {
    if (scopes_.size() == 1) return;
    std::uint64_t members = here().members;
    // A subgraph that is opened again still has its vertices.
    if (!here().name.empty())
      members = named_[here().name] =
          std::min(named_[here().name] + members, std::uint64_t{1} << 31U);
    scopes_.pop_back();
    add_operand(members);
  }

  void read_attributes() {
    constexpr std::size_t as_dear_as_an_edge = 16;
    for (std::string_view token = next(); !token.empty() && token != "]";
         token = next(token == "=")) {
      if (token == "=") declare(previous_);
      if (token == "=" && here().expanded != 0 && ++assignments_ % as_dear_as_an_edge == 0)
        charge(here().expanded);
      previous_ = token;
    }
    if (upcoming() != "[") assignments_ = 0;
  }

  void declare(std::string_view attribute) {
    attributes_.insert(attribute);
    if (attributes_.size() > most_attributes)
      refuse("the attributes' names are past the limit of 256");
  }

  std::string& text_;
  std::string_view rest_;
  std::string_view previous_;
  std::vector<scope> scopes_{1};
  std::string subgraph_name_;
  std::map<std::string, std::uint64_t> named_;
  std::set<std::string_view> attributes_;
  std::size_t assignments_ = 0;
  std::uint64_t expanded_ = 0;
  std::uint64_t edges_ = 0;
  std::uint64_t mentions_ = 0;
  std::uint64_t subgraphs_ = 0;
  std::vector<std::uint32_t> stops_;
};

}  // namespace

std::vector<std::uint32_t> survey_dot(std::string& text) { return dot_surveyor(text).run(); }

}  // namespace meancycle::io::detail
