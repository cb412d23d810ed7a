if(UNIX AND TARGET meancycle_cli)
  meancycle_add_program(throughput_bench throughput_bench.cpp NO_PRECOMPILED
                        LIBRARIES meancycle::formats meancycle_cli_common meancycle_test_paths nlohmann_json::nlohmann_json)
  target_compile_definitions(throughput_bench PRIVATE MEANCYCLE_PROGRAM="$<TARGET_FILE:meancycle_cli>")
  add_dependencies(throughput_bench meancycle_cli)
endif()
