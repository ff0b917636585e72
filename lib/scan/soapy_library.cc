// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/soapy_library.h"

#include "support/errors.h"
#include "support/text.h"

#include <SoapySDR/Version.h>
#include <dlfcn.h>

#include <algorithm>
#include <array>
#include <filesystem>

namespace gr::cellsync {

namespace {

constexpr const char* simulated_driver = "cellsync_sim";

std::string driver_of(const std::string& arguments)
{
    SoapySDRKwargs pairs = SOAPY(Kwargs_fromString)(arguments.c_str());
    const char* const named = SOAPY(Kwargs_get)(&pairs, "driver");
    std::string driver = named != nullptr ? named : "";
    SOAPY(Kwargs_clear)(&pairs);
    return driver;
}

/// A program that is not installed finds the simulated radio in its own build tree.
void load_simulated_radio()
{
    std::error_code ignored;
    const auto module =
        std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path() /
        "../soapy/libcellsyncSim.so";
    if (std::filesystem::exists(module, ignored))
        SOAPY(_free)(SOAPY(_loadModule)(module.c_str()));
}

} // namespace

void* soapy_symbol(const char* name)
{
    static void* const library =
        ::dlopen("libSoapySDR.so." SOAPY_SDR_ABI_VERSION, RTLD_NOW | RTLD_GLOBAL);
    void* const symbol = library != nullptr ? ::dlsym(library, name) : nullptr;
    if (symbol == nullptr)
        throw io_failure("SoapySDR cannot be loaded: " + driver_advice(""));
    return symbol;
}

SoapySDRDevice* open_soapy_device(const std::string& arguments)
{
    const std::string driver = driver_of(arguments);
    if (driver == simulated_driver)
        load_simulated_radio();
    if (SoapySDRDevice* const device = SOAPY(Device_makeStrArgs)(arguments.c_str()))
        return device;

    const std::string reason = SOAPY(Device_lastError)();
    if (driver == simulated_driver && reason.rfind(driver, 0) == 0)
        throw std::invalid_argument(reason); // its scene or its arguments
    throw io_failure("cannot open the radio " + in_quotes(arguments) + " (" + reason +
                     "): plug it in, and " + driver_advice(driver));
}

std::string driver_advice(const std::string& driver)
{
    const std::string package = "soapysdr" SOAPY_SDR_ABI_VERSION "-module-";
    constexpr std::array named_as_packages{ "airspy", "bladerf", "hackrf",
                                            "remote", "rtlsdr",  "uhd" };
    if (std::count(named_as_packages.begin(), named_as_packages.end(), driver) > 0)
        return "install " + package + driver;
    return "install its driver: " + package + "rtlsdr, -uhd, -hackrf or -all";
}

} // namespace gr::cellsync
