# SPDX-License-Identifier: GPL-3.0-or-later
pkg_check_modules(cellsync_cppunit REQUIRED IMPORTED_TARGET cppunit)

cellsync_sources(sources cpp)
add_executable(cellsync_tests ${sources})
cellsync_compile_by_folder(cellsync_tests)
target_include_directories(cellsync_tests PRIVATE cpp)
target_compile_options(cellsync_tests PRIVATE -O1) # it builds in half the time
target_compile_definitions(cellsync_tests PRIVATE CELLSYNC_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(cellsync_tests PRIVATE cellsync_engine PkgConfig::cellsync_cppunit)

add_subdirectory(dongle)
add_subdirectory(fuzz)

# Not GR_ADD_TEST, which would switch the vector kernels off.
set(parts 4) # for as many cores, since an emulator is slow
foreach(part RANGE 1 ${parts})
    add_test(NAME cpp_${part} COMMAND cellsync_tests ${part} ${parts})
endforeach()

if(CELLSYNC_BLOCKS)
    # For clang-tidy; the tests build it against an installed tree.
    add_executable(find_cells EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/examples/cpp/find_cells.cc)
    target_link_libraries(find_cells PRIVATE gnuradio-cellsync)

    add_test(NAME python COMMAND ${PYTHON_EXECUTABLE} -B -m pytest -q -rs -p no:cacheprovider
        ${CMAKE_CURRENT_SOURCE_DIR}/python)
    set_tests_properties(python PROPERTIES COST 1000 # the longest starts first
        ENVIRONMENT CELLSYNC_BUILD_DIR=${PROJECT_BINARY_DIR})
endif()
