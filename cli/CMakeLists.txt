add_library(meancycle_cli_common STATIC command.cpp input.cpp progress.cpp report.cpp)
target_link_libraries(meancycle_cli_common PUBLIC meancycle nlohmann_json::nlohmann_json
                      PRIVATE CLI11::CLI11 meancycle_settings)
target_include_directories(meancycle_cli_common PUBLIC .)
target_compile_definitions(meancycle_cli_common PRIVATE MEANCYCLE_VERSION="${PROJECT_VERSION}")
set_target_properties(meancycle_cli_common PROPERTIES UNITY_BUILD ON)

if(MEANCYCLE_BUILD_CLI)
  # Subfolders add their subcommands with target_sources(meancycle_cli PRIVATE ...).
  meancycle_add_command(meancycle_cli main.cpp read_input.cpp solve_command.cpp
                        LIBRARIES meancycle::formats)
  set_target_properties(meancycle_cli PROPERTIES OUTPUT_NAME meancycle)
  if(MEANCYCLE_SANITIZE)  # Its hot code lies in the two libraries, and this builds in half the time.
    target_compile_options(meancycle_cli PRIVATE -O0)
  endif()
  meancycle_add_subfolders()
else()
  add_subdirectory(mpi)
endif()
