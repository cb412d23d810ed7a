cmake_minimum_required(VERSION 3.21...3.31)
project(
  meancycle
  VERSION 0.3.0
  DESCRIPTION "Exact, certified maximum and minimum mean cycles in directed graphs"
  LANGUAGES CXX)

option(MEANCYCLE_BUILD_CLI "Build the meancycle command" ${PROJECT_IS_TOP_LEVEL})
option(MEANCYCLE_BUILD_COMPILED "Build and install meancycle::compiled" ${MEANCYCLE_BUILD_CLI})
option(MEANCYCLE_BUILD_FORMATS "Build and install meancycle::formats and meancycle::sdf3"
       ${MEANCYCLE_BUILD_CLI})
option(MEANCYCLE_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(MEANCYCLE_BUILD_EXAMPLES "Build the examples" ${PROJECT_IS_TOP_LEVEL})
option(MEANCYCLE_BUILD_BENCH "Build the benchmarks" OFF)
option(MEANCYCLE_BUILD_MPI "Build meancycle-mpi, and the MPI tests and benchmarks" OFF)
option(MEANCYCLE_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})

find_package(Threads REQUIRED)

add_library(meancycle INTERFACE)
add_library(meancycle::meancycle ALIAS meancycle)
target_compile_features(meancycle INTERFACE cxx_std_20)
target_link_libraries(meancycle INTERFACE Threads::Threads)
target_include_directories(meancycle INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)

set(has_programs OFF)
if(MEANCYCLE_BUILD_CLI OR MEANCYCLE_BUILD_TESTS OR MEANCYCLE_BUILD_EXAMPLES OR MEANCYCLE_BUILD_BENCH
   OR MEANCYCLE_BUILD_MPI)
  set(has_programs ON)
endif()

if(has_programs OR PROJECT_IS_TOP_LEVEL)
  include(cmake/settings.cmake)
endif()
include(cmake/components.cmake)
if(has_programs)
  include(cmake/dependencies.cmake)
  include(cmake/targets.cmake)
  enable_testing()
endif()
if(MEANCYCLE_BUILD_FORMATS OR MEANCYCLE_BUILD_CLI)
  include(cmake/format_libraries.cmake)
endif()
if(MEANCYCLE_INSTALL)
  include(GNUInstallDirs)
endif()

# Ninja starts on the folders in this order, and the command takes the longest to compile.
if(MEANCYCLE_BUILD_CLI OR MEANCYCLE_BUILD_MPI)
  add_subdirectory(cli)
  foreach(target IN ITEMS meancycle_cli meancycle_cli_common)
    if(TARGET ${target})
      target_compile_options(${target} PRIVATE ${MEANCYCLE_COMMAND_FLAGS})
    endif()
  endforeach()
endif()
add_subdirectory(src)
if(MEANCYCLE_INSTALL)
  include(cmake/install.cmake)
endif()

if(NOT has_programs)
  return()
endif()
if(MEANCYCLE_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()
if(MEANCYCLE_BUILD_TESTS)
  add_subdirectory(tests)
endif()
if(MEANCYCLE_BUILD_BENCH)
  add_subdirectory(bench)
endif()
meancycle_add_joined_programs()
