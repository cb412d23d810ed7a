meancycle_add_command(meancycle-mpi main.cpp LIBRARIES MPI::MPI_CXX NO_PRECOMPILED)
