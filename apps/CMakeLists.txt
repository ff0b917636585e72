# SPDX-License-Identifier: GPL-3.0-or-later
cellsync_sources(sources .)
add_executable(cellsync ${sources})
target_compile_definitions(cellsync PRIVATE CELLSYNC_VERSION="${PROJECT_VERSION}")
target_link_libraries(cellsync PRIVATE cellsync_engine Boost::program_options)
install(TARGETS cellsync)
