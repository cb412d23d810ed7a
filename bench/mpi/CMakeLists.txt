meancycle_add_program(mpi_bench ranks.cpp LIBRARIES MPI::MPI_CXX)
