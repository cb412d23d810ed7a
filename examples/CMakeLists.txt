# Each example is a test, run in data/. It must exit with 0 and, where NAME.expected lies beside it,
# print exactly that.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  meancycle_add_sample(example_${name} ${source} LIBRARIES meancycle_lemon)
  meancycle_add_output_test(example_${name} ${CMAKE_CURRENT_SOURCE_DIR}/${name}.expected
                            ${CMAKE_CURRENT_SOURCE_DIR}/data ${example_${name}_command})
endforeach()
