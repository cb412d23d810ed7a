# The functions that declare the project's own programs. All are written to bin/ in the build tree.
#
#   meancycle_add_program(name sources... [options])
#     A plain executable that links the library.
#
#   meancycle_add_command(name sources... [options])
#     An installed program, with the parts in cli/ that both commands share.
#
#   meancycle_add_test(name sources... [LABEL label] [NEEDS_CLI] [options])
#     A Catch2 program, unoptimised by default. Each TEST_CASE becomes the ctest test "name:case".
#     It has nlohmann/json, and includes "support/catch.hpp", whose skip_test() reports a skip.
#     LABEL is a ctest label; the target only_<label> builds the tests that have it.
#     NEEDS_CLI defines MEANCYCLE_COMMAND, the shell words that start the command, and leaves the
#     test out where the command is not built.
#
#   meancycle_add_sample(name source [options])
#     An unoptimised program of one file, as in the examples and the manual. Sets `name`_command to
#     the words that start it.
#
#   meancycle_add_output_test(name expected folder command...)
#     A test that runs the command in the folder. It must exit with 0 and, where the file `expected`
#     exists, print exactly that.
#
#   meancycle_add_skipped(name missing)
#     Reports a test as skipped, because this build lacks `missing`.
#
#   meancycle_add_benchmark(name sources... [CXX17_SOURCES sources...] [options])
#     A Google Benchmark program, with Boost and LEMON where they were found. It gets a main() if it
#     has none. CXX17_SOURCES are for the parts of LEMON that are not valid C++20.
#
#   meancycle_add_subfolders()
#     Adds each subfolder that has a CMakeLists.txt; mpi/ only with MEANCYCLE_BUILD_MPI.
#     In tests/, a subfolder's name is a label of all its tests.
#
# Options:
#   LIBRARIES targets...  more to link: meancycle_boost, meancycle_lemon, meancycle_eigen, MPI::MPI_CXX
#   OPTIMIZE level        compile with -O<level>, whatever the kind of build
#   NO_PRECOMPILED        instantiate the solvers here, and do not link meancycle::compiled
#   SEPARATE              compile each source alone, as benchmarks do; by default they are joined
#                         into one file, which halves the time to build and to lint
#
# join.cmake has rules for the sources of tests, samples and benchmarks. A test is not joined to the
# others if it is optimised, or replaces `new` with allocations.cpp, which would blind ASan.
#
# Tests and benchmarks link meancycle_test_paths: it puts tests/ on the include path, and defines
# MEANCYCLE_SOURCE_DIR and MEANCYCLE_SHARED_DIR as strings.

include(${CMAKE_CURRENT_LIST_DIR}/join.cmake)

add_library(meancycle_test_paths INTERFACE)
target_include_directories(meancycle_test_paths INTERFACE ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(meancycle_test_paths INTERFACE MEANCYCLE_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                          MEANCYCLE_SHARED_DIR="${MEANCYCLE_SHARED_DIR}")

function(meancycle_add_program name)
  cmake_parse_arguments(arg "NO_PRECOMPILED;SEPARATE" "OPTIMIZE" "LIBRARIES" ${ARGN})
  add_executable(${name} ${arg_UNPARSED_ARGUMENTS})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  target_link_libraries(${name} PRIVATE meancycle meancycle_settings ${arg_LIBRARIES})
  if(NOT arg_SEPARATE)
    set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  endif()
  if(NOT arg_NO_PRECOMPILED)
    target_link_libraries(${name} PRIVATE meancycle::compiled)
  endif()
  if(DEFINED arg_OPTIMIZE AND NOT MSVC)
    target_compile_options(${name} PRIVATE -O${arg_OPTIMIZE})
  endif()
endfunction()

function(meancycle_add_command name)
  meancycle_add_program(${name} ${ARGN} LIBRARIES meancycle_cli_common)
  if(MEANCYCLE_INSTALL)
    install(TARGETS ${name})
  endif()
endfunction()

function(meancycle_add_to_label label)
  if(NOT TARGET only_${label})
    add_custom_target(only_${label})
  endif()
  foreach(target IN LISTS ARGN)
    add_dependencies(only_${label} ${target})
  endforeach()
endfunction()

function(meancycle_add_cases program)
  # Not by exit code: Catch2 2 exits with its count of failures, and Catch2 3 sets a code of its own.
  catch_discover_tests(${program} TEST_PREFIX ${program}:
                       PROPERTIES SKIP_REGULAR_EXPRESSION skipped: ${ARGN})
endfunction()

function(meancycle_add_test name)
  cmake_parse_arguments(arg "NEEDS_CLI" "LABEL;OPTIMIZE" "" ${ARGN})
  if(arg_NEEDS_CLI AND NOT TARGET meancycle_cli)
    return()
  endif()
  math(EXPR level "0${arg_OPTIMIZE}")
  meancycle_add_program(${name} ${arg_UNPARSED_ARGUMENTS} OPTIMIZE ${level}
                        LIBRARIES meancycle_catch meancycle_test_paths nlohmann_json::nlohmann_json)

  if(arg_NEEDS_CLI)
    add_dependencies(${name} meancycle_cli)
    set(command ${CMAKE_CROSSCOMPILING_EMULATOR} "'$<TARGET_FILE:meancycle_cli>'")
    list(JOIN command " " command)
    target_compile_definitions(${name} PRIVATE "MEANCYCLE_COMMAND=\"${command}\"")
  endif()

  if(MEANCYCLE_JOIN AND level EQUAL 0 AND NOT ARGN MATCHES "allocations.cpp")
    if(NO_PRECOMPILED IN_LIST ARGN)
      meancycle_join(${name} text_tests)
    else()
      meancycle_join(${name} solver_tests)
    endif()
  elseif(arg_LABEL)
    meancycle_add_to_label(${arg_LABEL} ${name})
    meancycle_add_cases(${name} LABELS ${arg_LABEL})
  else()
    meancycle_add_cases(${name})
  endif()
endfunction()

function(meancycle_add_sample name source)
  meancycle_add_program(${name} ${source} OPTIMIZE 0 ${ARGN})
  set(${name}_command $<TARGET_FILE:${name}> PARENT_SCOPE)
  if(MEANCYCLE_JOIN)
    meancycle_join(${name} samples)
    set(${name}_command $<TARGET_FILE:samples> ${source} PARENT_SCOPE)
  endif()
endfunction()

# Call it at the top level, whose targets are built first: these take the longest.
function(meancycle_add_joined_programs)
  foreach(joined IN ITEMS solver_tests text_tests samples)
    meancycle_add_joined(${joined})
    if(TARGET ${joined} AND joined MATCHES tests)
      meancycle_add_cases(${joined})
    endif()
  endforeach()
  if(MEANCYCLE_JOIN_FOR_LINT)
    meancycle_join_rest_for_lint(tests)
    meancycle_join_rest_for_lint(bench)
  endif()
endfunction()

function(meancycle_add_output_test name expected folder)
  add_test(NAME ${name}
           COMMAND ${CMAKE_COMMAND} "-DCOMMAND=${CMAKE_CROSSCOMPILING_EMULATOR};${ARGN}"
                   -DEXPECTED=${expected} -P ${PROJECT_SOURCE_DIR}/cmake/check_output.cmake
           WORKING_DIRECTORY ${folder})
endfunction()

function(meancycle_add_skipped name reason)
  add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E echo "skipped: needs ${reason}")
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION "^skipped")
endfunction()

function(meancycle_add_benchmark name)
  cmake_parse_arguments(arg "NO_PRECOMPILED" "OPTIMIZE" "CXX17_SOURCES;LIBRARIES" ${ARGN})
  set(libraries benchmark::benchmark meancycle_boost meancycle_lemon meancycle_test_paths
                ${arg_LIBRARIES})
  set(options SEPARATE OPTIMIZE ${arg_OPTIMIZE})
  if(arg_NO_PRECOMPILED)
    list(APPEND options NO_PRECOMPILED)
  endif()
  meancycle_add_program(${name} ${arg_UNPARSED_ARGUMENTS} ${options}
                        LIBRARIES benchmark::benchmark_main ${libraries})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/bench)

  if(arg_CXX17_SOURCES)
    add_library(${name}_cxx17 OBJECT ${arg_CXX17_SOURCES})
    set_target_properties(${name}_cxx17 PROPERTIES CXX_STANDARD 17)
    target_include_directories(${name}_cxx17 PRIVATE ${PROJECT_SOURCE_DIR}/bench
                                                     ${PROJECT_SOURCE_DIR}/include)
    target_link_libraries(${name}_cxx17 PRIVATE meancycle_settings ${libraries})
    target_link_libraries(${name} PRIVATE ${name}_cxx17)
  endif()
endfunction()

function(meancycle_add_subfolders)
  file(GLOB list_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
  foreach(list_file IN LISTS list_files)
    get_filename_component(folder ${list_file} DIRECTORY)
    if(MEANCYCLE_BUILD_MPI OR NOT folder STREQUAL "mpi")
      add_subdirectory(${folder})
    endif()
  endforeach()
endfunction()
