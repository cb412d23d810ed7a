target_sources(meancycle_cli PRIVATE buffers_command.cpp buffers_report.cpp front_plot.cpp model_drawing.cpp
                                     model_input.cpp model_text.cpp throughput_command.cpp
                                     throughput_report.cpp)
target_link_libraries(meancycle_cli PRIVATE meancycle::sdf3)
