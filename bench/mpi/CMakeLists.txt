meancycle_add_program(bench_mpi ranks.cpp LIBRARIES MPI::MPI_CXX)
