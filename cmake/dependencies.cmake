# The libraries that the command, tests and benchmarks use. The library itself needs none.
#
# A required one is taken from the system, or else fetched at a pinned release. An optional one gives
# a target that is always there to link, and that defines a macro where the library was found:
#
#   target            macro                 CMake variable
#   meancycle_boost   MEANCYCLE_HAVE_BOOST  MEANCYCLE_HAVE_BOOST
#   meancycle_lemon   MEANCYCLE_HAVE_LEMON  MEANCYCLE_HAVE_LEMON
#   meancycle_eigen   MEANCYCLE_HAVE_EIGEN  MEANCYCLE_HAVE_EIGEN

include(FetchContent)

function(meancycle_hide_warnings target)
  get_target_property(folders ${target} INTERFACE_INCLUDE_DIRECTORIES)
  set_target_properties(${target} PROPERTIES INTERFACE_SYSTEM_INCLUDE_DIRECTORIES "${folders}")
endfunction()

# Finds `package`, or fetches a release of it from GitHub. A macro, so that the package's variables
# reach the caller.
macro(meancycle_require package repository tag sha256)
  find_package(${package} CONFIG QUIET)
  if(NOT ${package}_FOUND)
    message(STATUS "${package} is not installed: fetching ${tag} from github.com/${repository}")
    # Naming a folder without a CMakeLists.txt only downloads, so that it can be added below
    # without its install rules.
    FetchContent_Declare(${package} URL https://github.com/${repository}/archive/${tag}.tar.gz
                         URL_HASH SHA256=${sha256} SOURCE_SUBDIR download-only)
    FetchContent_MakeAvailable(${package})
    FetchContent_GetProperties(${package} SOURCE_DIR fetched_source BINARY_DIR fetched_binary)
    add_subdirectory(${fetched_source} ${fetched_binary} EXCLUDE_FROM_ALL)
    meancycle_hide_warnings(${package})
  endif()
endmacro()

# Takes the results of find_path and, for a compiled library, find_library.
function(meancycle_optional name include_dir)
  string(TOUPPER MEANCYCLE_HAVE_${name} have)
  add_library(meancycle_${name} INTERFACE)
  if("${ARGV}" MATCHES "-NOTFOUND")
    message(STATUS "${name} was not found: what needs it is left out")
    set(${have} OFF PARENT_SCOPE)
    return()
  endif()
  set(${have} ON PARENT_SCOPE)
  target_compile_definitions(meancycle_${name} INTERFACE ${have})
  target_include_directories(meancycle_${name} SYSTEM INTERFACE ${include_dir})
  target_link_libraries(meancycle_${name} INTERFACE ${ARGN})
endfunction()

if(MEANCYCLE_BUILD_CLI OR MEANCYCLE_BUILD_MPI)
  meancycle_require(CLI11 CLIUtils/CLI11 v2.4.2
                    f2d893a65c3b1324c50d4e682c0cdc021dd0477ae2c048544f39eed6654b699a)
endif()

if(MEANCYCLE_BUILD_CLI OR MEANCYCLE_BUILD_MPI OR MEANCYCLE_BUILD_TESTS)
  meancycle_require(nlohmann_json nlohmann/json v3.11.3
                    0d8ef5af7f9794e3263480193c491549b2ba6cc74bb018906202ada498a79406)
endif()

if(MEANCYCLE_BUILD_TESTS)
  meancycle_require(Catch2 catchorg/Catch2 v3.7.1
                    c991b247a1a0d7bb9c39aa35faf0fe9e19764213f28ffba3109388e62ee0269c)
  if(Catch2_FOUND)
    include(${Catch2_DIR}/Catch.cmake)
  else()
    include(${fetched_source}/extras/Catch.cmake)
    # Its hundred files take minutes to optimise, and must see the tests' language standard.
    target_compile_options(Catch2 PRIVATE $<$<NOT:$<BOOL:${MSVC}>>:-O0>)
    set_target_properties(Catch2 Catch2WithMain PROPERTIES CXX_STANDARD 20 UNITY_BUILD ON
                                                           UNITY_BUILD_BATCH_SIZE 0)
  endif()
endif()

if(MEANCYCLE_BUILD_BENCH)
  set(BENCHMARK_ENABLE_TESTING OFF CACHE BOOL "Build Google Benchmark's own tests")
  meancycle_require(benchmark google/benchmark v1.9.5
                    9631341c82bac4a288bef951f8b26b41f69021794184ece969f8473977eaa340)
endif()

if(MEANCYCLE_BUILD_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI REQUIRED COMPONENTS CXX)
  # Open MPI's settings for tests: more ranks than cores, on one machine, in a container. Version 4
  # reads those that start with OMPI_MCA_rmaps and OMPI_MCA_hwloc, and version 5 those with PRTE.
  set(MEANCYCLE_MPI_ENVIRONMENT
      OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
      OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
      OMPI_MCA_hwloc_base_binding_policy=none PRTE_MCA_hwloc_default_binding_policy=none
      OMPI_MCA_btl=self,vader OMPI_MCA_mpi_yield_when_idle=1)
endif()

if(MEANCYCLE_BUILD_TESTS OR MEANCYCLE_BUILD_EXAMPLES OR MEANCYCLE_BUILD_BENCH)
  find_path(MEANCYCLE_BOOST_INCLUDE_DIR boost/graph/howard_cycle_ratio.hpp)
  find_path(MEANCYCLE_EIGEN_INCLUDE_DIR Eigen/SparseCore PATH_SUFFIXES eigen3)
  find_path(MEANCYCLE_LEMON_INCLUDE_DIR lemon/howard_mmc.h)
  find_library(MEANCYCLE_LEMON_LIBRARY NAMES lemon emon)

  meancycle_optional(boost ${MEANCYCLE_BOOST_INCLUDE_DIR})
  meancycle_optional(eigen ${MEANCYCLE_EIGEN_INCLUDE_DIR})
  meancycle_optional(lemon ${MEANCYCLE_LEMON_INCLUDE_DIR} ${MEANCYCLE_LEMON_LIBRARY})
endif()
