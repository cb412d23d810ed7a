/// Numbers vertex names across ranks. Each name is kept by the one rank that its hash picks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "meancycle/generators/random.hpp"
#include "meancycle/io/detail/name_table.hpp"
#include "meancycle/mpi/detail/mailbox.hpp"

namespace meancycle::mpi::detail {

class directory {
 public:
  /// Collective. Calls `take(i, number)` for each `name_of(i)`, i below `count`. Equal names get
  /// equal numbers on all ranks, and the numbers have few gaps. No name may be empty.
  template <class NameOf, class Take>
  directory(network& net, std::size_t count, NameOf name_of, Take take) {
    io::detail::name_table table;
    mailbox<char> names(net);
    mailbox<vertex_id> numbers(net);
    std::vector<std::uint32_t> keepers;
    std::vector<std::string_view> batch;
    in_slices(net, count, [&](std::size_t begin, std::size_t end) {
      keepers.clear();
      for (std::size_t i = begin; i < end; ++i) {
        const std::string name = name_of(i);
        keepers.push_back(static_cast<std::uint32_t>(hash(name) % net.size()));
        for (const char c : framed(name)) names.post(keepers.back(), c);
      }
      names.deliver();
      for (std::uint32_t asker = 0; asker < net.size(); ++asker) {
        for (std::span<const char> rest = names.from(asker); !rest.empty();) {
          batch.push_back(take_framed(rest));
          if (batch.size() < io::detail::name_table::batch_size && !rest.empty()) continue;
          for (const vertex_id number : std::span(table.number_all(batch), batch.size()))
            numbers.post(asker, number);
          batch.clear();
        }
      }
      numbers.deliver();
      std::vector<std::size_t> taken(net.size());
      for (std::size_t i = begin; i < end; ++i) {
        const std::uint32_t keeper = keepers[i - begin];
        take(i, std::uint64_t{numbers.from(keeper)[taken[keeper]++]} * net.size() + keeper);
      }
    });
    kept_ = table.take_names();
  }

  [[nodiscard]] std::size_t kept_count() const { return kept_.size(); }

  /// Collective, with the same numbers on every rank. A number that no name has gets "".
  [[nodiscard]] std::vector<std::string> names_of(network& net,
                                                  std::span<const std::uint64_t> numbers) const {
    std::vector<char> mine;
    std::vector<std::vector<std::size_t>> places(net.size());
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      places[numbers[i] % net.size()].push_back(i);
      if (numbers[i] % net.size() != net.rank()) continue;
      const std::uint64_t index = numbers[i] / net.size();
      const std::string text = framed(index < kept_.size() ? kept_[index] : "");
      mine.insert(mine.end(), text.begin(), text.end());
    }
    const std::vector<char> all = gather(net, mine);
    std::span<const char> rest = all;
    std::vector<std::string> names(numbers.size());
    for (const std::vector<std::size_t>& of_keeper : places) {
      for (const std::size_t i : of_keeper) names[i] = take_framed(rest);
    }
    return names;
  }

  /// A number as a name, and back.
  template <class Word>
  static std::string bytes_of(Word word) {
    std::string bytes(sizeof word, '\0');
    std::memcpy(bytes.data(), &word, sizeof word);
    return bytes;
  }
  template <class Word>
  static Word word_at(const char* bytes) {
    Word word = 0;
    std::memcpy(&word, bytes, sizeof word);
    return word;
  }

 private:
  /// The same on every rank, which `std::hash` does not promise.
  static std::uint64_t hash(std::string_view name) {
    std::uint64_t state = 0;
    for (const char c : name) state = state * 0x100000001b3U + static_cast<unsigned char>(c) + 1;
    return meancycle::detail::random_source(state).next();
  }

  static std::string framed(std::string_view name) {
    return bytes_of(static_cast<std::uint32_t>(name.size())).append(name);
  }

  static std::string_view take_framed(std::span<const char>& rest) {
    const std::string_view name(rest.data() + sizeof(std::uint32_t),
                                word_at<std::uint32_t>(rest.data()));
    rest = rest.subspan(sizeof(std::uint32_t) + name.size());
    return name;
  }

  io::detail::string_list kept_;
};

}  // namespace meancycle::mpi::detail
