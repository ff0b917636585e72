# SPDX-License-Identifier: GPL-3.0-or-later
# The engine: everything but the blocks. It includes no GNU Radio header, and the command
# links it alone, so that it starts in a few milliseconds.
cellsync_sources(engine_sources support dsp core phy standards recordings results sim search surveys scan)
list(FILTER engine_sources EXCLUDE REGEX /sim/soapy/)
add_library(cellsync_engine OBJECT ${engine_sources})
cellsync_compile_by_folder(cellsync_engine)
cellsync_load_late(recordings/bytes/archive.cc archive REQUIRED)
cellsync_load_late(recordings/containers/matlab.cc matio)
cellsync_load_late(surveys/gpsd.cc gps)
target_include_directories(cellsync_engine PUBLIC . ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(cellsync_engine PUBLIC
    Boost::headers
    Eigen3::Eigen
    nlohmann_json::nlohmann_json
    PkgConfig::cellsync_volk
    PkgConfig::cellsync_fftw
    ${CELLSYNC_FFTW_THREADS}
    Threads::Threads
    ${CMAKE_DL_LIBS}
)

if(CELLSYNC_BLOCKS)
    cellsync_sources(block_sources blocks)
    include(blocks/written_sources.cmake)
    add_library(gnuradio-cellsync SHARED ${block_sources})
    cellsync_compile_by_folder(gnuradio-cellsync)
    target_include_directories(gnuradio-cellsync PUBLIC
        $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
    )
    target_link_libraries(gnuradio-cellsync
        PUBLIC gnuradio::gnuradio-runtime
        PRIVATE cellsync_engine
    )
    set_target_properties(gnuradio-cellsync PROPERTIES
        VERSION ${PROJECT_VERSION}
        SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
    )
    target_compile_features(gnuradio-cellsync PUBLIC cxx_std_17)
    install(TARGETS gnuradio-cellsync EXPORT gr-cellsync-targets)
endif()
