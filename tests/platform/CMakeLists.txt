# What differs between compilers and systems, in a form that is quick to build on each of them.
# Where it is built with all the other tests, it shares their compiled solvers.
if(MEANCYCLE_JOIN)
  meancycle_add_program(platform_test platform_test.cpp OPTIMIZE 0)
else()
  meancycle_add_program(platform_test platform_test.cpp NO_PRECOMPILED)
endif()
add_test(NAME platform_test COMMAND platform_test)

# One Clang can stand in for compilers that are not here, since platform.hpp includes nothing.
find_program(MEANCYCLE_CLANG clang++)
function(check_target name triple int128 simd)
  if(NOT MEANCYCLE_CLANG)
    meancycle_add_skipped(${name} Clang)
    return()
  endif()
  add_test(NAME ${name}
           COMMAND ${MEANCYCLE_CLANG} --target=${triple} ${ARGN} -std=c++20 -fsyntax-only
                   -I${PROJECT_SOURCE_DIR}/include -DINT128=${int128} -DSIMD=${simd}
                   ${CMAKE_CURRENT_SOURCE_DIR}/features.cpp)
endfunction()
check_target(clang_cl_does_without_int128 x86_64-pc-windows-msvc 0 0)
check_target(mingw_gcc_does_without_avx x86_64-w64-windows-gnu 1 0 -U__clang__)
check_target(linux_has_int128_and_avx x86_64-linux-gnu 1 1)
