# SPDX-License-Identifier: GPL-3.0-or-later
file(GLOB definitions CONFIGURE_DEPENDS *.block.yml)
install(FILES ${definitions} DESTINATION ${CMAKE_INSTALL_DATADIR}/gnuradio/grc/blocks)

# They are kept in the tree, so that the editor can use a checkout. A test holds them current.
add_custom_target(cellsync_grc
    COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_BINARY_DIR}/python
        ${PYTHON_EXECUTABLE} -B ${PROJECT_SOURCE_DIR}/cmake/write_grc.py ${CMAKE_CURRENT_SOURCE_DIR}
    COMMENT "Writing the editor's block definitions"
)
add_dependencies(cellsync_grc cellsync_stubs)
