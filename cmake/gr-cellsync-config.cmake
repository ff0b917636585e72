# SPDX-License-Identifier: GPL-3.0-or-later
# find_package(gr-cellsync) gives the target gnuradio::gnuradio-cellsync.
include(CMakeFindDependencyMacro)
enable_language(C) # GNU Radio's own checks need it
find_dependency(Gnuradio 3.10)
include(${CMAKE_CURRENT_LIST_DIR}/gr-cellsync-targets.cmake)
