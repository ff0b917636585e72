# SPDX-License-Identifier: GPL-3.0-or-later
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(Boost 1.71 REQUIRED COMPONENTS program_options)
find_package(Eigen3 REQUIRED NO_MODULE) # a least version would refuse later major ones
find_package(nlohmann_json 3.9 REQUIRED)
pkg_check_modules(cellsync_volk REQUIRED IMPORTED_TARGET volk)
pkg_check_modules(cellsync_fftw REQUIRED IMPORTED_TARGET fftw3f)
pkg_check_modules(cellsync_archive REQUIRED libarchive) # not linked: it is loaded on first use
pkg_check_modules(cellsync_matio matio) # likewise; without it, MATLAB files are refused
pkg_check_modules(cellsync_gps libgps) # likewise; without it, --gps gpsd is
find_library(CELLSYNC_FFTW_THREADS fftw3f_threads HINTS ${cellsync_fftw_LIBRARY_DIRS} REQUIRED)

if(CELLSYNC_BLOCKS)
    # This also picks the Python that has GNU Radio, so it comes before pybind11.
    find_package(Gnuradio 3.10 REQUIRED)
    find_package(pybind11 REQUIRED)
endif()

# Gives a source the headers of a library that it loads on first use, and as CELLSYNC_LIBRARY
# the name of the version that those headers describe.
function(cellsync_load_late source package)
    if(cellsync_${package}_FOUND)
        list(GET cellsync_${package}_LINK_LIBRARIES 0 link)
        get_filename_component(library ${link} REALPATH)
        string(REGEX MATCH "[^/]+\\.so\\.[0-9]+" name ${library})
        set_source_files_properties(${source} PROPERTIES
            COMPILE_DEFINITIONS CELLSYNC_LIBRARY="${name}"
            INCLUDE_DIRECTORIES "${cellsync_${package}_INCLUDE_DIRS}")
    endif()
endfunction()
