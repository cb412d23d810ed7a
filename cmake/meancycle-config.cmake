include(CMakeFindDependencyMacro)
find_dependency(Threads)

include("${CMAKE_CURRENT_LIST_DIR}/meancycle-targets.cmake")

if("compiled" IN_LIST meancycle_FIND_COMPONENTS)
  if(TARGET meancycle::compiled)
    set(meancycle_compiled_FOUND TRUE)
  elseif(meancycle_FIND_REQUIRED_compiled)
    set(meancycle_FOUND FALSE)
    set(meancycle_NOT_FOUND_MESSAGE "meancycle was installed without MEANCYCLE_BUILD_COMPILED")
  endif()
endif()
