# Each way of getting the library, tried by a project outside the checkout.

# These builds take none of this one's flags, so a second kind of build would only repeat them.
if(MSVC OR CMAKE_CROSSCOMPILING OR MEANCYCLE_SANITIZE)
  return()
endif()

find_package(Git QUIET)

foreach(way IN ITEMS include_path fetch_content install cpack compiled)
  add_test(NAME consumer_${way}
           COMMAND ${CMAKE_COMMAND} -DWAY=${way} -DSOURCE=${PROJECT_SOURCE_DIR}
                   -DBINARY=${PROJECT_BINARY_DIR} -DCONFIG=$<CONFIG> -DCOMPILER=${CMAKE_CXX_COMPILER}
                   -DGENERATOR=${CMAKE_GENERATOR} -DGIT=${GIT_EXECUTABLE} -DCCACHE=${MEANCYCLE_CCACHE}
                   -DHAS_INSTALL=${MEANCYCLE_INSTALL} -DHAS_COMMAND=${MEANCYCLE_BUILD_CLI}
                   -DHAS_COMPILED=${MEANCYCLE_BUILD_COMPILED} -DFLAGS=${CMAKE_CXX_FLAGS} -DNM=${CMAKE_NM}
                   -P ${CMAKE_CURRENT_SOURCE_DIR}/check.cmake)
  set_tests_properties(consumer_${way} PROPERTIES SKIP_REGULAR_EXPRESSION "^skipped: ")
endforeach()
set_tests_properties(consumer_install consumer_cpack consumer_compiled
                     PROPERTIES RESOURCE_LOCK install_manifest)

add_custom_target(installed_programs)
foreach(program IN ITEMS meancycle_cli meancycle-mpi meancycle_compiled)
  if(TARGET ${program})
    add_dependencies(installed_programs ${program})
  endif()
endforeach()
