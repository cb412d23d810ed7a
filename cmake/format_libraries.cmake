# The libraries behind meancycle::formats. All are optional. Each gives a target that is always there
# to link, and a macro and a CMake variable that say whether it was found:
#
#   target              macro and variable       option that leaves it out
#   meancycle_zlib      MEANCYCLE_HAVE_ZLIB      -DMEANCYCLE_WITH_ZLIB=OFF
#   meancycle_pugixml   MEANCYCLE_HAVE_PUGIXML   -DMEANCYCLE_WITH_PUGIXML=OFF
#   meancycle_cgraph    MEANCYCLE_HAVE_CGRAPH    -DMEANCYCLE_WITH_CGRAPH=OFF

include_guard(GLOBAL)

# Sets `folders` and `library`. Only zlib has a CMake package wherever it is installed.
function(meancycle_find_format_library name header)
  string(TOUPPER MEANCYCLE_${name} prefix)
  if(name STREQUAL "zlib")
    find_package(ZLIB QUIET)
    if(ZLIB_FOUND)
      set(folders ${ZLIB_INCLUDE_DIRS} PARENT_SCOPE)
      set(library ZLIB::ZLIB PARENT_SCOPE)
    endif()
    return()
  endif()
  find_path(${prefix}_INCLUDE_DIR ${header})
  find_library(${prefix}_LIBRARY ${name})
  set(folders ${${prefix}_INCLUDE_DIR})
  if(folders AND name STREQUAL "cgraph")  # Its headers include one another without their folder.
    list(APPEND folders ${folders}/graphviz)
  endif()
  set(folders ${folders} PARENT_SCOPE)
  set(library ${${prefix}_LIBRARY} PARENT_SCOPE)
endfunction()

# `call` must link: a cross build may find the host's header, or a library for another word size.
# Only success is cached, so that a library which is installed later is taken up.
function(meancycle_format_library name header call)
  string(TOUPPER ${name} upper)
  set(have MEANCYCLE_HAVE_${upper})
  option(MEANCYCLE_WITH_${upper} "Build the readers with ${name}, where it is found" ON)
  add_library(meancycle_${name} INTERFACE)
  set(folders "")
  set(library "")
  if(MEANCYCLE_WITH_${upper})
    meancycle_find_format_library(${name} ${header})
  endif()
  if(folders AND library AND NOT ${have})
    set(probe ${CMAKE_CURRENT_BINARY_DIR}/probe_${name})
    file(WRITE ${probe}.cpp "#include <${header}>\nint main() { ${call}; }\n")
    try_compile(${have} ${probe} ${probe}.cpp LINK_LIBRARIES ${library}
                CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${folders}")
  endif()
  if(NOT (${have} AND folders AND library))
    message(STATUS "The readers are built without ${name}, and refuse the files that need it")
    set(${have} OFF CACHE INTERNAL "")
    return()
  endif()
  target_compile_definitions(meancycle_${name} INTERFACE ${have})
  target_include_directories(meancycle_${name} SYSTEM INTERFACE ${folders})
  target_link_libraries(meancycle_${name} INTERFACE ${library})
endfunction()

meancycle_format_library(zlib zlib.h "zlibVersion()")
meancycle_format_library(pugixml pugixml.hpp "pugi::xml_document().reset()")
meancycle_format_library(cgraph graphviz/cgraph.h "agerrors()")
