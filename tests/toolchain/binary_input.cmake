# In Windows' text mode, Ctrl-Z ends the input, and the better cycle after it would be lost.
string(ASCII 26 control_z)
set(input ${CMAKE_CURRENT_BINARY_DIR}/control_z.csv)
file(WRITE ${input} "from,to,weight,note\na,a,1,x${control_z}\nb,b,2,y\n")
string(REPLACE "|" ";" emulator "${EMULATOR}")
execute_process(COMMAND ${emulator} ${PROGRAM} solve - --json INPUT_FILE ${input}
                OUTPUT_VARIABLE output COMMAND_ERROR_IS_FATAL ANY)
string(JSON mean GET "${output}" exact)
if(NOT mean STREQUAL 2)
  message(FATAL_ERROR "The mean should be 2: ${output}")
endif()
