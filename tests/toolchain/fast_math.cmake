# Floating weights must stop the compile, with a message that names the flag.
function(expect_refusal call flag)
  execute_process(COMMAND ${COMPILER} -std=c++20 -fsyntax-only -Wfatal-errors ${flag}
                          -I${SOURCE}/include -D${call}
                          ${CMAKE_CURRENT_LIST_DIR}/floating_weight.cpp
                  RESULT_VARIABLE status ERROR_VARIABLE errors)
  if(status EQUAL 0 OR NOT errors MATCHES "error[^\n]*-ffast-math")
    message(FATAL_ERROR "${call} under ${flag} gave status ${status}:\n${errors}")
  endif()
endfunction()

expect_refusal(SOLVE -ffast-math)
expect_refusal(VERIFY -ffinite-math-only)
expect_refusal(DISCOUNT -ffast-math)
