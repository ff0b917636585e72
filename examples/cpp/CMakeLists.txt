# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.18)
project(find_cells LANGUAGES CXX)

find_package(gr-cellsync 0.1 REQUIRED)
add_executable(find_cells find_cells.cc)
target_link_libraries(find_cells PRIVATE gnuradio::gnuradio-cellsync)
