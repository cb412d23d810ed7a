cmake_minimum_required(VERSION 3.21)
project(app CXX)

find_package(meancycle 0.2 CONFIG REQUIRED COMPONENTS compiled)

add_executable(app main.cpp)
target_link_libraries(app PRIVATE meancycle::compiled)
