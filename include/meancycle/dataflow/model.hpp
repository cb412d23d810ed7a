/// A synchronous or cyclo-static dataflow model.
///
/// An actor fires its phases in turn, for ever. A firing takes tokens when it starts and makes
/// tokens when it ends. An actor's firings start in order and may overlap, and a channel delivers
/// its tokens in the order of the firings that make them.
#pragma once

#include "meancycle/core/detail/hide_macros.inc"

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "meancycle/core/fraction.hpp"

namespace meancycle::dataflow {

struct actor {
  std::string name{};
  std::vector<fraction<>>
      times{};  ///< How long each phase runs. One time makes a synchronous actor.
};

/// A queue with no limit on its size. A buffer of n places is a second channel back, with n tokens.
struct channel {
  std::string name{};
  std::size_t from = 0;  ///< A position in `model::actors`.
  std::size_t to = 0;
  std::vector<std::int64_t> produced{};  ///< One rate for each phase of `from`.
  std::vector<std::int64_t> consumed{};  ///< One rate for each phase of `to`.
  std::int64_t tokens = 0;               ///< On the channel at the start.
};

struct model {
  std::vector<actor> actors{};
  std::vector<channel> channels{};
  bool serial = false;  ///< No actor's firings overlap.
};

}  // namespace meancycle::dataflow

#include "meancycle/core/detail/restore_macros.inc"
