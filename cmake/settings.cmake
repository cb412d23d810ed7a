# Compiler settings for the project's own programs. None of them reaches the library's users.

option(MEANCYCLE_WERROR "Treat warnings in the project's own programs as errors" OFF)
set(MEANCYCLE_SANITIZE "" CACHE STRING "Sanitizers for the project's own programs, as for -fsanitize=")
set(MEANCYCLE_SOLVER_FLAGS "" CACHE STRING "Flags for meancycle::compiled alone, as a list")
set(MEANCYCLE_COMMAND_FLAGS "" CACHE STRING "Flags for the code in cli/ alone, as a list")
set(MEANCYCLE_SHARED_DIR "${PROJECT_SOURCE_DIR}/../shared"
    CACHE PATH "The folder with graphs/, the public graphs for tests and benchmarks")

if(PROJECT_IS_TOP_LEVEL)
  get_property(multi_config GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
  if(NOT multi_config AND NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

  # The base directory lets separate checkouts share their objects.
  find_program(MEANCYCLE_CCACHE ccache)
  if(MEANCYCLE_CCACHE AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER
        ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${MEANCYCLE_CCACHE})
  endif()
endif()

# The commands are no faster at -O3, and take longer to build. Benchmarks keep it for the peers' sake.
if(NOT MEANCYCLE_BUILD_BENCH)
  string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
endif()

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

add_library(meancycle_settings INTERFACE)
if(MSVC)
  target_compile_options(meancycle_settings INTERFACE /W4 /utf-8 /bigobj
                                                      $<$<BOOL:${MEANCYCLE_WERROR}>:/WX>)
else()
  target_compile_options(meancycle_settings INTERFACE -Wall -Wextra -Wpedantic -Wconversion -Wshadow
                                                      $<$<BOOL:${MEANCYCLE_WERROR}>:-Werror>)
endif()
if(MEANCYCLE_SANITIZE)
  target_compile_options(meancycle_settings INTERFACE -fsanitize=${MEANCYCLE_SANITIZE}
                                                      -fno-sanitize-recover=all -fno-omit-frame-pointer)
  target_link_options(meancycle_settings INTERFACE -fsanitize=${MEANCYCLE_SANITIZE})
  if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND MEANCYCLE_SANITIZE MATCHES "address")
    # Checks that are calls, not inline code, take a fifth less time to compile.
    target_compile_options(meancycle_settings
                           INTERFACE -fsanitize-address-outline-instrumentation
                                     -fsanitize-ignorelist=${CMAKE_CURRENT_LIST_DIR}/sanitizer-ignorelist.txt)
  endif()
endif()
