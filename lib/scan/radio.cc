// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/radio.h"

#include "scan/soapy_library.h"
#include "support/choice.h"
#include "support/errors.h"

#include <SoapySDR/Formats.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <utility>

namespace gr::cellsync {

namespace {

constexpr int rx = SOAPY_SDR_RX;

constexpr double usual_rate = 7.68e6;       // holds every standard, and passes USB 2
constexpr double usual_narrow_rate = 2.4e6; // above it, an RTL-SDR drops samples unseen
constexpr double lowest_wide_rate = 3.84e6;

constexpr double tuner_settling_s = 0.01;
constexpr double longest_queue_s = 2; // an RTL-SDR queues about 1 s
constexpr std::chrono::seconds longest_silence{ 2 };
constexpr long read_timeout_us = 200000;

void require(int status, const std::string& action)
{
    if (status != 0)
        throw io_failure("the radio cannot " + action + ": " + SOAPY(Device_lastError)());
}

template <class Getter>
std::vector<SoapySDRRange> ranges_of(const SoapySDRDevice* device, Getter getter)
{
    std::size_t count = 0;
    SoapySDRRange* const first = getter(device, rx, 0, &count);
    std::vector<SoapySDRRange> ranges(first, first + count);
    SOAPY(_free)(first);
    return ranges;
}

/// The lowest value of the ranges from `wanted` up, or else their highest. A driver that
/// lists none is taken to have any.
double at_least(const std::vector<SoapySDRRange>& ranges, double wanted)
{
    double above = HUGE_VAL;
    double highest = 0;
    for (const SoapySDRRange& range : ranges) {
        highest = std::max(highest, range.maximum);
        if (range.maximum >= wanted)
            above = std::min(above, std::max(wanted, range.minimum));
    }
    return ranges.empty() ? wanted : std::min(above, highest);
}

} // namespace

void radio::closer::operator()(SoapySDRDevice* opened) const
{
    SOAPY(Device_unmake)(opened);
}

void radio::closer::operator()(SoapySDRStream* stream) const
{
    SOAPY(Device_deactivateStream)(device, stream, 0, 0);
    SOAPY(Device_closeStream)(device, stream);
}

radio::radio(const config& settings) : d_device(open_soapy_device(settings.arguments))
{
    const double highest = highest_rate();
    if (settings.sample_rate > highest)
        throw std::invalid_argument("the radio's highest sample rate is " +
                                    quantity_text(highest, "S/s"));
    set_sample_rate(settings.sample_rate.value_or(
        highest < lowest_wide_rate ? usual_narrow_rate : usual_rate));
    if (settings.antenna)
        set_antenna(*settings.antenna);
    set_gain(settings.gain_db);
}

double radio::highest_rate() const
{
    return at_least(ranges_of(d_device.get(), SOAPY(Device_getSampleRateRange)),
                    HUGE_VAL);
}

void radio::set_sample_rate(double sample_rate)
{
    SoapySDRDevice* const device = d_device.get();
    d_stream.reset(); // not every driver can change the rate of a running stream
    const double rate =
        at_least(ranges_of(device, SOAPY(Device_getSampleRateRange)), sample_rate);
    require(SOAPY(Device_setSampleRate)(device, rx, 0, rate),
            "run at " + quantity_text(rate, "S/s"));
    d_sample_rate = SOAPY(Device_getSampleRate)(device, rx, 0);
    if (!(d_sample_rate > 0))
        throw io_failure("the radio reports no sample rate");

    const auto widths = ranges_of(device, SOAPY(Device_getBandwidthRange));
    if (!widths.empty())
        require(
            SOAPY(Device_setBandwidth)(device, rx, 0, at_least(widths, d_sample_rate)),
            "set its filter");
}

void radio::set_gain(std::optional<double> gain_db)
{
    SoapySDRDevice* const device = d_device.get();
    if (SOAPY(Device_hasGainMode)(device, rx, 0)) {
        require(SOAPY(Device_setGainMode)(device, rx, 0, !gain_db), "set its gain mode");
        if (!gain_db)
            return;
    }
    const SoapySDRRange range = SOAPY(Device_getGainRange)(device, rx, 0);
    const double chosen_db = gain_db.value_or((range.minimum + range.maximum) / 2);
    require_range("this radio's gain", chosen_db, range.minimum, range.maximum);
    require(SOAPY(Device_setGain)(device, rx, 0, chosen_db), "set its gain");
}

void radio::set_antenna(const std::string& name)
{
    std::size_t count = 0;
    char** listed = SOAPY(Device_listAntennas)(d_device.get(), rx, 0, &count);
    const std::vector<std::string> names(listed, listed + count);
    SOAPY(Strings_clear)(&listed, count);
    const std::string& chosen = names[require_choice("the antenna", name, names)];
    require(SOAPY(Device_setAntenna)(d_device.get(), rx, 0, chosen.c_str()),
            "select its antenna");
}

std::optional<double> radio::tune(double center_hz)
{
    SoapySDRDevice* const device = d_device.get();
    const double near_hz = d_sample_rate / 10;
    const auto ranges = ranges_of(device, SOAPY(Device_getFrequencyRange));
    if (std::abs(at_least(ranges, center_hz) - center_hz) > near_hz)
        return std::nullopt;

    const SoapySDRKwargs no_arguments{};
    const int status =
        SOAPY(Device_setFrequency)(device, rx, 0, center_hz, &no_arguments);
    const double tuned_hz = SOAPY(Device_getFrequency)(device, rx, 0);
    if (!d_stream)
        start();
    if (status != 0 || !(std::abs(tuned_hz - center_hz) <= near_hz)) {
        d_gap.discarded += read(d_samples.size()).size(); // or is it unplugged?
        return std::nullopt;
    }
    discard_stale();
    return tuned_hz;
}

void radio::start()
{
    SoapySDRDevice* const device = d_device.get();
    const std::size_t channel = 0;
    const SoapySDRKwargs no_arguments{};
    d_stream = { SOAPY(Device_setupStream)(
                     device, rx, SOAPY_SDR_CF32, &channel, 1, &no_arguments),
                 closer{ device } };
    require(d_stream ? 0 : -1, "open its stream");
    d_samples.resize(std::clamp<std::size_t>(
        SOAPY(Device_getStreamMTU)(device, d_stream.get()), 1024, 1 << 20));
    require(SOAPY(Device_activateStream)(device, d_stream.get(), 0, 0, 0), "start");
    d_next_time_ns.reset();
}

/// Drivers do not flush on a retune. Stale are their queue, the buffer that was being
/// filled, and what comes while the tuner settles.
void radio::discard_stale()
{
    const auto samples_in = [this](double seconds) {
        return static_cast<std::size_t>(seconds * d_sample_rate);
    };
    const gap before = d_gap;
    for (std::size_t queued = 0; queued < samples_in(longest_queue_s);) {
        d_gap.overflowed = false;
        const std::size_t count = read_within(d_samples.size(), 0);
        if (count == 0 && !d_gap.overflowed)
            break;
        queued += count == 0 ? d_samples.size() : count;
        d_gap.discarded += count;
    }
    for (auto left = d_samples.size() + samples_in(tuner_settling_s); left > 0;) {
        const std::size_t count = read(left).size();
        left -= count;
        d_gap.discarded += count;
    }
    d_gap.overflowed = before.overflowed; // one among stale samples costs nothing
}

span<const sample> radio::read(std::size_t most)
{
    const auto deadline = std::chrono::steady_clock::now() + longest_silence;
    // The count of tries matters when this program was suspended, and not the radio.
    for (int tries = 0; tries < 3 || std::chrono::steady_clock::now() < deadline; ++tries)
        if (const std::size_t count = read_within(most, read_timeout_us))
            return { d_samples.data(), count };
    throw io_failure("the radio has stopped: no samples for " +
                     std::to_string(longest_silence.count()) + " s");
}

std::size_t radio::read_within(std::size_t most, long timeout_us)
{
    void* const target = d_samples.data();
    int flags = 0;
    long long time_ns = 0;
    static const auto read_stream = SOAPY(Device_readStream);
    const int count = read_stream(d_device.get(),
                                  d_stream.get(),
                                  &target,
                                  std::min(most, d_samples.size()),
                                  &flags,
                                  &time_ns,
                                  timeout_us);
    if (count == SOAPY_SDR_OVERFLOW || count == SOAPY_SDR_CORRUPTION)
        d_gap.overflowed = true;
    else if (count < 0 && count != SOAPY_SDR_TIMEOUT)
        throw io_failure(std::string("the radio has failed, or is unplugged: ") +
                         SOAPY(_errToStr)(count));
    if (count <= 0)
        return 0;

    if ((flags & SOAPY_SDR_HAS_TIME) != 0) {
        const double jump_s = 1e-9 * double(time_ns - d_next_time_ns.value_or(time_ns));
        if (jump_s * d_sample_rate > 1)
            d_gap.lost_s += jump_s;
        d_next_time_ns = time_ns + std::llround(1e9 * count / d_sample_rate);
    }
    return count;
}

radio::gap radio::take_gap() { return std::exchange(d_gap, {}); }

} // namespace gr::cellsync
