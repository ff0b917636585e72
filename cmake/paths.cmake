# SPDX-License-Identifier: GPL-3.0-or-later
# Installed files find each other by relative paths, so that any prefix works.
function(cellsync_installed_path result from to)
    get_filename_component(from ${from} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
    get_filename_component(to ${to} ABSOLUTE BASE_DIR ${CMAKE_INSTALL_PREFIX})
    file(RELATIVE_PATH path ${from} ${to})
    set(${result} ${path} PARENT_SCOPE)
endfunction()

set(CELLSYNC_PYTHON_DIR ${GR_PYTHON_DIR})
if(CMAKE_INSTALL_PREFIX STREQUAL "/usr" AND EXISTS /etc/debian_version)
    set(CELLSYNC_PYTHON_DIR lib/python3/dist-packages) # GNU Radio's guess is off Python's path
endif()
