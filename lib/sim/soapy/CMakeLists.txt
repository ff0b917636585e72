# SPDX-License-Identifier: GPL-3.0-or-later
# The simulated radio, as a SoapySDR module.
pkg_check_modules(cellsync_soapy REQUIRED IMPORTED_TARGET SoapySDR)

set(default_scene_file ${PROJECT_SOURCE_DIR}/examples/scenes/band20.json)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${default_scene_file})
file(READ ${default_scene_file} default_scene)
file(CONFIGURE OUTPUT default_scene.inc CONTENT "R\"json(@default_scene@)json\"\n" @ONLY)

add_library(cellsyncSim MODULE module.cc)
target_include_directories(cellsyncSim PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(cellsyncSim PRIVATE cellsync_engine PkgConfig::cellsync_soapy)
set_target_properties(cellsyncSim PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/soapy)
add_dependencies(cellsync cellsyncSim)

string(REGEX MATCH "^[0-9]+\\.[0-9]+" soapy_abi ${cellsync_soapy_VERSION})
install(TARGETS cellsyncSim DESTINATION ${CMAKE_INSTALL_LIBDIR}/SoapySDR/modules${soapy_abi})
