# meancycle::sdf3: reads and writes dataflow models in SDF3's XML. Reading needs pugixml.

include_guard(GLOBAL)
include(${CMAKE_CURRENT_LIST_DIR}/../formats/formats.cmake)

file(GLOB sdf3_sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/*.cpp)
meancycle_add_component(sdf3 ${sdf3_sources})
target_link_libraries(meancycle_sdf3 PUBLIC meancycle_formats)
set_target_properties(meancycle_sdf3 PROPERTIES UNITY_BUILD ON)
