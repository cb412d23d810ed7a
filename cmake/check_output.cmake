# Runs PROGRAM, under EMULATOR if that is set. Fails unless it exits with 0 and, where the file
# EXPECTED exists, prints exactly that.

execute_process(COMMAND ${EMULATOR} ${PROGRAM} OUTPUT_VARIABLE output RESULT_VARIABLE status)
message("${output}")
if(NOT status EQUAL 0)
  message(FATAL_ERROR "${PROGRAM} ended with: ${status}")
endif()
if(EXISTS "${EXPECTED}")
  file(READ "${EXPECTED}" expected)
  if(NOT output STREQUAL expected)
    message("The expected output is:\n${expected}")
    message(FATAL_ERROR "The output differs from ${EXPECTED}")
  endif()
endif()
