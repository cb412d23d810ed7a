# An overlay port: it installs the checkout that it lies in. vcpkg does not notice edits to that
# checkout, so after one, remove the package and install it again with --binarysource=clear.
get_filename_component(SOURCE_PATH "${CMAKE_CURRENT_LIST_DIR}/../.." ABSOLUTE)

if("compiled" IN_LIST FEATURES OR "formats" IN_LIST FEATURES)
    vcpkg_check_linkage(ONLY_STATIC_LIBRARY)
else()
    set(VCPKG_BUILD_TYPE release) # header-only
endif()

vcpkg_check_features(OUT_FEATURE_OPTIONS FEATURE_OPTIONS
    FEATURES
        compiled MEANCYCLE_BUILD_COMPILED
        formats MEANCYCLE_BUILD_FORMATS
        tools MEANCYCLE_BUILD_CLI
)

# The port does not depend on Graphviz, so it must not use one that the machine happens to have.
vcpkg_cmake_configure(
    SOURCE_PATH "${SOURCE_PATH}"
    OPTIONS
        ${FEATURE_OPTIONS}
        -DMEANCYCLE_BUILD_BENCH=OFF
        -DMEANCYCLE_BUILD_EXAMPLES=OFF
        -DMEANCYCLE_BUILD_MPI=OFF
        -DMEANCYCLE_BUILD_TESTS=OFF
        -DMEANCYCLE_CCACHE=OFF
        -DMEANCYCLE_WITH_CGRAPH=OFF
    MAYBE_UNUSED_VARIABLES
        MEANCYCLE_CCACHE
        MEANCYCLE_WITH_CGRAPH
)
vcpkg_cmake_install()
vcpkg_cmake_config_fixup()

if("tools" IN_LIST FEATURES)
    vcpkg_copy_tools(TOOL_NAMES meancycle AUTO_CLEAN)
endif()

file(REMOVE_RECURSE
    "${CURRENT_PACKAGES_DIR}/debug/include"
    "${CURRENT_PACKAGES_DIR}/debug/share"
    "${CURRENT_PACKAGES_DIR}/share/doc"
)

vcpkg_install_copyright(FILE_LIST "${SOURCE_PATH}/LICENSE")
