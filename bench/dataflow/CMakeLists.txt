if(UNIX AND TARGET meancycle_cli)
  foreach(name IN ITEMS throughput_bench buffers_bench)
    meancycle_add_program(${name} ${name}.cpp
                          LIBRARIES meancycle::sdf3 meancycle_test_paths nlohmann_json::nlohmann_json)
    target_compile_definitions(${name} PRIVATE MEANCYCLE_PROGRAM="$<TARGET_FILE:meancycle_cli>")
    add_dependencies(${name} meancycle_cli)
  endforeach()
endif()
