// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/simulated_radio.h"
#include "support/choice.h"
#include "support/errors.h"
#include "support/text.h"

#include <SoapySDR/Device.hpp>
#include <SoapySDR/Formats.h>
#include <SoapySDR/Registry.hpp>

#include <chrono>
#include <fstream>
#include <mutex>
#include <numeric>
#include <thread>
#include <utility>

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
    /// With a `log`, it writes a line there for each thing that it is told.
    simulated_device(simulated_radio radio, const std::string& log)
        : d_radio(std::move(radio)), d_gains_db(model().stages.size())
    {
        d_gains_db.front() = model().first_gain_db;
        if (!log.empty())
            d_log.open(log);
        if (!log.empty() && !d_log)
            throw std::invalid_argument("cannot write the log " + in_quotes(log));
    }
    ~simulated_device() override { log("reads " + std::to_string(d_reads)); }

    std::string getDriverKey() const override { return driver_name; }
    std::string getHardwareKey() const override { return model().name + " radio"; }
    Kwargs getHardwareInfo() const override
    {
        return { { "patient", d_radio.settings().realtime > 0 ? "0" : "1" } };
    }
    size_t getNumChannels(int direction) const override
    {
        return direction == SOAPY_SDR_RX ? 1 : 0;
    }

    names listAntennas(int, size_t) const override { return model().antennas; }
    void setAntenna(int, size_t, const std::string& name) override
    {
        const std::lock_guard lock(d_mutex);
        d_radio.set_antenna(name);
        log("antenna " + name);
    }
    std::string getAntenna(int, size_t) const override
    {
        const std::lock_guard lock(d_mutex);
        return d_radio.antenna();
    }

    bool hasGainMode(int, size_t) const override { return model().has_automatic_gain; }
    void setGainMode(int, size_t, bool automatic) override
    {
        const std::lock_guard lock(d_mutex);
        if (automatic)
            d_radio.set_gain_db(model().unity_gain_db);
    }
    names listGains(int, size_t) const override
    {
        names all;
        for (const auto& stage : model().stages)
            all.push_back(stage.name);
        return all;
    }
    SoapySDR::Range getGainRange(int, size_t, const std::string& name) const override
    {
        const auto& stage = model().stages[stage_index(name)];
        return { stage.low_db, stage.high_db, stage.step_db };
    }
    void setGain(int, size_t, const std::string& name, double gain_db) override
    {
        const std::lock_guard lock(d_mutex);
        const std::size_t index = stage_index(name);
        const double step_db = model().stages[index].step_db;
        d_gains_db[index] =
            step_db > 0 ? std::floor(gain_db / step_db) * step_db : gain_db;
        d_radio.set_gain_db(std::accumulate(d_gains_db.begin(), d_gains_db.end(), 0.0));
        log("gain " + name + " " + number_text(d_gains_db[index]));
    }
    double getGain(int, size_t, const std::string& name) const override
    {
        const std::lock_guard lock(d_mutex);
        return d_gains_db[stage_index(name)];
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
        log("frequency " + number_text(hz));
    }
    double getFrequency(int, size_t, const std::string&) const override
    {
        const std::lock_guard lock(d_mutex);
        return d_radio.center_hz();
    }

    RangeList getSampleRateRange(int, size_t) const override
    {
        RangeList ranges;
        for (const double rate : model().listed_rates)
            ranges.emplace_back(rate, rate);
        if (ranges.empty())
            ranges.emplace_back(simulated_radio::lowest_rate, d_radio.highest_rate());
        return ranges;
    }
    double getMasterClockRate() const override { return model().master_clock_hz; }
    void setSampleRate(int, size_t, double sample_rate) override
    {
        const std::lock_guard lock(d_mutex);
        d_radio.set_sample_rate(sample_rate);
        log("rate " + number_text(sample_rate));
    }
    double getSampleRate(int, size_t) const override
    {
        const std::lock_guard lock(d_mutex);
        return d_radio.sample_rate();
    }

    bool hasHardwareTime(const std::string& what) const override
    {
        return what.empty() && model().time != radio_model::time_kind::none;
    }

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
    size_t getStreamMTU(Stream*) const override { return model().buffer_samples; }
    int activateStream(Stream*, int, long long, size_t) override
    {
        const std::lock_guard lock(d_mutex);
        d_radio.start();
        d_time_zero.reset();
        d_returned.reset();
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

    const radio_model& model() const { return d_radio.model(); }
    std::size_t stage_index(const std::string& name) const
    {
        return require_choice("the gain", name, listGains(SOAPY_SDR_RX, 0));
    }
    void log(const std::string& line) { d_log << line << std::endl; }
    int fail_to_read(simulated_radio::event what, long timeout_us) const;

    mutable std::mutex d_mutex;
    simulated_radio d_radio;
    std::vector<double> d_gains_db;
    std::ofstream d_log;
    long d_reads = 0;
    std::optional<clock::time_point> d_time_zero;
    std::optional<clock::time_point> d_returned; ///< from the last read, in real time
};

int simulated_device::readStream(Stream*,
                                 void* const* buffers,
                                 size_t most,
                                 int& flags,
                                 long long& time_ns,
                                 long timeout_us)
{
    std::unique_lock lock(d_mutex);
    ++d_reads;
    if (const auto returned = std::exchange(d_returned, std::nullopt)) {
        const std::chrono::duration<double> absent = clock::now() - *returned;
        d_radio.lose(std::max(0.0, absent.count() - d_radio.longest_absence_s()));
    }
    const auto got =
        d_radio.read({ static_cast<sample*>(buffers[0]), most }, timeout_us > 0);
    lock.unlock();

    flags = 0;
    if (got.what != simulated_radio::event::samples)
        return fail_to_read(got.what, timeout_us);
    const std::chrono::nanoseconds time(std::llround(got.time_s * 1e9));
    flags = hasHardwareTime("") ? SOAPY_SDR_HAS_TIME : 0;
    time_ns =
        time.count() * (model().time == radio_model::time_kind::counts_bytes ? 2 : 1);
    if (d_radio.settings().realtime > 0) {
        d_time_zero = d_time_zero.value_or(clock::now() - time);
        std::this_thread::sleep_until(*d_time_zero + time);
        d_returned = clock::now();
    }
    return static_cast<int>(got.count);
}

int simulated_device::fail_to_read(simulated_radio::event what, long timeout_us) const
{
    using event = simulated_radio::event;
    using end_kind = radio_model::end_kind;
    if (what == event::overflow)
        return SOAPY_SDR_OVERFLOW;
    const end_kind end =
        what == event::unplugged ? model().when_unplugged : end_kind::timeouts;
    if (end == end_kind::empty_reads)
        return 0;
    if (model().heeds_timeout)
        std::this_thread::sleep_for(std::chrono::microseconds(timeout_us));
    return end == end_kind::error ? SOAPY_SDR_STREAM_ERROR : SOAPY_SDR_TIMEOUT;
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
    const auto log = rest.extract("log");
    return within(driver_name, [&] {
        return new simulated_device({ load_scene(named ? named.mapped() : default_scene),
                                      simulated_radio::quirks::parse(rest) },
                                    log ? log.mapped() : "");
    });
}

const SoapySDR::Registry
    registration(driver_name, find_device, make_device, SOAPY_SDR_ABI_VERSION);

} // namespace
} // namespace gr::cellsync
