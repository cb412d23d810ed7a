# Each example is a test, run in data/. It must exit with 0 and, where NAME.expected lies beside it,
# print exactly that.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  meancycle_add_program(example_${name} ${source} OPTIMIZE 0 LIBRARIES meancycle_lemon)
  add_test(NAME example_${name}
           COMMAND ${CMAKE_COMMAND} "-DEMULATOR=${CMAKE_CROSSCOMPILING_EMULATOR}"
                   -DPROGRAM=$<TARGET_FILE:example_${name}>
                   -DEXPECTED=${CMAKE_CURRENT_SOURCE_DIR}/${name}.expected
                   -P ${PROJECT_SOURCE_DIR}/cmake/check_output.cmake
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/data)
endforeach()
