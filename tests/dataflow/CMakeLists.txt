meancycle_add_test(dataflow_tests buffers_test.cpp throughput_test.cpp verify_test.cpp)
if(UNIX AND MEANCYCLE_HAVE_PUGIXML)
  meancycle_add_test(dataflow_command_tests buffers_command_test.cpp command_test.cpp ../cli/run.cpp
                     NEEDS_CLI NO_PRECOMPILED)
else()
  meancycle_add_skipped(dataflow_command_tests "a POSIX shell and pugixml")
endif()
