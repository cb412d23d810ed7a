/// The only place that calls MPI: exchanges among all ranks, and agreement on errors.
///
/// Every exchange opens with one MPI_Alltoall of fixed headers. So a rank that has failed need not
/// know where the others are: it sends one header with the fault flag, and they all stop there.
#pragma once

#include <mpi.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <limits>
#include <new>
#include <span>
#include <string>
#include <vector>

#include "meancycle/core/errors.hpp"
#include "meancycle/io/detail/text.hpp"

namespace meancycle::mpi {

/// MPI counts in `int`, so longer messages are sent in pieces.
inline constexpr std::size_t max_message_bytes = std::numeric_limits<int>::max();

namespace detail {

/// Two counts that ride on an exchange, and come back summed over all ranks.
using tally = std::array<std::uint64_t, 2>;

class network {
 public:
  /// Works on a duplicate of `comm`, so that its messages never meet the caller's.
  network(MPI_Comm comm, std::size_t message_limit) {
    require_usable(comm);
    check(MPI_Comm_dup(comm, &comm_), "duplicate the communicator");
    // A failure of MPI itself then ends the job, and no call below has a code to check.
    check(MPI_Comm_set_errhandler(comm_, MPI_ERRORS_ARE_FATAL), "set an error handler");
    MPI_Comm_rank(comm_, &rank_);
    MPI_Comm_size(comm_, &size_);
    const std::uint64_t mine = std::clamp<std::size_t>(message_limit, 1, max_message_bytes);
    MPI_Allreduce(&mine, &piece_bytes_, 1, MPI_UINT64_T, MPI_MIN, comm_);
    sent_.resize(size());
    heard_.resize(size());
    places_.resize(size());
  }
  network(const network&) = delete;
  network& operator=(const network&) = delete;
  ~network() {
    int finalized = 0;
    MPI_Finalized(&finalized);
    if (finalized == 0) MPI_Comm_free(&comm_);
  }

  [[nodiscard]] std::uint32_t rank() const { return static_cast<std::uint32_t>(rank_); }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(size_); }

  /// The exchanges so far, and the bytes that this rank has sent to others, headers included.
  [[nodiscard]] std::uint64_t rounds() const { return rounds_; }
  [[nodiscard]] std::uint64_t bytes_sent() const { return bytes_sent_; }

  /// Sends the bytes `message_for(r)` to each other rank r. What r sends here lands in
  /// `room_for(r, byte_count)`.
  template <class MessageFor, class RoomFor>
  tally transfer(MessageFor message_for, RoomFor room_for, const tally& mine = {}) {
    std::uint64_t longest = 0;
    for (std::uint32_t r = 0; r < size(); ++r) {
      sent_[r] = {.bytes = r == rank() ? 0 : message_for(r).size(), .counts = mine};
      longest = std::max(longest, sent_[r].bytes);
      bytes_sent_ += sent_[r].bytes;
    }
    for (header& next : sent_) next.longest = longest;
    swap_headers();
    tally total{};
    for (const header& next : heard_) {
      total = {total[0] + next.counts[0], total[1] + next.counts[1]};
      longest = std::max(longest, next.longest);
    }
    make_room(room_for, longest > small_message);
    move_bytes(message_for);
    return total;
  }

  std::uint64_t sum(std::uint64_t mine) {
    return transfer([](std::uint32_t) { return std::span<const std::byte>(); },
                    [](std::uint32_t, std::size_t) { return nullptr; }, {mine, 0})[0];
  }

  /// Runs `work` on every rank. If it throws on any, all throw what the lowest of those threw.
  template <class Work>
  void together(Work work) {
    if (guarded_) return work();
    guarded_ = true;
    try {
      work();
      sum(0);
    } catch (const io::detail::line_fault& fault) {
      fail(fault_kind::line, fault.what(), fault.line());
    } catch (const limit_exceeded& fault) {
      fail(fault_kind::limit, fault.what());
    } catch (const unsupported_problem& fault) {
      fail(fault_kind::unsupported, fault.what());
    } catch (const std::bad_alloc&) {
      fail(fault_kind::limit, "rank " + std::to_string(rank_) + " is out of memory");
    } catch (const std::exception& fault) {
      fail(fault_kind::other, fault.what());
    }
    guarded_ = false;
  }

 private:
  enum class fault_kind : std::uint64_t { none, other, limit, unsupported, line };

  struct header {
    std::uint64_t bytes = 0;    // Of the message that follows, or of the fault's text.
    std::uint64_t longest = 0;  // Of all the sender's messages, or the fault's line.
    tally counts{};
    fault_kind fault = fault_kind::none;
  };

  struct place {
    std::byte* start;
    std::size_t bytes;
  };

  static constexpr std::size_t small_message = std::size_t{1} << 16U;

  /// For calls under the caller's error handler, which may return.
  static void check(int code, const char* task) {
    if (code == MPI_SUCCESS) return;
    std::array<char, MPI_MAX_ERROR_STRING + 1> cause{};
    int length = 0;
    MPI_Error_string(code, cause.data(), &length);
    throw error(std::string("MPI could not ") + task + ": " + cause.data());
  }

  static void require_usable(MPI_Comm comm) {
    int started = 0;
    int finalized = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&finalized);
    if (started == 0 || finalized != 0) throw error("MPI is not running: call MPI_Init first");
    int joins_two_groups = 0;
    if (comm != MPI_COMM_NULL) {
      check(MPI_Comm_test_inter(comm, &joins_two_groups), "inspect the communicator");
    }
    if (comm == MPI_COMM_NULL || joins_two_groups != 0) {
      throw error("the communicator is null, or is an intercommunicator");
    }
  }

  void swap_headers() {
    ++rounds_;
    bytes_sent_ += sizeof(header) * (size() - 1);
    MPI_Alltoall(sent_.data(), sizeof(header), MPI_BYTE, heard_.data(), sizeof(header), MPI_BYTE,
                 comm_);
    for (int r = 0; r < size_; ++r) {
      const header& next = heard_[static_cast<std::size_t>(r)];
      if (next.fault != fault_kind::none) throw_fault_of(r, next);
    }
  }

  /// The senders are past the point where they could hear of a failure here. So before large
  /// messages all ranks confirm that they have the room, and without room for small ones the job
  /// ends.
  template <class RoomFor>
  void make_room(RoomFor& room_for, bool confirm) {
    try {
      for (std::uint32_t r = 0; r < size(); ++r) {
        const auto bytes = static_cast<std::size_t>(heard_[r].bytes);
        void* const start = r == rank() ? nullptr : room_for(r, bytes);
        places_[r] = {static_cast<std::byte*>(start), bytes};
      }
    } catch (const std::bad_alloc&) {
      if (!confirm) MPI_Abort(comm_, 2);
      throw;
    }
    if (confirm) swap_headers();
  }

  /// The pieces of a message arrive in order, as messages between two ranks do not overtake.
  template <class MessageFor>
  void move_bytes(MessageFor& message_for) noexcept {
    const auto in_pieces = [&](std::size_t bytes, auto post) {
      for (std::size_t done = 0; done < bytes; done += piece_bytes_) {
        post(done, static_cast<int>(std::min<std::size_t>(piece_bytes_, bytes - done)),
             &requests_.emplace_back());
      }
    };
    requests_.clear();
    for (int step = 1; step < size_; ++step) {
      const int source = (rank_ + size_ - step) % size_;
      const place room = places_[static_cast<std::size_t>(source)];
      in_pieces(room.bytes, [&](std::size_t done, int count, MPI_Request* request) {
        MPI_Irecv(room.start + done, count, MPI_BYTE, source, 0, comm_, request);
      });
    }
    for (int step = 1; step < size_; ++step) {
      const int target = (rank_ + step) % size_;
      const std::span<const std::byte> message = message_for(static_cast<std::uint32_t>(target));
      in_pieces(message.size(), [&](std::size_t done, int count, MPI_Request* request) {
        MPI_Isend(message.data() + done, count, MPI_BYTE, target, 0, comm_, request);
      });
    }
    MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
  }

  /// Called while an exception is being handled, and never returns.
  void fail(fault_kind kind, const std::string& text, std::uint64_t line = 0) {
    guarded_ = false;
    if (!agreed_) {
      fault_text_ = text.substr(0, small_message);
      std::fill(sent_.begin(), sent_.end(), header{fault_text_.size(), line, {}, kind});
      swap_headers();
    }
    agreed_ = false;
    throw;
  }

  [[noreturn]] void throw_fault_of(int culprit, const header& told) {
    agreed_ = guarded_;
    fault_text_.resize(static_cast<std::size_t>(told.bytes));
    MPI_Bcast(fault_text_.data(), static_cast<int>(told.bytes), MPI_CHAR, culprit, comm_);
    if (told.fault == fault_kind::line) throw io::detail::line_fault(fault_text_, told.longest);
    if (told.fault == fault_kind::limit) throw limit_exceeded(fault_text_);
    if (told.fault == fault_kind::unsupported) throw unsupported_problem(fault_text_);
    throw error(fault_text_);
  }

  MPI_Comm comm_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
  std::uint64_t piece_bytes_ = max_message_bytes;
  std::uint64_t rounds_ = 0;
  std::uint64_t bytes_sent_ = 0;
  bool guarded_ = false;  // Inside `together`.
  bool agreed_ = false;   // The exception in flight is one that all ranks have.
  std::string fault_text_;
  std::vector<header> sent_;
  std::vector<header> heard_;
  std::vector<place> places_;
  std::vector<MPI_Request> requests_;
};

}  // namespace detail
}  // namespace meancycle::mpi
