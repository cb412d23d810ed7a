# The compiled part of the Python package. pip builds it, as ../pyproject.toml says.
cmake_minimum_required(VERSION 3.21...3.31)
project(meancycle_python LANGUAGES CXX)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind 2.4 CONFIG REQUIRED)

# The solvers are no faster at -O3, and take longer to build.
string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(MEANCYCLE_BUILD_FORMATS ON)
add_subdirectory(.. library EXCLUDE_FROM_ALL)

file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
nanobind_add_module(_core NOMINSIZE NB_DOMAIN meancycle ${sources})
target_link_libraries(_core PRIVATE meancycle::compiled meancycle::formats meancycle::sdf3)
# Apart, each file would compile the number types and the checker again.
set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_definitions(_core PRIVATE MEANCYCLE_PYTHON_VERSION="${SKBUILD_PROJECT_VERSION}")
if(MSVC)
  target_compile_options(_core PRIVATE /utf-8 /bigobj)
endif()
install(TARGETS _core LIBRARY DESTINATION meancycle)
