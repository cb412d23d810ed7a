meancycle_add_test(core_tests solve_test.cpp floating_test.cpp verify_test.cpp stages_test.cpp
                   cliffs_test.cpp buffer_test.cpp)
meancycle_add_test(thread_tests threads_test.cpp LABEL threads)
meancycle_add_test(reuse_tests reuse_test.cpp ../support/allocations.cpp)
meancycle_add_test(weight_type_tests builtin_weights_test.cpp)
if(MEANCYCLE_HAVE_BOOST)
  target_sources(weight_type_tests PRIVATE multiprecision_test.cpp)
  target_link_libraries(weight_type_tests PRIVATE meancycle_boost)
endif()

if(NOT MSVC)
  add_test(NAME wrong_weight_gives_a_short_error
           COMMAND ${CMAKE_COMMAND} -DCOMPILER=${CMAKE_CXX_COMPILER} -DSOURCE=${PROJECT_SOURCE_DIR}
                   -P ${CMAKE_CURRENT_SOURCE_DIR}/wrong_weight.cmake)
endif()
