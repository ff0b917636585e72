// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <SoapySDR/Device.h>
#include <SoapySDR/Modules.h>

#include <string>

/// SoapySDR's C function of that name. The library is loaded by the first call, because
/// linking it would slow the start of every search of a file.
#define SOAPY(name)                                                                      \
    (reinterpret_cast<decltype(&SoapySDR##name)>(                                        \
        gr::cellsync::soapy_symbol("SoapySDR" #name)))

namespace gr::cellsync {

/// Throws io_failure when SoapySDR is not installed.
void* soapy_symbol(const char* name);

/// Opens the device that SoapySDR arguments such as "driver=rtlsdr" name. Throws
/// io_failure, saying what to install, when there is none.
SoapySDRDevice* open_soapy_device(const std::string& arguments);

/// Which Debian package holds a driver.
std::string driver_advice(const std::string& driver);

} // namespace gr::cellsync
