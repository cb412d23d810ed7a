# meancycle_add_component(name sources...) declares one of the static libraries in src/, as the target
# meancycle::<name>.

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
