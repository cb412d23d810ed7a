# meancycle::compiled: the solvers built once for the common weight types. Its users get the macro
# MEANCYCLE_COMPILED, under which the headers call it for those types.

file(GLOB compiled_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/*.cpp)
add_library(meancycle_compiled STATIC ${compiled_sources})
add_library(meancycle::compiled ALIAS meancycle_compiled)
target_link_libraries(meancycle_compiled PUBLIC meancycle)
target_compile_definitions(meancycle_compiled PUBLIC MEANCYCLE_COMPILED)
set_target_properties(meancycle_compiled PROPERTIES EXPORT_NAME compiled POSITION_INDEPENDENT_CODE ON)
# Its functions may then be inlined into one another, as they are in a header-only program.
target_compile_options(meancycle_compiled
                       PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>
                               $<$<BOOL:${MSVC}>:/bigobj>)

if(TARGET meancycle_settings)
  # Not by linking, which would put that target into the installed package.
  target_compile_options(meancycle_compiled
                         PRIVATE $<TARGET_PROPERTY:meancycle_settings,INTERFACE_COMPILE_OPTIONS>
                                 ${MEANCYCLE_SOLVER_FLAGS})
elseif(NOT MEANCYCLE_BUILD_COMPILED)
  set_target_properties(meancycle_compiled PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endif()

# It is then built only for a target that links it.
if(NOT MEANCYCLE_BUILD_COMPILED)
  set_target_properties(meancycle_compiled PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
