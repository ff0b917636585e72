// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/soapy_library.h"

#include "support/errors.h"
#include "support/text.h"

#include <SoapySDR/Logger.h>
#include <SoapySDR/Version.h>
#include <dlfcn.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

namespace gr::cellsync {

namespace {

constexpr const char* simulated_driver = "cellsync_sim";

std::string take_value(SoapySDRKwargs pairs, const char* key)
{
    const char* const found = SOAPY(Kwargs_get)(&pairs, key);
    std::string value = found != nullptr ? found : "";
    SOAPY(Kwargs_clear)(&pairs);
    return value;
}

/// The rest is chatter, and a bare "O" for each overflow.
void print_if_grave(SoapySDRLogLevel level, const char* message)
{
    if (level <= SOAPY_SDR_WARNING)
        std::fprintf(stderr, "driver: %s\n", printable(trimmed(message)).c_str());
}

bool is_listed(const std::string& arguments)
{
    std::size_t count = 0;
    SoapySDRKwargs* const found =
        SOAPY(Device_enumerateStrArgs)(arguments.c_str(), &count);
    SOAPY(KwargsList_clear)(found, count);
    return count > 0;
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
    SOAPY(_registerLogHandler)(print_if_grave);
    ::setenv("UHD_LOG_FASTPATH_DISABLE", "1", 0); // its own "O"
    const std::string driver =
        take_value(SOAPY(Kwargs_fromString)(arguments.c_str()), "driver");
    if (driver == simulated_driver)
        load_simulated_radio();
    if (SoapySDRDevice* const device = SOAPY(Device_makeStrArgs)(arguments.c_str()))
        return device;

    const std::string reason = SOAPY(Device_lastError)();
    if (driver == simulated_driver && reason.rfind(driver, 0) == 0)
        throw std::invalid_argument(reason); // its scene or its arguments
    throw io_failure(
        "cannot open the radio " + in_quotes(arguments) + " (" + reason + "): " +
        (is_listed(arguments)
             ? "it is there, but busy: another program or a kernel driver holds it, or "
               "this user may not open it"
             : "plug it in, and " + driver_advice(driver)));
}

void require_radio(int status, const std::string& action)
{
    if (status != 0)
        throw io_failure("the radio cannot " + action +
                         ", and may be unplugged: " + SOAPY(Device_lastError)());
}

std::string soapy_text(char* text)
{
    std::string copy = text != nullptr ? text : "";
    SOAPY(_free)(text);
    return copy;
}

std::string soapy_information(const SoapySDRDevice* device, const char* key)
{
    return take_value(SOAPY(Device_getHardwareInfo)(device), key);
}

std::vector<SoapySDRRange> soapy_ranges(const SoapySDRDevice* device,
                                        decltype(&SoapySDRDevice_getFrequencyRange) list)
{
    std::size_t count = 0;
    SoapySDRRange* const first = list(device, SOAPY_SDR_RX, 0, &count);
    std::vector<SoapySDRRange> ranges(first, first + count);
    SOAPY(_free)(first);
    return ranges;
}

std::vector<std::string> soapy_names(const SoapySDRDevice* device,
                                     decltype(&SoapySDRDevice_listGains) list)
{
    std::size_t count = 0;
    char** first = list(device, SOAPY_SDR_RX, 0, &count);
    std::vector<std::string> names(first, first + count);
    SOAPY(Strings_clear)(&first, count);
    return names;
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
