# SPDX-License-Identifier: GPL-3.0-or-later
# A stand-in for librtlsdr, on which the real SoapySDR module and rtl_sdr run without USB.
add_library(rtlsdr_standin MODULE librtlsdr.cc)
target_link_libraries(rtlsdr_standin PRIVATE Threads::Threads)
set_target_properties(rtlsdr_standin PROPERTIES
    CXX_VISIBILITY_PRESET default
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/dongle
)
