# SPDX-License-Identifier: GPL-3.0-or-later
cellsync_sources(sources .)
add_executable(cellsync ${sources})
cellsync_compile_by_folder(cellsync)
target_compile_definitions(cellsync PRIVATE CELLSYNC_VERSION="${PROJECT_VERSION}")
target_link_libraries(cellsync PRIVATE cellsync_engine Boost::program_options)
install(TARGETS cellsync)

set(completions ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES completion.bash DESTINATION ${completions} RENAME cellsync)

if(NOT CELLSYNC_BLOCKS) # the rest needs Python
    return()
endif()

# The script finds the package by a path from its own folder, here and once installed.
set(to_package ../python)
configure_file(cellsync-plot.in ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/cellsync-plot @ONLY)
cellsync_installed_path(to_package ${CMAKE_INSTALL_BINDIR} ${CELLSYNC_PYTHON_DIR})
configure_file(cellsync-plot.in cellsync-plot @ONLY)
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/cellsync-plot TYPE BIN)
install(FILES completion.bash DESTINATION ${completions} RENAME cellsync-plot)

set(pages ${PROJECT_BINARY_DIR}/man/cellsync.1.gz ${PROJECT_BINARY_DIR}/man/cellsync-plot.1.gz)
add_custom_command(OUTPUT ${pages}
    COMMAND ${PYTHON_EXECUTABLE} -B ${PROJECT_SOURCE_DIR}/cmake/write_man_pages.py
        ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${PROJECT_BINARY_DIR}/man
    DEPENDS cellsync cellsync_python ${PROJECT_SOURCE_DIR}/python/cellsync/plot/command.py
        ${PROJECT_SOURCE_DIR}/cmake/write_man_pages.py
    COMMENT "Writing the man pages"
)
add_custom_target(cellsync_man_pages ALL DEPENDS ${pages})
install(FILES ${pages} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
