/// Typed exchanges over a network. Records travel as their bytes, so all machines must be alike.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include "meancycle/core/detail/buffer.hpp"
#include "meancycle/mpi/detail/network.hpp"

namespace meancycle::mpi::detail {

using meancycle::detail::buffer;

template <class T>
concept record = std::is_trivially_copyable_v<T>;

/// Records on their way to each rank, and those that the last delivery brought from each.
template <record T>
class mailbox {
 public:
  explicit mailbox(network& net) : net_(&net), out_(net.size()), in_(net.size()) {}

  void post(std::uint32_t rank, const T& item) { out_[rank].push_back(item); }

  /// Collective.
  tally deliver(const tally& mine = {}) {
    const tally total =
        net_->transfer([&](std::uint32_t r) { return std::as_bytes(std::span(out_[r])); },
                       [&](std::uint32_t r, std::size_t bytes) {
                         in_[r].clear();
                         in_[r].resize(bytes / sizeof(T));
                         return in_[r].data();
                       },
                       mine);
    in_[net_->rank()].swap(out_[net_->rank()]);
    for (buffer<T>& sent : out_) sent.clear();
    return total;
  }

  [[nodiscard]] std::span<const T> from(std::uint32_t rank) const { return in_[rank]; }

  /// Calls `visit(sender, item)` on all that the last delivery brought.
  template <class Visit>
  void for_each(Visit visit) const {
    for (std::uint32_t sender = 0; sender < in_.size(); ++sender) {
      for (const T& item : in_[sender]) visit(sender, item);
    }
  }

 private:
  network* net_;
  std::vector<buffer<T>> out_;
  std::vector<buffer<T>> in_;
};

/// Questions to other ranks, whose answers come back in the order asked.
template <record Question, record Answer>
class inquiry {
 public:
  explicit inquiry(network& net) : questions_(net), answers_(net), taken_(net.size()) {}

  void ask(std::uint32_t rank, const Question& question) { questions_.post(rank, question); }

  /// Collective: two exchanges, between which each rank calls `answer(question)`.
  template <class Respond>
  tally resolve(Respond answer, const tally& mine = {}) {
    questions_.deliver();
    questions_.for_each(
        [&](std::uint32_t asker, const Question& asked) { answers_.post(asker, answer(asked)); });
    taken_.assign(taken_.size(), 0);
    return answers_.deliver(mine);
  }

  const Answer& next_answer(std::uint32_t rank) { return answers_.from(rank)[taken_[rank]++]; }

 private:
  mailbox<Question> questions_;
  mailbox<Answer> answers_;
  std::vector<std::size_t> taken_;
};

/// Collective. Every rank's items, in the order of the ranks.
template <record T>
std::vector<T> gather(network& net, const std::vector<T>& mine) {
  std::vector<std::vector<T>> parts(net.size());
  net.transfer([&](std::uint32_t) { return std::as_bytes(std::span(mine)); },
               [&](std::uint32_t r, std::size_t bytes) {
                 parts[r].resize(bytes / sizeof(T));
                 return parts[r].data();
               });
  std::vector<T> all;
  for (std::uint32_t r = 0; r < net.size(); ++r) {
    const std::vector<T>& part = r == net.rank() ? mine : parts[r];
    all.insert(all.end(), part.begin(), part.end());
  }
  return all;
}

/// Collective. One item from each rank.
template <record T>
std::vector<T> from_each(network& net, const T& mine) {
  return gather(net, std::vector<T>{mine});
}

/// Collective. The line of the lowest rank whose line is not empty.
inline std::string first_line(network& net, const std::string& mine) {
  std::vector<char> text(mine.begin(), mine.end());
  if (!text.empty()) text.push_back('\n');
  text = gather(net, text);
  return {text.begin(), std::find(text.begin(), text.end(), '\n')};
}

/// Collective. Calls `use(begin, end)` on slices of 0 .. count, as often on every rank as the
/// longest needs, so that `use` can exchange a slice's worth of messages at a time.
template <class Use>
void in_slices(network& net, std::size_t count, Use use) {
  constexpr std::size_t slice = std::size_t{1} << 16U;
  const std::vector<std::size_t> counts = from_each(net, count);
  const std::size_t longest = *std::max_element(counts.begin(), counts.end());
  for (std::size_t begin = 0; begin < longest; begin += slice) {
    use(std::min(begin, count), std::min(begin + slice, count));
  }
}

}  // namespace meancycle::mpi::detail
