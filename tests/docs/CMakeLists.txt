# Turns the fenced blocks of README.md and of every page under docs/ into tests.
#
#   ```cpp      a whole program, run in a copy of examples/data; with two ranks if it includes MPI
#   ```output   what the program before it prints
#   ```console  `$ command` lines, each followed by its output; a page's blocks share one copy of
#               examples/data, and have the commands on their PATH
#   ```cmake    must stand word for word in one of the projects that tests/consumers builds
#   ```sh       a long or machine-changing command, which other tests or scripts cover
#
# In output, `...` stands for any text. A block that needs what this build lacks is reported as
# skipped. The target docs_<page> builds what one page needs.

# Snippets reach nothing that the other tests do not, so sanitizers would only repeat those.
if(NOT UNIX OR MEANCYCLE_SANITIZE)
  return()
endif()

include(markdown.cmake)

meancycle_add_program(replay replay.cpp OPTIMIZE 0 NO_PRECOMPILED)
meancycle_add_test(transcript_test transcript_test.cpp NO_PRECOMPILED)

set(scripts ${CMAKE_CURRENT_BINARY_DIR}/path)
list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)

# Puts a command on the tests' PATH as `name`, under the emulator if there is one.
function(put_on_path name)
  list(JOIN ARGN "' '" words)
  file(GENERATE OUTPUT ${scripts}/${name}
       CONTENT "#!/bin/sh\nexec ${emulator} '${words}' \"$@\"\n"
       FILE_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
endfunction()

function(add_transcript name transcript)
  set(file ${CMAKE_CURRENT_BINARY_DIR}/${name}.txt)
  write_if_changed(${file} "${transcript}")
  add_test(NAME ${name} COMMAND replay ${file} ${PROJECT_SOURCE_DIR}/examples/data
                                ${CMAKE_CURRENT_BINARY_DIR}/work/${name} ${scripts})
  set_property(TEST ${name} PROPERTY ENVIRONMENT ${MEANCYCLE_MPI_ENVIRONMENT})
endfunction()

function(add_snippet page_target name source output)
  set(libraries "")
  foreach(library IN ITEMS boost lemon eigen)
    string(TOUPPER ${library} upper)
    string(TOLOWER "${source}" lower_source)
    if(lower_source MATCHES "#include <(meancycle/adapters/)?${library}")
      if(NOT MEANCYCLE_HAVE_${upper})
        meancycle_add_skipped(${name} ${library})
        return()
      endif()
      list(APPEND libraries meancycle_${library})
    endif()
  endforeach()

  if(source MATCHES "#include <meancycle/(io/formats|dataflow/sdf3)")
    if(NOT TARGET meancycle::formats OR NOT MEANCYCLE_HAVE_PUGIXML)
      meancycle_add_skipped(${name} "meancycle::formats with pugixml")
      return()
    endif()
    list(APPEND libraries meancycle::formats meancycle::sdf3)
  endif()

  set(launcher "")
  if(source MATCHES "#include <(meancycle/)?mpi")
    if(NOT MEANCYCLE_BUILD_MPI)
      meancycle_add_skipped(${name} MPI)
      return()
    endif()
    list(APPEND libraries MPI::MPI_CXX)
    set(launcher "${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 ")
  endif()

  write_if_changed(${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp "${source}")
  meancycle_add_sample(${name} ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp LIBRARIES ${libraries})
  add_dependencies(${page_target} ${name})
  put_on_path(${name} ${${name}_command})
  add_transcript(${name} "$ ${launcher}${name}\n${output}$ echo $?\n0\n")
endfunction()

function(check_consumers_have name text)
  file(GLOB files ${PROJECT_SOURCE_DIR}/tests/consumers/*/CMakeLists.txt)
  set(found false)
  foreach(file IN LISTS files)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    file(READ ${file} project_text)
    string(FIND "${project_text}" "${text}" position)
    if(position GREATER -1)
      set(found true)
    endif()
  endforeach()
  add_test(NAME ${name}_is_in_a_consumer_project COMMAND ${CMAKE_COMMAND} -E ${found})
endfunction()

function(add_page path)
  file(RELATIVE_PATH page ${PROJECT_SOURCE_DIR} ${path})
  string(REGEX REPLACE "^docs/|\\.md$" "" page ${page})
  string(MAKE_C_IDENTIFIER docs_${page} page)
  string(TOLOWER ${page} page)
  add_custom_target(${page})
  add_dependencies(${page} replay ${commands})

  read_fenced_blocks(${path})
  set(session "")
  foreach(block IN LISTS blocks)
    set(language "${block_${block}_language}")
    set(text "${block_${block}_text}")
    if(language STREQUAL "cpp")
      math(EXPR next "${block} + 1")
      set(output "...\n")
      if("${block_${next}_language}" STREQUAL "output")
        set(output "${block_${next}_text}")
      endif()
      add_snippet(${page} ${page}_${block} "#line ${block_${block}_line} \"${path}\"\n${text}"
                  "${output}")
    elseif(language STREQUAL "cmake")
      check_consumers_have(${page}_${block} "${text}")
    elseif(language STREQUAL "console")
      if(text MATCHES "\\$ [^\n]*meancycle-mpi" AND NOT TARGET meancycle-mpi)
        meancycle_add_skipped(${page}_${block} meancycle-mpi)
      elseif(text MATCHES "\\$ ([^\n]* )?meancycle[ \n]" AND NOT TARGET meancycle_cli)
        meancycle_add_skipped(${page}_${block} "the command")
      elseif(text MATCHES "\\$ [^\n]*\\.xml" AND NOT MEANCYCLE_HAVE_PUGIXML)
        meancycle_add_skipped(${page}_${block} pugixml)
      else()
        string(APPEND session "${text}")
      endif()
    endif()
  endforeach()
  if(NOT session STREQUAL "")
    add_transcript(${page}_console "${session}")
  endif()
endfunction()

set(commands "")
if(TARGET meancycle_cli)
  put_on_path(meancycle $<TARGET_FILE:meancycle_cli>)
  list(APPEND commands meancycle_cli)
endif()
if(TARGET meancycle-mpi)
  put_on_path(meancycle-mpi $<TARGET_FILE:meancycle-mpi>)
  list(APPEND commands meancycle-mpi)
endif()

file(GLOB_RECURSE pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md)
list(APPEND pages ${PROJECT_SOURCE_DIR}/README.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages})
foreach(page IN LISTS pages)
  add_page(${page})
endforeach()
