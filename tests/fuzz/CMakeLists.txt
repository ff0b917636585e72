# SPDX-License-Identifier: GPL-3.0-or-later
cellsync_sources(sources .)
add_executable(cellsync_fuzz EXCLUDE_FROM_ALL ${sources}) # without libFuzzer, for clang-tidy
cellsync_compile_by_folder(cellsync_fuzz)
target_link_libraries(cellsync_fuzz PRIVATE cellsync_engine)
target_link_options(cellsync_fuzz PRIVATE -fsanitize=fuzzer)

# Watching comparisons finds keywords. It would slow the signal processing many times over.
if(CELLSYNC_FUZZ)
    set(lib ${PROJECT_SOURCE_DIR}/lib)
    cellsync_sources(parsers ${lib}/support ${lib}/recordings ${lib}/surveys)
    set_property(SOURCE ${parsers} TARGET_DIRECTORY cellsync_engine
        APPEND PROPERTY COMPILE_OPTIONS -fsanitize-coverage=trace-cmp)
endif()
