# SPDX-License-Identifier: GPL-3.0-or-later
# A Python module sees GNU Radio's classes only if pybind11 gave both the same ABI tag. The
# tag names the compiler, though GCC and clang agree on the ABI, and distributions shorten
# it. So a module takes the tag that GNU Radio's own has.
function(cellsync_share_pybind_abi target)
    execute_process(
        COMMAND ${PYTHON_EXECUTABLE} -B -c "from gnuradio.gr import gr_python; print(gr_python.__file__)"
        OUTPUT_VARIABLE module OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    if(NOT EXISTS "${module}")
        return()
    endif()
    set(pattern "__pybind11_internals_v([0-9]+)([A-Za-z0-9_]*)__")
    file(STRINGS ${module} tag REGEX ${pattern} LIMIT_COUNT 1)
    if(tag MATCHES ${pattern})
        target_compile_definitions(${target} PRIVATE
            CELLSYNC_GNURADIO_PYBIND_ABI=${CMAKE_MATCH_1}
            PYBIND11_COMPILER_TYPE="${CMAKE_MATCH_2}" PYBIND11_STDLIB="" PYBIND11_BUILD_ABI="")
    endif()
endfunction()
