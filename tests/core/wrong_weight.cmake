# A type that is no edge weight must give a short error that names the concept.
execute_process(
  COMMAND ${COMPILER} -std=c++20 -fsyntax-only -I${SOURCE}/include "-DWEIGHT=long double"
          ${CMAKE_CURRENT_LIST_DIR}/wrong_weight.cpp
  RESULT_VARIABLE status
  ERROR_VARIABLE errors)
string(REGEX MATCHALL "\n" lines "${errors}")
list(LENGTH lines line_count)
if(status EQUAL 0 OR NOT errors MATCHES "edge_weight" OR line_count GREATER 20)
  message(FATAL_ERROR "Status ${status}, with ${line_count} lines:\n${errors}")
endif()
