# meancycle::formats: the readers of gzip, DOT, GraphML and JSON, for the command, Python and users.

include_guard(GLOBAL)
include(${CMAKE_CURRENT_LIST_DIR}/../../cmake/format_libraries.cmake)

file(GLOB format_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.cpp)
meancycle_add_component(formats ${format_sources})
set_target_properties(meancycle_formats PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(meancycle_formats PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_LIST_DIR}/..>)
# Once installed, meancycle-config.cmake finds these libraries again on the user's machine.
target_link_libraries(meancycle_formats PUBLIC $<BUILD_INTERFACE:meancycle_pugixml>
                      PRIVATE $<BUILD_INTERFACE:meancycle_zlib> $<BUILD_INTERFACE:meancycle_cgraph>)

if(NOT TARGET nlohmann_json::nlohmann_json)
  find_package(nlohmann_json CONFIG QUIET)
endif()
if(TARGET nlohmann_json::nlohmann_json)
  target_link_libraries(meancycle_formats PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
  target_compile_definitions(meancycle_formats PRIVATE MEANCYCLE_HAVE_JSON)
else()
  message(STATUS "The readers are built without nlohmann/json, and refuse the files that need it")
endif()
