target_sources(meancycle_cli PRIVATE experiment_command.cpp generate_command.cpp
                                     trace_command.cpp trace_views.cpp)
