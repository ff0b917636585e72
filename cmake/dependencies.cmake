# SPDX-License-Identifier: GPL-3.0-or-later
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(Boost 1.71 REQUIRED COMPONENTS program_options)
find_package(Eigen3 REQUIRED NO_MODULE) # a least version would refuse later major ones
find_package(nlohmann_json 3.9 REQUIRED)
pkg_check_modules(cellsync_volk REQUIRED IMPORTED_TARGET volk)
pkg_check_modules(cellsync_fftw REQUIRED IMPORTED_TARGET fftw3f)
find_library(CELLSYNC_FFTW_THREADS fftw3f_threads HINTS ${cellsync_fftw_LIBRARY_DIRS} REQUIRED)

if(CELLSYNC_BLOCKS)
    # This also picks the Python that has GNU Radio, so it comes before pybind11.
    find_package(Gnuradio 3.10 REQUIRED)
    find_package(pybind11 REQUIRED)
endif()

# Gives a source the header of a library that it loads on first use, and as CELLSYNC_LIBRARY
# the name of the version that this header describes. Without them, the source refuses its job.
# Not by pkg-config, which wants the files of every library that this one uses.
function(cellsync_load_late source name) # [REQUIRED]
    find_path(CELLSYNC_${name}_INCLUDE ${name}.h ${ARGN})
    find_library(CELLSYNC_${name}_LIBRARY ${name} ${ARGN})
    if(NOT CELLSYNC_${name}_INCLUDE OR NOT CELLSYNC_${name}_LIBRARY)
        message(STATUS "Building without lib${name}")
        return()
    endif()
    get_filename_component(library ${CELLSYNC_${name}_LIBRARY} REALPATH)
    string(REGEX MATCH "[^/]+\\.so\\.[0-9]+" version ${library})
    set(includes ${CELLSYNC_${name}_INCLUDE})
    list(REMOVE_ITEM includes ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES}) # their order matters
    set_source_files_properties(${source} PROPERTIES
        COMPILE_DEFINITIONS CELLSYNC_LIBRARY="${version}"
        INCLUDE_DIRECTORIES "${includes}")
endfunction()
