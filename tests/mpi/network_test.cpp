#include <new>

#include "meancycle/mpi/detail/mailbox.hpp"
#include "mpi/world.hpp"

namespace {

using mc::mpi::detail::mailbox;
using mc::mpi::detail::network;

int longest_send = 0;
bool refuses_duplicates = false;

}  // namespace

// MPI's profiling interface lets a program stand between the library and MPI.
extern "C" int MPI_Isend(const void* data, int count, MPI_Datatype type, int target, int tag,
                         MPI_Comm comm, MPI_Request* request) {
  longest_send = std::max(longest_send, count);
  return PMPI_Isend(data, count, type, target, tag, comm, request);
}

extern "C" int MPI_Comm_dup(MPI_Comm comm, MPI_Comm* duplicate) {
  return refuses_duplicates ? MPI_ERR_INTERN : PMPI_Comm_dup(comm, duplicate);
}

TEST_CASE("a communicator that cannot be duplicated is an error") {
  const MPI_Comm comm = world().comm;
  refuses_duplicates = true;
  const std::string said = thrown_by<mc::error>([&] { mc::mpi::digraph(comm, {}); });
  refuses_duplicates = false;
  CHECK(said.starts_with("MPI could not duplicate the communicator: "));
}

TEST_CASE("messages past the lowest rank's limit are split, and arrive whole") {
  constexpr int limit = 1001;  // Not a multiple of a record's size.
  network net(world().comm, world().is_last() ? limit : mc::mpi::max_message_bytes);
  const auto message = [](std::uint64_t from, std::uint64_t to) {
    std::vector<std::uint64_t> items((from + 2 * to + 1) % 4 * 4000);
    for (std::size_t i = 0; i < items.size(); ++i)
      items[i] = i * 0x9e3779b97f4a7c15U + from * 7 + to;
    return items;
  };
  mailbox<std::uint64_t> mail(net);
  for (std::uint32_t to = 0; to < net.size(); ++to) {
    for (const std::uint64_t item : message(net.rank(), to)) mail.post(to, item);
  }
  longest_send = 0;
  CHECK(mail.deliver({1, 2}) == mc::mpi::detail::tally{net.size(), 2 * std::uint64_t{net.size()}});
  CHECK(longest_send == (net.size() == 1 ? 0 : limit));
  for (std::uint32_t from = 0; from < net.size(); ++from) {
    const std::vector<std::uint64_t> got(mail.from(from).begin(), mail.from(from).end());
    CHECK((got == message(from, net.rank())));
  }
}

TEST_CASE("a fault on one rank reaches all, wherever they are") {
  network net(world().comm, mc::mpi::max_message_bytes);
  const std::string last = std::to_string(world().size - 1);
  for (int when = 0; when <= 2; ++when) {
    const auto work = [&] {
      for (int step = 0; step <= 2; ++step) {
        if (world().is_last() && step == when) throw mc::limit_exceeded("too much");
        if (step < 2) net.together([&] { net.sum(1); });
      }
    };
    CHECK(thrown_by<mc::limit_exceeded>([&] { net.together(work); }) == "too much");
  }
  const auto all_fail = [&] { throw mc::error("rank " + std::to_string(world().rank)); };
  CHECK(thrown_by<mc::error>([&] { net.together(all_fail); }) == "rank 0");

  const std::vector<std::byte> large(100'000);
  std::vector<std::vector<std::byte>> rooms(net.size(), large);
  const auto no_room = [&] {
    net.transfer([&](std::uint32_t) { return std::span(large); },
                 [&](std::uint32_t r, std::size_t) {
                   return world().is_last() ? throw std::bad_alloc() : rooms[r].data();
                 });
  };
  if (world().size > 1) {
    CHECK(thrown_by<mc::limit_exceeded>([&] { net.together(no_room); }) ==
          "rank " + last + " is out of memory");
  }
  CHECK(net.sum(1) == net.size());
}

TEST_CASE("a null communicator is refused") {
  world();
  CHECK_THROWS_AS(mc::mpi::digraph(MPI_COMM_NULL, {}), mc::error);
}
