# What earlier releases promised. Each folder was written against its release, whose own command
# made its certificates. Add to them, and change nothing in them.
#
#   program.cpp, program.expected   a user's program, and what it prints
#   includes.txt                    each public header, and the others that came with it
#   commands.txt                    a session in a copy of data/, in the form of the manual's
#   documents.txt                   the same, for the files that need zlib, pugixml or Graphviz

function(add_release release)
  set(folder ${CMAKE_CURRENT_SOURCE_DIR}/${release})
  meancycle_add_sample(compat_${release} ${folder}/program.cpp)
  meancycle_add_output_test(compat_${release} ${folder}/program.expected ${folder}/data
                            ${compat_${release}_command})

  add_test(NAME compat_${release}_includes
           COMMAND ${CMAKE_COMMAND} -DINCLUDE=${PROJECT_SOURCE_DIR}/include/meancycle
                   -DLIST=${folder}/includes.txt -P ${CMAKE_CURRENT_SOURCE_DIR}/includes.cmake)

  # tests/docs provides the replay, and the folder that has the command.
  if(TARGET meancycle_cli AND UNIX AND NOT MEANCYCLE_SANITIZE)
    add_custom_target(compat_${release}_tools DEPENDS replay meancycle_cli)
    add_test(NAME compat_${release}_commands
             COMMAND replay ${folder}/commands.txt ${folder}/data
                     ${CMAKE_CURRENT_BINARY_DIR}/${release} ${PROJECT_BINARY_DIR}/tests/docs/path)
    if(NOT EXISTS ${folder}/documents.txt)
      return()
    elseif(MEANCYCLE_HAVE_ZLIB AND MEANCYCLE_HAVE_PUGIXML AND MEANCYCLE_HAVE_CGRAPH)
      add_test(NAME compat_${release}_documents
               COMMAND replay ${folder}/documents.txt ${folder}/data
                       ${CMAKE_CURRENT_BINARY_DIR}/${release}_documents
                       ${PROJECT_BINARY_DIR}/tests/docs/path)
    else()
      meancycle_add_skipped(compat_${release}_documents "zlib, pugixml and Graphviz's cgraph")
    endif()
  endif()
endfunction()

add_release(v0_1)
add_release(v0_2)
