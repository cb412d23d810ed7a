# OBJECT includes every public header. A definition that is not inline would stop any program that
# includes its header twice from linking.
execute_process(COMMAND ${NM} -g ${OBJECT} OUTPUT_VARIABLE symbols COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL " [BDRT] [^\n]*meancycle[^\n]*" strong "${symbols}")
if(strong OR NOT symbols MATCHES " W [^\n]*meancycle")
  message(FATAL_ERROR "The library's symbols must be weak: ${strong}")
endif()
