# The library among its neighbours: other projects' macros, compilers' flags and the scripts.

# These are about compiling, so sanitizers would only repeat them.
if(MEANCYCLE_SANITIZE)
  return()
endif()

# Every public header, after the macros and before a check that they are still there.
file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/include
     ${PROJECT_SOURCE_DIR}/include/*.hpp)
list(FILTER headers EXCLUDE REGEX "/(detail|engine)/")
set(libraries meancycle_boost meancycle_lemon meancycle_eigen)
foreach(library IN ITEMS BOOST LEMON EIGEN)
  string(TOLOWER ${library} name)
  if(NOT MEANCYCLE_HAVE_${library})
    list(FILTER headers EXCLUDE REGEX "/adapters/${name}")
  endif()
endforeach()
if(MEANCYCLE_BUILD_MPI)
  list(APPEND libraries MPI::MPI_CXX)
else()
  list(FILTER headers EXCLUDE REGEX "/mpi/")
endif()
list(TRANSFORM headers REPLACE ".+" "#include <\\0>\n")
string(CONCAT includes ${headers})
file(CONFIGURE OUTPUT public_headers.hpp CONTENT "${includes}")

function(add_script_test name script)
  add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} ${ARGN}
                                -P ${CMAKE_CURRENT_SOURCE_DIR}/${script})
endfunction()

meancycle_add_program(neighbours_test neighbours_test.cpp OPTIMIZE 0 NO_PRECOMPILED
                      LIBRARIES ${libraries})
target_include_directories(neighbours_test PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
set(port_file ${PROJECT_SOURCE_DIR}/ports/meancycle/vcpkg.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${port_file})
file(READ ${port_file} port)
string(JSON port_version GET "${port}" version)
add_test(NAME neighbours_test COMMAND neighbours_test ${PROJECT_VERSION} ${port_version})

if(NOT MSVC)
  target_compile_options(neighbours_test PRIVATE -ffast-math)
  target_link_options(neighbours_test PRIVATE -ffast-math)
  add_script_test(fast_math_refuses_doubles fast_math.cmake -DCOMPILER=${CMAKE_CXX_COMPILER})
endif()

if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  add_script_test(headers_define_only_inline only_inline.cmake -DNM=${CMAKE_NM}
                  -DOBJECT=$<TARGET_OBJECTS:neighbours_test>)
endif()

if(TARGET meancycle_cli)
  add_custom_target(binary_input_command DEPENDS meancycle_cli)
  list(JOIN CMAKE_CROSSCOMPILING_EMULATOR "|" emulator)
  add_script_test(standard_input_is_binary binary_input.cmake -DEMULATOR=${emulator}
                  -DPROGRAM=$<TARGET_FILE:meancycle_cli>)
endif()

if(CMAKE_HOST_UNIX)
  foreach(name IN ITEMS includes_check install_question)
    add_test(NAME ${name} COMMAND bash ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test ${PROJECT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "^skipped: ")
  endforeach()
endif()
