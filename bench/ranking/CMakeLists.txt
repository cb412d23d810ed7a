meancycle_add_benchmark(ranking_bench main.cpp LIBRARIES workloads)
