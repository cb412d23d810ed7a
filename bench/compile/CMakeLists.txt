# scripts/compile-time compiles these itself. They are here to stay correct, and for the lint.
meancycle_add_program(first_program first_program.cpp)
if(MEANCYCLE_HAVE_BOOST)
  meancycle_add_program(boost_program boost_program.cpp NO_PRECOMPILED LIBRARIES meancycle_boost)
endif()
