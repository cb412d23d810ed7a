# The libraries behind the formats that only the command reads. All are optional. Each gives a target
# that is always there to link, and a macro and CMake variable that say whether it was found:
#
#   target              macro and variable       option that leaves it out
#   meancycle_zlib      MEANCYCLE_HAVE_ZLIB      -DMEANCYCLE_WITH_ZLIB=OFF
#   meancycle_pugixml   MEANCYCLE_HAVE_PUGIXML   -DMEANCYCLE_WITH_PUGIXML=OFF
#   meancycle_cgraph    MEANCYCLE_HAVE_CGRAPH    -DMEANCYCLE_WITH_CGRAPH=OFF

# `call` must link: a cross build may find the host's header, or a library for another word size.
# Only success is cached, so that a library which is installed later is taken up.
function(meancycle_format_library name header call)
  string(TOUPPER ${name} upper)
  set(have MEANCYCLE_HAVE_${upper})
  option(MEANCYCLE_WITH_${upper} "Build the command with ${name}, where it is found" ON)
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
    message(STATUS "The command is built without ${name}, and refuses the files that need it")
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
