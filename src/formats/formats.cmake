# meancycle::formats: the readers of gzip, DOT, GraphML and JSON, for the command and for Python.
#
# The libraries behind them are all optional. Each gives a target
# that is always there to link, and a macro and CMake variable that say whether it was found:
#
#   target              macro and variable       option that leaves it out
#   meancycle_zlib      MEANCYCLE_HAVE_ZLIB      -DMEANCYCLE_WITH_ZLIB=OFF
#   meancycle_pugixml   MEANCYCLE_HAVE_PUGIXML   -DMEANCYCLE_WITH_PUGIXML=OFF
#   meancycle_cgraph    MEANCYCLE_HAVE_CGRAPH    -DMEANCYCLE_WITH_CGRAPH=OFF

include_guard(GLOBAL)

# `call` must link: a cross build may find the host's header, or a library for another word size.
# Only success is cached, so that a library which is installed later is taken up.
function(meancycle_format_library name header call)
  string(TOUPPER ${name} upper)
  set(have MEANCYCLE_HAVE_${upper})
  option(MEANCYCLE_WITH_${upper} "Build the readers with ${name}, where it is found" ON)
  add_library(meancycle_${name} INTERFACE)
  if(MEANCYCLE_WITH_${upper})
    find_path(MEANCYCLE_${upper}_INCLUDE_DIR ${header})
    find_library(MEANCYCLE_${upper}_LIBRARY NAMES ${ARGN})
    set(folder ${MEANCYCLE_${upper}_INCLUDE_DIR})
    set(library ${MEANCYCLE_${upper}_LIBRARY})
    if(folder AND library AND NOT ${have})
      set(probe ${CMAKE_CURRENT_BINARY_DIR}/probe_${name})
      file(WRITE ${probe}.cpp "#include <${header}>\nint main() { ${call}; }\n")
      try_compile(${have} ${probe} ${probe}.cpp LINK_LIBRARIES ${library}
                  CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${folder};${folder}/graphviz")
    endif()
  endif()
  if(NOT (${have} AND folder AND library))
    message(STATUS "The readers are built without ${name}, and refuse the files that need it")
    set(${have} OFF CACHE INTERNAL "")
    return()
  endif()
  target_compile_definitions(meancycle_${name} INTERFACE ${have})
  target_include_directories(meancycle_${name} SYSTEM INTERFACE ${folder})
  target_link_libraries(meancycle_${name} INTERFACE ${library})
endfunction()

meancycle_format_library(zlib zlib.h "zlibVersion()" z zlib zlibstatic)
meancycle_format_library(pugixml pugixml.hpp "pugi::xml_document().reset()" pugixml)
meancycle_format_library(cgraph graphviz/cgraph.h "agerrors()" cgraph)
if(MEANCYCLE_HAVE_CGRAPH)  # Its headers include one another without their folder.
  target_include_directories(meancycle_cgraph SYSTEM INTERFACE ${MEANCYCLE_CGRAPH_INCLUDE_DIR}/graphviz)
endif()

file(GLOB format_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.cpp)
add_library(meancycle_formats STATIC ${format_sources})
add_library(meancycle::formats ALIAS meancycle_formats)
target_link_libraries(meancycle_formats PUBLIC meancycle meancycle_pugixml
                      PRIVATE meancycle_zlib meancycle_cgraph $<TARGET_NAME_IF_EXISTS:meancycle_settings>)
target_include_directories(meancycle_formats PUBLIC ${CMAKE_CURRENT_LIST_DIR}/..)
set_target_properties(meancycle_formats PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0
                                                   POSITION_INDEPENDENT_CODE ON)

if(NOT TARGET nlohmann_json::nlohmann_json)
  find_package(nlohmann_json CONFIG QUIET)
endif()
if(TARGET nlohmann_json::nlohmann_json)
  target_link_libraries(meancycle_formats PRIVATE nlohmann_json::nlohmann_json)
  target_compile_definitions(meancycle_formats PRIVATE MEANCYCLE_HAVE_JSON)
else()
  message(STATUS "The readers are built without nlohmann/json, and refuse the files that need it")
endif()
