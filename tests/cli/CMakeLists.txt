if(UNIX)
  meancycle_add_test(cli_tests answers_test.cpp usage_test.cpp run.cpp NEEDS_CLI NO_PRECOMPILED)
endif()
