cmake_minimum_required(VERSION 3.21)
project(app CXX)

find_package(meancycle CONFIG REQUIRED OPTIONAL_COMPONENTS misspelt)
find_package(meancycle CONFIG QUIET COMPONENTS misspelt)
if(meancycle_FOUND OR meancycle_misspelt_FOUND OR NOT meancycle_NOT_FOUND_MESSAGE MATCHES "'misspelt'")
  message(FATAL_ERROR "A component that does not exist must not be found, and must be named")
endif()
