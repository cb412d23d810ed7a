meancycle_add_benchmark(paths_bench main.cpp boost_search.cpp textbook_searches.cpp
                        CXX17_SOURCES lemon_search.cpp LIBRARIES workloads)
