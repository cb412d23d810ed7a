cmake_minimum_required(VERSION 3.21)
project(app CXX)

find_package(meancycle 0.3 CONFIG REQUIRED COMPONENTS formats sdf3)

add_executable(app main.cpp)
target_link_libraries(app PRIVATE meancycle::formats meancycle::sdf3)
