# SPDX-License-Identifier: GPL-3.0-or-later
# One program for each source, built only when it is asked for: ./dev bench NAME.
find_package(benchmark REQUIRED)
cellsync_sources(sources .)
foreach(source ${sources})
    get_filename_component(name ${source} NAME_WE)
    add_executable(bench_${name} EXCLUDE_FROM_ALL ${source})
    target_link_libraries(bench_${name} PRIVATE cellsync_engine benchmark::benchmark)
endforeach()
