meancycle_add_test(paper_tests answers_test.cpp headers_test.cpp lemmas_test.cpp solvers_test.cpp
                   stepper_test.cpp)
meancycle_add_test(sweep_tests sweep_test.cpp LABEL threads)
if(UNIX)
  meancycle_add_test(paper_command_tests commands_test.cpp ../cli/run.cpp NEEDS_CLI NO_PRECOMPILED)
endif()
