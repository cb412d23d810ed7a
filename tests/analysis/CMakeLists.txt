meancycle_add_test(analysis_tests policy_test.cpp critical_test.cpp discounted_test.cpp
                   incremental_test.cpp instances.cpp)
meancycle_add_test(policy_thread_tests policy_threads_test.cpp LABEL threads)
