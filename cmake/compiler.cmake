# SPDX-License-Identifier: GPL-3.0-or-later
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra -Wshadow -fno-math-errno -fopenmp-simd)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # Else every complex product checks for NaN, which the front end has removed.
    add_compile_options(-fcx-limited-range -Wno-psabi)
else()
    add_compile_options(-Wno-pass-failed -Wno-psabi) # of a loop that a sanitizer keeps scalar
endif()
if(CELLSYNC_GENERIC_KERNELS)
    add_compile_definitions(CELLSYNC_GENERIC_KERNELS)
endif()
if(CELLSYNC_SANITIZE)
    add_compile_options(-O1 -g1 -fsanitize=${CELLSYNC_SANITIZE} -fno-sanitize-recover=all)
    add_link_options(-fsanitize=${CELLSYNC_SANITIZE})
endif()

if(CELLSYNC_FUZZ)
    add_compile_options(-fsanitize-coverage=inline-8bit-counters,pc-table)
endif()

# Every C++ source in and below the given folders. A new file needs no entry anywhere.
function(cellsync_sources result)
    list(TRANSFORM ARGN APPEND "/*.cc")
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${ARGN})
    set(${result} ${sources} PARENT_SCOPE)
endfunction()

# Most of a source's time goes to the headers, which the sources of a folder can share. So a
# name that is private to a file must be unique in its folder.
function(cellsync_compile_by_folder target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${CELLSYNC_UNITY} UNITY_BUILD_MODE GROUP)
    get_target_property(sources ${target} SOURCES)
    foreach(source ${sources})
        get_filename_component(folder ${source} DIRECTORY)
        file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${folder})
        string(MAKE_C_IDENTIFIER ${folder} group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
endfunction()
