meancycle_add_benchmark(bench_analysis main.cpp ../core/boost_peer.cpp CXX17_SOURCES
                        ../core/lemon_peer.cpp)
