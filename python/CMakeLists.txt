# SPDX-License-Identifier: GPL-3.0-or-later
# The package is assembled in the build tree, so that it imports without being installed.
set(package_dir ${PROJECT_BINARY_DIR}/python/gnuradio/cellsync)
file(MAKE_DIRECTORY ${package_dir})

cellsync_sources(sources bindings)
pybind11_add_module(cellsync_python NO_EXTRAS ${sources})
target_link_libraries(cellsync_python PRIVATE gnuradio-cellsync)
target_compile_options(cellsync_python PRIVATE -O1) # nothing here is hot, and it builds slowly
target_compile_definitions(cellsync_python PRIVATE CELLSYNC_VERSION="${PROJECT_VERSION}")

get_filename_component(install_dir ${GR_PYTHON_DIR}/gnuradio/cellsync
    ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH to_library ${install_dir} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(cellsync_python PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${package_dir}
    INSTALL_RPATH "$ORIGIN/${to_library}"
)

file(GLOB modules CONFIGURE_DEPENDS cellsync/*.py cellsync/*.pyi cellsync/py.typed)
foreach(module ${modules})
    configure_file(${module} ${package_dir}/ COPYONLY)
endforeach()

install(TARGETS cellsync_python DESTINATION ${GR_PYTHON_DIR}/gnuradio/cellsync)
install(FILES ${modules} DESTINATION ${GR_PYTHON_DIR}/gnuradio/cellsync)
