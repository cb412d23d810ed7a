cmake_minimum_required(VERSION 3.21)
project(app CXX)

include(FetchContent)
FetchContent_Declare(meancycle GIT_REPOSITORY ${MEANCYCLE_URL} GIT_TAG main)
FetchContent_MakeAvailable(meancycle)

add_executable(app main.cpp)
target_link_libraries(app PRIVATE meancycle::meancycle)
