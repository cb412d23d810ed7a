# Install rules for the headers, the static libraries and the CMake package, and CPack's settings.
# The commands install themselves: see meancycle_add_command.

include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_DATADIR}/meancycle)

install(DIRECTORY include/meancycle TYPE INCLUDE)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/meancycle)
install(TARGETS meancycle EXPORT meancycle-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT meancycle-targets NAMESPACE meancycle:: DESTINATION ${package_dir})

set(word_size_rule ARCH_INDEPENDENT)
if(MEANCYCLE_BUILD_COMPILED)
  install(TARGETS meancycle_compiled EXPORT meancycle-targets)
  set(word_size_rule "")
endif()
set(format_libraries "")
if(MEANCYCLE_BUILD_FORMATS)
  install(TARGETS meancycle_formats meancycle_sdf3 EXPORT meancycle-targets)
  set(word_size_rule "")
  foreach(name IN ITEMS zlib pugixml cgraph)
    string(TOUPPER MEANCYCLE_HAVE_${name} have)
    if(${have})
      string(APPEND format_libraries " ${name}")
    endif()
  endforeach()
endif()
configure_file(cmake/meancycle-config.cmake.in meancycle-config.cmake @ONLY)

# A program written for one release works with every later one, also across a major version.
write_basic_package_version_file(meancycle-config-version.cmake
                                 COMPATIBILITY AnyNewerVersion ${word_size_rule})
install(FILES ${PROJECT_BINARY_DIR}/meancycle-config.cmake
              ${PROJECT_BINARY_DIR}/meancycle-config-version.cmake DESTINATION ${package_dir})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_PACKAGE_VENDOR meancycle)
  set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
  set(CPACK_SOURCE_GENERATOR TGZ)
  set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "^${PROJECT_SOURCE_DIR}/build[^/]*/")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_VERBATIM_VARIABLES ON)
  include(CPack)
endif()
