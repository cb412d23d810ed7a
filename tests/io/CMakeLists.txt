meancycle_add_test(io_tests formats_test.cpp tables_test.cpp numbers_test.cpp limits_test.cpp
                   output_test.cpp matrices_test.cpp misreads_test.cpp models_test.cpp reading.cpp
                   NO_PRECOMPILED)
