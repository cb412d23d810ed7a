#include "formats/dot_survey.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <utility>

#include "meancycle/io/detail/document_formats.hpp"

namespace meancycle::cli {
namespace {

/// It need not tell good DOT from bad, but must never count fewer edges than Graphviz makes.
class dot_surveyor {
 public:
  explicit dot_surveyor(std::string_view text) : text_(text), rest_(text) {}

  std::vector<std::uint32_t> run() {
    for (std::string_view token = next(); !token.empty(); token = next()) {
      if (token == "->" || token == "--") {
        operators_.push_back(static_cast<std::uint32_t>(token.data() - text_.data()));
        if (++here().chain > longest_chain) refuse("the chain is past the limit of 2,000 edges");
        here().left = std::exchange(here().right, 0);
        here().joins = true;
      } else if (token == "{") {
        if (scopes_.size() > io::detail::max_nesting) refuse(io::detail::too_deep().what());
        scopes_.push_back({.name = std::exchange(subgraph_name_, "")});
      } else if (token == "}") {
        close_scope();
      } else if (token == "[") {
        read_attributes();
      } else if (token == ",") {
        here().joins = true;
      } else if (token == ":") {
        next();  // A port.
      } else if (token == "=") {
        declare(previous_);
        next();
      } else if (token.size() == 8 && io::detail::lower_case(token) == "subgraph") {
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
    return std::move(operators_);
  }

 private:
  static constexpr std::uint64_t most_expanded = 1'000'000;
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

  scope& here() { return scopes_.back(); }

  [[nodiscard]] std::string_view upcoming() const {
    std::string_view rest = rest_;
    return io::detail::take_dot_token(rest);
  }

  /// Strings that + joins are one token.
  std::string_view next() {
    const std::string_view first = io::detail::take_dot_token(rest_);
    if (!first.starts_with('"') && !first.starts_with('<') && first.size() > longest_token)
      refuse("the word is past the limit of 16,000 bytes");
    for (std::size_t pieces = 1;
         (first.starts_with('"') || first.starts_with('<')) && upcoming() == "+"; ++pieces) {
      if (pieces == most_attributes) refuse("the string is past the limit of 256 pieces");
      io::detail::take_dot_token(rest_);
      io::detail::take_dot_token(rest_);
    }
    return {first.data(), static_cast<std::size_t>(rest_.data() - first.data())};
  }

  /// Equal for all spellings of a name. Other names may be equal too, which only counts more.
  static std::string unquoted(std::string_view token) {
    std::string name;
    for (std::string_view piece; !(piece = io::detail::take_dot_token(token)).empty();)
      name += piece;
    std::erase_if(name, [](char c) {
      return std::string_view("\"<>+\\\n").find(c) != std::string_view::npos;
    });
    return name;
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    const std::size_t offset = std::min(text_.size() - rest_.size(), text_.size() - 1);
    throw io::detail::line_fault(cause, io::detail::count_lines(text_.substr(0, offset)) + 1);
  }

  void add_operand(std::uint64_t vertices) {
    scope& s = here();
    if (!std::exchange(s.joins, false)) s.left = s.right = s.expanded = s.chain = 0;
    s.members = std::min(s.members + vertices, std::uint64_t{1} << 31U);
    s.right = std::min(s.right + vertices, std::uint64_t{1} << 31U);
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
    for (std::string_view token = next(); !token.empty() && token != "]"; token = next()) {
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

  std::string_view text_;
  std::string_view rest_;
  std::string_view previous_;
  std::vector<scope> scopes_{1};
  std::string subgraph_name_;
  std::map<std::string, std::uint64_t> named_;
  std::set<std::string_view> attributes_;
  std::size_t assignments_ = 0;
  std::uint64_t expanded_ = 0;
  std::vector<std::uint32_t> operators_;
};

}  // namespace

std::vector<std::uint32_t> survey_dot(std::string_view text) { return dot_surveyor(text).run(); }

}  // namespace meancycle::cli
