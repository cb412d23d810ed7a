meancycle_add_test(interface_tests fraction_test.cpp result_test.cpp LIBRARIES meancycle_boost)
if(MEANCYCLE_HAVE_BOOST)
  target_sources(interface_tests PRIVATE rational_fraction_test.cpp)
endif()
