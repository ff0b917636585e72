// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/simulated_radio.h"
#include "support/errors.h"

#include <SoapySDR/Device.hpp>
#include <SoapySDR/Formats.h>
#include <SoapySDR/Registry.hpp>

#include <chrono>
#include <mutex>
#include <thread>

namespace gr::cellsync {

namespace {

constexpr const char* driver_name = "cellsync_sim";
constexpr const char* default_scene =
#include "default_scene.inc"
    ;

using names = std::vector<std::string>;
using SoapySDR::Kwargs;
using SoapySDR::RangeList;
using SoapySDR::Stream;

/// A simulated_radio as SoapySDR sees it. It has one channel, which only receives, so the
/// direction and the channel of a call go unnamed.
class simulated_device : public SoapySDR::Device
{
public:
    explicit simulated_device(simulated_radio radio) : d_radio(std::move(radio)) {}

    std::string getDriverKey() const override { return driver_name; }
    std::string getHardwareKey() const override { return "simulated radio"; }
    size_t getNumChannels(int direction) const override
    {
        return direction == SOAPY_SDR_RX ? 1 : 0;
    }

    names listAntennas(int, size_t) const override { return { "RX" }; }
    std::string getAntenna(int, size_t) const override { return "RX"; }

    bool hasGainMode(int, size_t) const override { return true; }
    void setGainMode(int, size_t, bool automatic) override
    {
        const std::lock_guard lock(d_mutex);
        if (automatic)
            d_radio.set_gain_db(simulated_radio::unity_gain_db);
    }
    names listGains(int, size_t) const override { return { "TUNER" }; }
    SoapySDR::Range getGainRange(int, size_t, const std::string&) const override
    {
        return { 0, 50 };
    }
    void setGain(int, size_t, const std::string&, double gain_db) override
    {
        const std::lock_guard lock(d_mutex);
        d_radio.set_gain_db(gain_db);
    }
    double getGain(int, size_t, const std::string&) const override
    {
        const std::lock_guard lock(d_mutex);
        return d_radio.gain_db();
    }

    names listFrequencies(int, size_t) const override { return { "RF" }; }
    RangeList getFrequencyRange(int, size_t, const std::string&) const override
    {
        return { { d_radio.settings().min_hz, d_radio.settings().max_hz } };
    }
    void setFrequency(int, size_t, const std::string&, double hz, const Kwargs&) override
    {
        const std::lock_guard lock(d_mutex);
        d_radio.tune(hz);
    }
    double getFrequency(int, size_t, const std::string&) const override
    {
        const std::lock_guard lock(d_mutex);
        return d_radio.center_hz();
    }

    RangeList getSampleRateRange(int, size_t) const override
    {
        return { { simulated_radio::lowest_rate, d_radio.highest_rate() } };
    }
    void setSampleRate(int, size_t, double sample_rate) override
    {
        const std::lock_guard lock(d_mutex);
        d_radio.set_sample_rate(sample_rate);
    }
    double getSampleRate(int, size_t) const override
    {
        const std::lock_guard lock(d_mutex);
        return d_radio.sample_rate();
    }

    bool hasHardwareTime(const std::string& what) const override { return what.empty(); }

    names getStreamFormats(int, size_t) const override { return { SOAPY_SDR_CF32 }; }
    std::string getNativeStreamFormat(int, size_t, double& full_scale) const override
    {
        full_scale = 1;
        return SOAPY_SDR_CF32;
    }
    Stream* setupStream(int direction,
                        const std::string& format,
                        const std::vector<size_t>&,
                        const Kwargs&) override
    {
        if (direction != SOAPY_SDR_RX || format != SOAPY_SDR_CF32)
            throw std::invalid_argument("the simulated radio only receives, as CF32");
        return reinterpret_cast<Stream*>(this);
    }
    size_t getStreamMTU(Stream*) const override
    {
        return simulated_radio::buffer_samples;
    }
    int activateStream(Stream*, int, long long, size_t) override
    {
        const std::lock_guard lock(d_mutex);
        d_radio.start();
        d_time_zero.reset();
        return 0;
    }
    int readStream(Stream*,
                   void* const* buffers,
                   size_t most,
                   int& flags,
                   long long& time_ns,
                   long timeout_us) override;

private:
    using clock = std::chrono::steady_clock;

    mutable std::mutex d_mutex;
    simulated_radio d_radio;
    std::optional<clock::time_point> d_time_zero;
};

int simulated_device::readStream(Stream*,
                                 void* const* buffers,
                                 size_t most,
                                 int& flags,
                                 long long& time_ns,
                                 long timeout_us)
{
    using event = simulated_radio::event;
    std::unique_lock lock(d_mutex);
    const auto got =
        d_radio.read({ static_cast<sample*>(buffers[0]), most }, timeout_us > 0);
    lock.unlock();

    flags = 0;
    if (got.what == event::overflow)
        return SOAPY_SDR_OVERFLOW;
    if (got.what != event::samples) {
        std::this_thread::sleep_for(std::chrono::microseconds(timeout_us));
        return got.what == event::unplugged ? SOAPY_SDR_STREAM_ERROR : SOAPY_SDR_TIMEOUT;
    }
    flags = SOAPY_SDR_HAS_TIME;
    time_ns = std::llround(got.time_s * 1e9);
    if (d_radio.settings().realtime > 0) {
        const std::chrono::nanoseconds time(time_ns);
        d_time_zero = d_time_zero.value_or(clock::now() - time);
        std::this_thread::sleep_until(*d_time_zero + time);
    }
    return static_cast<int>(got.count);
}

/// It answers only to its name, so that it is never taken for a real radio.
SoapySDR::KwargsList find_device(const Kwargs& arguments)
{
    const auto driver = arguments.find("driver");
    if (driver == arguments.end() || driver->second != driver_name)
        return {};
    return { arguments };
}

SoapySDR::Device* make_device(const Kwargs& arguments)
{
    if (find_device(arguments).empty())
        throw std::runtime_error("no radio was found");
    Kwargs rest = arguments;
    rest.erase("driver");
    const auto named = rest.extract("scene");
    return within(driver_name, [&] {
        return new simulated_device({ load_scene(named ? named.mapped() : default_scene),
                                      simulated_radio::quirks::parse(rest) });
    });
}

const SoapySDR::Registry
    registration(driver_name, find_device, make_device, SOAPY_SDR_ABI_VERSION);

} // namespace
} // namespace gr::cellsync
