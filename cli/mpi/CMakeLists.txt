meancycle_add_command(meancycle-mpi main.cpp ../command.cpp ../input.cpp ../progress.cpp
                      ../report.cpp LIBRARIES MPI::MPI_CXX NO_PRECOMPILED)
