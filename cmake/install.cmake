# SPDX-License-Identifier: GPL-3.0-or-later
# What is installed besides the targets, and the Debian package of it all.
install(DIRECTORY examples/ DESTINATION ${CMAKE_INSTALL_DATADIR}/gr-cellsync/examples
    USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

if(NOT CELLSYNC_BLOCKS)
    return()
endif()

include(CMakePackageConfigHelpers)
set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/gr-cellsync)
write_basic_package_version_file(gr-cellsync-config-version.cmake COMPATIBILITY SameMinorVersion)
install(DIRECTORY include/gr_cellsync TYPE INCLUDE)
install(EXPORT gr-cellsync-targets NAMESPACE gnuradio:: DESTINATION ${config_dir})
install(FILES cmake/gr-cellsync-config.cmake ${PROJECT_BINARY_DIR}/gr-cellsync-config-version.cmake
    DESTINATION ${config_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The gr-cellsync authors")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "finds the cells of mobile networks in IQ samples")
set(CPACK_PACKAGE_DESCRIPTION
    "A command, GNU Radio blocks, a Python package and a C++ library that search\na recording or a radio for cells, knowing nothing beforehand.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION hamradio)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/cmake/debian/prerm)

# dpkg-shlibdeps sees neither Python's imports nor the libraries that are loaded late.
math(EXPR next_minor "${PYTHON_VERSION_MINOR} + 1")
set(depends
    "python3 (>= 3.${PYTHON_VERSION_MINOR})" "python3 (<< 3.${next_minor})"
    gnuradio python3-numpy python3-matplotlib libarchive13)
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
# The names of operators, MATLAB files, and gpsd.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "mobile-broadband-provider-info, libmatio11, libgps28")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gnuradio-dev, bash-completion, parallel")
include(CPack)
