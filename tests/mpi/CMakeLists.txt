# Each number of ranks runs all cases in one job, since a job is slow to start.
meancycle_add_program(mpi_test network_test.cpp read_test.cpp solve_test.cpp OPTIMIZE 0
                      LIBRARIES meancycle_catch meancycle_test_paths MPI::MPI_CXX)

# Open MPI keeps memory past MPI_Finalize.
set(environment ${MEANCYCLE_MPI_ENVIRONMENT} ASAN_OPTIONS=detect_leaks=0)
set(launch ${MPIEXEC_EXECUTABLE} ${MPIEXEC_PREFLAGS} ${MPIEXEC_NUMPROC_FLAG})

function(add_mpi_test name ranks)
  add_test(NAME ${name} COMMAND ${launch} ${ranks} ${ARGN})
  # A rank that shares its core with other work holds up every round.
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" RUN_SERIAL ON TIMEOUT 300
                                          SKIP_REGULAR_EXPRESSION skipped:)
endfunction()

foreach(ranks IN ITEMS 1 2 3 5)
  add_mpi_test(mpi_test:${ranks}_ranks ${ranks} $<TARGET_FILE:mpi_test> ~[circuits])
  add_mpi_test(mpi_test:circuits_${ranks}_ranks ${ranks} $<TARGET_FILE:mpi_test> [circuits])
endforeach()

meancycle_add_program(mpi_command_test command_test.cpp ../cli/run.cpp OPTIMIZE 0 NO_PRECOMPILED
                      LIBRARIES meancycle_catch meancycle_test_paths nlohmann_json::nlohmann_json)
add_dependencies(mpi_command_test meancycle-mpi)
set(one_machine false)
if(TARGET meancycle_cli)
  add_dependencies(mpi_command_test meancycle_cli)
  set(one_machine $<TARGET_FILE:meancycle_cli>)
  target_compile_definitions(mpi_command_test PRIVATE MEANCYCLE_HAVE_CLI)
endif()
list(JOIN launch " " launch_words)
target_compile_definitions(
  mpi_command_test
  PRIVATE "MEANCYCLE_MPIRUN=\"${launch_words}\"" "MEANCYCLE_COMMAND=\"'${one_machine}'\""
          "MEANCYCLE_MPI_COMMAND=\"'$<TARGET_FILE:meancycle-mpi>'\"")
add_test(NAME mpi_command_test COMMAND mpi_command_test)
set_tests_properties(mpi_command_test PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 300)
