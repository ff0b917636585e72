# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.18)
project(gr-cellsync VERSION 0.1.0 LANGUAGES C CXX)

option(CELLSYNC_BLOCKS "Build the GNU Radio blocks and the Python package" ON)
option(CELLSYNC_TESTS "Build the tests and the benchmarks" OFF)
option(CELLSYNC_GENERIC_KERNELS "Build the project's own kernels for the baseline CPU only" OFF)
option(CELLSYNC_FUZZ "Build the fuzzer too; it needs clang" OFF)
option(CELLSYNC_UNITY "Compile the sources of each folder as one unit, which is faster" ON)
set(CELLSYNC_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/compiler.cmake)
include(cmake/dependencies.cmake)
include(cmake/paths.cmake)

add_subdirectory(lib)
add_subdirectory(apps)
add_subdirectory(lib/sim/soapy)
if(CELLSYNC_BLOCKS)
    add_subdirectory(python)
    add_subdirectory(grc)
endif()
if(CELLSYNC_TESTS)
    enable_testing()
    add_subdirectory(tests)
    add_subdirectory(bench)
endif()

include(cmake/install.cmake)
