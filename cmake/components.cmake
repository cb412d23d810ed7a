# The optional static libraries, whose sources are in src/. Each is a component of the CMake package.

function(meancycle_add_component name)
  set(target meancycle_${name})
  add_library(${target} STATIC ${ARGN})
  add_library(meancycle::${name} ALIAS ${target})
  target_link_libraries(${target} PUBLIC meancycle)
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  # Its functions may then be inlined into one another, as they are in a header-only program.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>
                                           $<$<BOOL:${MSVC}>:/bigobj>)
  if(TARGET meancycle_settings)
    # Not by linking, which would put that target into the installed package.
    target_compile_options(${target}
                           PRIVATE $<TARGET_PROPERTY:meancycle_settings,INTERFACE_COMPILE_OPTIONS>)
  endif()
endfunction()

# meancycle::compiled: the solvers built once for the common weight types. Its users get the macro
# MEANCYCLE_COMPILED, under which the headers call it for those types.
function(meancycle_add_compiled)
  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/*.cpp)
  meancycle_add_component(compiled ${sources})
  target_compile_definitions(meancycle_compiled PUBLIC MEANCYCLE_COMPILED)
  target_compile_options(meancycle_compiled PRIVATE ${MEANCYCLE_SOLVER_FLAGS})
  if(NOT MEANCYCLE_BUILD_COMPILED)
    # It is then built only for a target that links it.
    set_target_properties(meancycle_compiled PROPERTIES EXCLUDE_FROM_ALL ON)
    if(NOT TARGET meancycle_settings)
      set_target_properties(meancycle_compiled PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
    endif()
  endif()
endfunction()
