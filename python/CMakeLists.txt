# SPDX-License-Identifier: GPL-3.0-or-later
# The package is assembled in the build tree, so that it imports without being installed.
set(package_dir ${PROJECT_BINARY_DIR}/python/gnuradio/cellsync)
set(install_dir ${CELLSYNC_PYTHON_DIR}/gnuradio/cellsync)
file(MAKE_DIRECTORY ${package_dir})

cellsync_sources(sources bindings)
file(GLOB headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/gr_cellsync/*.h)
set(writers ${PROJECT_SOURCE_DIR}/cmake/write_bindings.py ${PROJECT_SOURCE_DIR}/cmake/block_headers.py)
add_custom_command(OUTPUT blocks.cc
    COMMAND ${PYTHON_EXECUTABLE} -B ${PROJECT_SOURCE_DIR}/cmake/write_bindings.py blocks.cc
    DEPENDS ${headers} ${sources} ${writers}
    COMMENT "Writing the blocks' bindings"
)
pybind11_add_module(cellsync_python NO_EXTRAS ${sources})
cellsync_compile_by_folder(cellsync_python)
target_sources(cellsync_python PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/blocks.cc)
include(${PROJECT_SOURCE_DIR}/cmake/pybind_abi.cmake)
cellsync_share_pybind_abi(cellsync_python)
target_include_directories(cellsync_python PRIVATE bindings)
target_link_libraries(cellsync_python PRIVATE gnuradio-cellsync)
target_compile_options(cellsync_python PRIVATE -O1) # nothing here is hot, and it builds slowly
target_compile_definitions(cellsync_python PRIVATE CELLSYNC_VERSION="${PROJECT_VERSION}")

cellsync_installed_path(to_library ${install_dir} ${CMAKE_INSTALL_LIBDIR})
set_target_properties(cellsync_python PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${package_dir}
    INSTALL_RPATH "$ORIGIN/${to_library}"
)
install(TARGETS cellsync_python DESTINATION ${install_dir})

file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/cellsync
    cellsync/*.py cellsync/py.typed)
foreach(module ${modules})
    configure_file(cellsync/${module} ${package_dir}/${module} COPYONLY)
    get_filename_component(folder ${module} DIRECTORY)
    install(FILES cellsync/${module} DESTINATION ${install_dir}/${folder})
endforeach()

set(stubs ${package_dir}/__init__.pyi ${package_dir}/cellsync_python.pyi)
add_custom_command(OUTPUT ${stubs}
    COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${PROJECT_BINARY_DIR}/python
        ${PYTHON_EXECUTABLE} -B ${PROJECT_SOURCE_DIR}/cmake/write_stubs.py ${package_dir}
    DEPENDS cellsync_python cellsync/__init__.py ${PROJECT_SOURCE_DIR}/cmake/write_stubs.py
        ${PROJECT_SOURCE_DIR}/cmake/signatures.py
    COMMENT "Writing the type stubs"
)
add_custom_target(cellsync_stubs ALL DEPENDS ${stubs})
install(FILES ${stubs} DESTINATION ${install_dir})
