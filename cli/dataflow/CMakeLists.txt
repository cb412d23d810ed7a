# The reader is a library so that benchmarks can link it too.
add_library(meancycle_cli_sdf3 STATIC phase_lists.cpp sdf3.cpp)
target_link_libraries(meancycle_cli_sdf3 PUBLIC meancycle::formats meancycle_cli_common PRIVATE meancycle_settings)
set_target_properties(meancycle_cli_sdf3 PROPERTIES UNITY_BUILD ON)

target_sources(meancycle_cli PRIVATE model_drawing.cpp throughput_command.cpp throughput_report.cpp)
target_link_libraries(meancycle_cli PRIVATE meancycle_cli_sdf3)
