meancycle_add_test(analysis_tests policy_test.cpp critical_test.cpp discounted_test.cpp
                   cancellation_test.cpp dijkstra_test.cpp extremes_test.cpp quick_verify_test.cpp)
if(MEANCYCLE_HAVE_BOOST)
  target_sources(analysis_tests PRIVATE rational_test.cpp)
  target_link_libraries(analysis_tests PRIVATE meancycle_boost)
endif()
meancycle_add_test(policy_thread_tests policy_threads_test.cpp LABEL threads)
if(UNIX)
  meancycle_add_test(analysis_command_tests command_test.cpp certificate_command_test.cpp
                     ../cli/run.cpp NEEDS_CLI NO_PRECOMPILED)
endif()
