# The optional static libraries. Each is a component of the CMake package.

# meancycle::compiled: the solvers built once for the common weight types. Its users get the macro
# MEANCYCLE_COMPILED, under which the headers call it for those types.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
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

if(MEANCYCLE_BUILD_FORMATS OR MEANCYCLE_BUILD_CLI)
  include(formats/formats.cmake)
  include(sdf3/sdf3.cmake)
endif()
