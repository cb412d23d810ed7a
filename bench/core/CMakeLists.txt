meancycle_add_benchmark(peers_bench peers_bench.cpp boost_peer.cpp CXX17_SOURCES lemon_peer.cpp)
meancycle_add_benchmark(scale_bench scale_bench.cpp ${PROJECT_SOURCE_DIR}/tests/support/allocations.cpp)
