# Takes the command and the static libraries from the build tree MEANCYCLE_PREBUILT, so that the tests
# do not compile again what scripts/demo has compiled. scripts/test checks that they are up to date.

include(${CMAKE_CURRENT_LIST_DIR}/format_libraries.cmake)

function(meancycle_import name)
  set(file ${CMAKE_STATIC_LIBRARY_PREFIX}meancycle_${name}${CMAKE_STATIC_LIBRARY_SUFFIX})
  add_library(meancycle_${name} STATIC IMPORTED)
  add_library(meancycle::${name} ALIAS meancycle_${name})
  set_target_properties(meancycle_${name} PROPERTIES IMPORTED_LOCATION ${MEANCYCLE_PREBUILT}/${file})
  target_link_libraries(meancycle_${name} INTERFACE ${ARGN})
endfunction()

meancycle_import(compiled meancycle)
target_compile_definitions(meancycle_compiled INTERFACE MEANCYCLE_COMPILED)
meancycle_import(formats meancycle meancycle_zlib meancycle_pugixml meancycle_cgraph)
target_include_directories(meancycle_formats INTERFACE ${PROJECT_SOURCE_DIR}/src)
meancycle_import(sdf3 meancycle_formats)

add_executable(meancycle_cli IMPORTED)
set_target_properties(meancycle_cli PROPERTIES IMPORTED_LOCATION
                                               ${MEANCYCLE_PREBUILT}/bin/meancycle${CMAKE_EXECUTABLE_SUFFIX})
