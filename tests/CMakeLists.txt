# A system's compiled Catch2 2 suits only the system's own processor and standard library.
if(Catch2_VERSION MATCHES "^2\\." AND (NOT TARGET Catch2::Catch2WithMain OR CMAKE_CROSSCOMPILING
                                       OR CMAKE_CXX_FLAGS MATCHES "-stdlib="))
  file(CONFIGURE OUTPUT catch_main.cpp
       CONTENT "#define CATCH_CONFIG_MAIN\n#include <catch2/catch.hpp>\n")
  add_library(meancycle_catch STATIC ${CMAKE_CURRENT_BINARY_DIR}/catch_main.cpp)
  target_compile_options(meancycle_catch PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-O0>)
  target_compile_features(meancycle_catch PRIVATE cxx_std_20)
  target_link_libraries(meancycle_catch PUBLIC Catch2::Catch2)
else()
  add_library(meancycle_catch INTERFACE)
  target_link_libraries(meancycle_catch INTERFACE Catch2::Catch2WithMain)
endif()

meancycle_add_subfolders()

get_directory_property(folders SUBDIRECTORIES)
foreach(folder IN LISTS folders)
  get_filename_component(label ${folder} NAME)
  set_property(DIRECTORY ${folder} APPEND PROPERTY LABELS ${label})
  get_directory_property(targets DIRECTORY ${folder} BUILDSYSTEM_TARGETS)
  list(FILTER targets EXCLUDE REGEX "^only_")
  meancycle_add_to_label(${label} ${targets})
endforeach()
