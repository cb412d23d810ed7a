# Builds and runs a user's program in a temporary folder, getting the library by the given WAY.
# The folder is kept if the test fails.
cmake_minimum_required(VERSION 3.21)

if(WAY STREQUAL "fetch_content" AND NOT GIT)
  message("skipped: needs git")
  return()
elseif(WAY MATCHES "install|cpack|compiled" AND NOT HAS_INSTALL)
  message("skipped: needs MEANCYCLE_INSTALL")
  return()
elseif(WAY STREQUAL "compiled" AND NOT HAS_COMPILED)
  message("skipped: needs MEANCYCLE_BUILD_COMPILED")
  return()
endif()

set(warnings -Wall -Wextra -Wpedantic -Wconversion -Werror)

set(temporary /tmp)
if(DEFINED ENV{TMPDIR})
  set(temporary $ENV{TMPDIR})
endif()
string(RANDOM LENGTH 12 unique)
set(work "${temporary}/meancycle consumer ${unique}")

# The installed tree and the unpacked one should compile alike, so the second can cost nothing.
if(CCACHE)
  set(ENV{CMAKE_CXX_COMPILER_LAUNCHER} ${CCACHE})
  set(ENV{CCACHE_BASEDIR} ${work})
endif()

# The user's own flags would look like ones that the library had added.
unset(ENV{CXXFLAGS})

function(run)
  execute_process(COMMAND ${ARGV} WORKING_DIRECTORY ${work} RESULT_VARIABLE status
                  OUTPUT_VARIABLE output ERROR_VARIABLE errors)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "${ARGV} failed in ${work}:\n${output}${errors}")
  endif()
  set(output "${output}" PARENT_SCOPE)
endfunction()

function(expect what actual expected)
  if(NOT actual STREQUAL expected)
    message(FATAL_ERROR "${what} in ${work}: got '${actual}', expected '${expected}'")
  endif()
endfunction()

function(check_program path)
  run(${path})
  expect("The program's output" "${output}" "9/2\n")
endfunction()

function(build_project name)
  file(COPY ${CMAKE_CURRENT_LIST_DIR}/${name}/CMakeLists.txt DESTINATION ${work})
  list(JOIN warnings " " flags)
  # A package's headers count as system headers by default, which would hide their warnings.
  run(${CMAKE_COMMAND} -S . -B build -G ${GENERATOR} -DCMAKE_CXX_COMPILER=${COMPILER}
      -DCMAKE_CXX_FLAGS=${flags} -DCMAKE_BUILD_TYPE= -DCMAKE_NO_SYSTEM_FROM_IMPORTED=ON
      -DCMAKE_EXPORT_COMPILE_COMMANDS=ON "-DCMAKE_RUNTIME_OUTPUT_DIRECTORY=$<1:${work}/bin>" ${ARGN})
  run(${CMAKE_COMMAND} --build build)
  check_program(${work}/bin/app)
endfunction()

function(check_only_the_users_flags_and_files)
  if(NOT EXISTS ${work}/build/compile_commands.json)
    return()
  endif()
  file(READ ${work}/build/compile_commands.json commands)
  string(JSON count LENGTH "${commands}")
  expect("The number of compiled files" ${count} 2)
  string(JSON command GET "${commands}" 0 command)
  separate_arguments(flags UNIX_COMMAND "${command}")
  list(FILTER flags INCLUDE REGEX "^-")
  list(REMOVE_ITEM flags ${warnings} -o -c -pthread -arch -isysroot)
  list(FILTER flags EXCLUDE REGEX "^(-std=|-I.*/include$|-mmacosx-)")
  expect("Flags that the library added" "${flags}" "")
endfunction()

# Moves an installed tree, and uses it from its new place.
function(check_prefix prefix)
  file(RENAME ${prefix} ${work}/moved)
  file(GLOB_RECURSE installed RELATIVE ${work}/moved/include ${work}/moved/include/*)
  expect("The installed headers" "${installed}" "${headers}")
  build_project(find_package -DCMAKE_PREFIX_PATH=${work}/moved)
  check_only_the_users_flags_and_files()
  load_cache(${work}/build READ_WITH_PREFIX found_ meancycle_DIR)
  file(REAL_PATH ${found_meancycle_DIR} found)
  file(REAL_PATH ${work}/moved/share/meancycle wanted)
  expect("The package that was found" "${found}" "${wanted}")
  if(HAS_COMMAND)
    run(${work}/moved/bin/meancycle solve ${SOURCE}/examples/data/ferries.csv --json)
    string(JSON mean GET "${output}" exact)
    expect("The installed command's answer" "${mean}" "22/3")
  endif()
endfunction()

# Both source files include every header that needs no other library, which shows any definition
# that is not inline.
function(by_include_path)
  list(FILTER headers EXCLUDE REGEX "/mpi/|/adapters/.*(boost|lemon|eigen)|\\.inc$")
  foreach(header IN LISTS headers)
    file(APPEND ${work}/network.hpp "#include <${header}>\n")
  endforeach()
  file(COPY ${SOURCE}/include DESTINATION ${work})
  run(${COMPILER} -std=c++20 -I include ${warnings} main.cpp network.cpp -o app)
  check_program(${work}/app)
endfunction()

function(by_fetch_content)
  # A repository of the working tree, so that uncommitted edits and source archives are tested too.
  foreach(part IN ITEMS CMakeLists.txt LICENSE bench cli cmake examples include src tests)
    file(COPY ${SOURCE}/${part} DESTINATION ${work}/origin)
  endforeach()
  run(${GIT} -C origin init)
  run(${GIT} -C origin checkout -B main)
  run(${GIT} -C origin add .)
  run(${GIT} -C origin -c user.name=test -c user.email=test -c commit.gpgsign=false commit -m test)
  build_project(fetch_content -DMEANCYCLE_URL=file://${work}/origin)
  check_only_the_users_flags_and_files()

  file(GLOB fetched RELATIVE ${work}/build/_deps ${work}/build/_deps/*-src)
  expect("What was fetched" "${fetched}" meancycle-src)
  load_cache(${work}/build READ_WITH_PREFIX users_ CMAKE_BUILD_TYPE)
  expect("The user's build type" "${users_CMAKE_BUILD_TYPE}" "")
  run(${CMAKE_COMMAND} --install build --prefix prefix)
  file(GLOB_RECURSE installed ${work}/prefix/*)
  expect("What was installed" "${installed}" "")
endfunction()

function(by_install)
  run(${CMAKE_COMMAND} --install ${BINARY} --config "${CONFIG}" --prefix ${work}/prefix)
  check_prefix(${work}/prefix)
endfunction()

function(by_compiled)
  run(${CMAKE_COMMAND} --install ${BINARY} --config "${CONFIG}" --prefix ${work}/prefix)
  list(APPEND warnings ${FLAGS}) # They may choose the standard library.
  build_project(compiled -DCMAKE_PREFIX_PATH=${work}/prefix)
  file(GLOB_RECURSE object ${work}/build/main.cpp.o)
  run(${NM} -u ${object})
  if(NOT output MATCHES "solve_compiled")
    message(FATAL_ERROR "The program in ${work} takes nothing from the compiled library")
  endif()
endfunction()

function(by_cpack)
  get_filename_component(tools ${CMAKE_COMMAND} DIRECTORY)
  run(${tools}/cpack --config ${BINARY}/CPackConfig.cmake -C "${CONFIG}" -B ${work}/packed)
  file(GLOB package ${work}/packed/*.tar.gz)
  file(ARCHIVE_EXTRACT INPUT ${package} DESTINATION ${work}/unpacked)
  file(GLOB prefix ${work}/unpacked/*)
  check_prefix(${prefix})
endfunction()

file(COPY ${CMAKE_CURRENT_LIST_DIR}/sources/ DESTINATION ${work})
file(GLOB_RECURSE headers RELATIVE ${SOURCE}/include ${SOURCE}/include/*)
cmake_language(CALL by_${WAY})
file(REMOVE_RECURSE ${work})
