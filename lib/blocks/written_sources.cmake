# SPDX-License-Identifier: GPL-3.0-or-later
file(GLOB headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/gr_cellsync/*.h)
set(writer ${PROJECT_SOURCE_DIR}/cmake/write_makers.py)
add_custom_command(OUTPUT makers.cc
    COMMAND ${PYTHON_EXECUTABLE} -B ${writer} makers.cc
    DEPENDS ${headers} ${writer} ${PROJECT_SOURCE_DIR}/cmake/block_headers.py
    COMMENT "Writing the blocks' make() functions"
)
list(APPEND block_sources ${CMAKE_CURRENT_BINARY_DIR}/makers.cc)
# Nothing in it is hot, and it builds slowly.
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/makers.cc PROPERTIES COMPILE_OPTIONS -O0)
