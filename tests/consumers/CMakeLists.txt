# Each way of getting the library, tried with the README's examples in a folder outside the checkout.

option(MEANCYCLE_TEST_FROM_GIT "Also build and install the command from a git clone, which is slow" OFF)

# These builds take none of this one's flags, so a second kind of build would only repeat them.
if(MSVC OR CMAKE_CROSSCOMPILING OR MEANCYCLE_SANITIZE)
  return()
endif()

find_package(Git QUIET)

add_custom_target(installed_programs)
foreach(program IN ITEMS meancycle_cli meancycle-mpi meancycle_compiled meancycle_formats meancycle_sdf3)
  if(TARGET ${program})
    add_dependencies(installed_programs ${program})
  endif()
endforeach()
set(replay "")
if(UNIX)  # tests/docs provides it.
  add_dependencies(installed_programs replay)
  set(replay $<TARGET_FILE:replay>)
endif()

set(has_readers OFF)
if(MEANCYCLE_BUILD_FORMATS AND MEANCYCLE_HAVE_ZLIB AND MEANCYCLE_HAVE_PUGIXML)
  set(has_readers ON)
endif()

set(ways include_path fetch_content cpack install formats)
if(MEANCYCLE_TEST_FROM_GIT)
  list(APPEND ways git_clone)
endif()
foreach(way IN LISTS ways)
  add_test(NAME consumer_${way}
           COMMAND ${CMAKE_COMMAND} -DWAY=${way} -DSOURCE=${PROJECT_SOURCE_DIR}
                   -DBINARY=${PROJECT_BINARY_DIR} -DCONFIG=$<CONFIG> -DCOMPILER=${CMAKE_CXX_COMPILER}
                   -DGENERATOR=${CMAKE_GENERATOR} -DGIT=${GIT_EXECUTABLE} -DREPLAY=${replay}
                   -DHAS_INSTALL=${MEANCYCLE_INSTALL} -DHAS_COMMAND=${MEANCYCLE_BUILD_CLI}
                   -DHAS_COMPILED=${MEANCYCLE_BUILD_COMPILED} -DHAS_READERS=${has_readers}
                   -DFLAGS=${CMAKE_CXX_FLAGS} -DNM=${CMAKE_NM} -P ${CMAKE_CURRENT_SOURCE_DIR}/check.cmake)
  set_tests_properties(consumer_${way} PROPERTIES SKIP_REGULAR_EXPRESSION "^skipped: " COST 5)
endforeach()
set_tests_properties(consumer_cpack consumer_install consumer_formats
                     PROPERTIES RESOURCE_LOCK install_manifest)
