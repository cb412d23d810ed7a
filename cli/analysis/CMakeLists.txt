target_sources(
  meancycle_cli PRIVATE analyses.cpp certificate_commands.cpp critical_command.cpp
                        max_plus_command.cpp output.cpp policy_command.cpp replace_file.cpp)
