# SPDX-License-Identifier: GPL-3.0-or-later
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(Boost 1.71 REQUIRED COMPONENTS program_options)
find_package(Eigen3 3.3 REQUIRED NO_MODULE)
find_package(nlohmann_json 3.9 REQUIRED)
pkg_check_modules(cellsync_volk REQUIRED IMPORTED_TARGET volk)
pkg_check_modules(cellsync_fftw REQUIRED IMPORTED_TARGET fftw3f)
pkg_check_modules(cellsync_sndfile REQUIRED sndfile) # not linked: it is loaded on first use
find_library(CELLSYNC_FFTW_THREADS fftw3f_threads HINTS ${cellsync_fftw_LIBRARY_DIRS} REQUIRED)

if(CELLSYNC_BLOCKS)
    # This also picks the Python that has GNU Radio, so it comes before pybind11.
    find_package(Gnuradio 3.10 REQUIRED)
    find_package(pybind11 REQUIRED)
endif()
