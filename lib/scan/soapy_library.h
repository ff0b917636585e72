// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <SoapySDR/Device.h>
#include <SoapySDR/Modules.h>

#include <string>
#include <vector>

/// SoapySDR's C function of that name. The library is loaded by the first call, because
/// linking it would slow the start of every search of a file.
#define SOAPY(name)                                                                      \
    (reinterpret_cast<decltype(&SoapySDR##name)>(                                        \
        gr::cellsync::soapy_symbol("SoapySDR" #name)))

namespace gr::cellsync {

constexpr int rx = SOAPY_SDR_RX;

/// Throws io_failure when SoapySDR is not installed.
void* soapy_symbol(const char* name);

/// Opens the device that SoapySDR arguments such as "driver=rtlsdr" name. Throws
/// io_failure, saying what to do, when there is none or it is busy. From then on, drivers
/// print only their warnings and errors.
SoapySDRDevice* open_soapy_device(const std::string& arguments);

/// Which Debian package holds a driver.
std::string driver_advice(const std::string& driver);

/// Throws io_failure unless the `status` of a call is 0.
void require_radio(int status, const std::string& action);

/// Takes over a text that SoapySDR has allocated.
std::string soapy_text(char* text);

/// An entry of the device's hardware information; empty if there is none.
std::string soapy_information(const SoapySDRDevice* device, const char* key);

/// These list something of the first receive channel.
std::vector<SoapySDRRange> soapy_ranges(const SoapySDRDevice* device,
                                        decltype(&SoapySDRDevice_getFrequencyRange) list);
std::vector<std::string> soapy_names(const SoapySDRDevice* device,
                                     decltype(&SoapySDRDevice_listGains) list);

} // namespace gr::cellsync
