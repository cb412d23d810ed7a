if(MEANCYCLE_BUILD_CLI AND EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)
  # Subfolders add their subcommands with target_sources(meancycle_cli PRIVATE ...).
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  meancycle_add_command(meancycle_cli ${sources})
  set_target_properties(meancycle_cli PROPERTIES OUTPUT_NAME meancycle)
  meancycle_add_subfolders()
elseif(MEANCYCLE_BUILD_MPI AND EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/mpi/CMakeLists.txt)
  add_subdirectory(mpi)
endif()
