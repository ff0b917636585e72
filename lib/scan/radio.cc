// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/radio.h"

#include "scan/scan_plan.h"
#include "support/choice.h"
#include "support/errors.h"

#include <SoapySDR/Formats.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <thread>

namespace gr::cellsync {

namespace {

constexpr double usual_rate = 7.68e6;       // holds most standards, and passes USB 2
constexpr double usual_narrow_rate = 2.4e6; // above it, an RTL-SDR drops samples unseen
constexpr double lowest_wide_rate = 3.84e6;

// A LimeSDR's inputs, and where the second begins to be the better.
constexpr const char* low_input = "LNAL";
constexpr const char* high_input = "LNAH";
constexpr double high_input_from_hz = 1.5e9;

constexpr std::chrono::seconds longest_silence{ 2 };
constexpr std::chrono::microseconds read_timeout{ 200000 };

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

std::string description_of(const SoapySDRDevice* device)
{
    return soapy_text(SOAPY(Device_getDriverKey)(device)) + " " +
           soapy_text(SOAPY(Device_getHardwareKey)(device));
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

radio::radio(const config& settings)
    : d_device(open_soapy_device(with_opening_argument(settings.arguments))),
      d_habits(habits_of(description_of(d_device.get()))),
      d_gain(d_device.get(), d_habits),
      d_rates(soapy_ranges(d_device.get(), SOAPY(Device_getSampleRateRange))),
      d_is_patient(soapy_information(d_device.get(), "patient") == "1")
{
    choose_rate(settings.sample_rate);
    const auto inputs = soapy_names(d_device.get(), SOAPY(Device_listAntennas));
    if (settings.antenna)
        set_antenna(inputs[require_choice("the antenna", *settings.antenna, inputs)]);
    else
        d_chooses_antenna = std::count(inputs.begin(), inputs.end(), low_input) > 0 &&
                            std::count(inputs.begin(), inputs.end(), high_input) > 0;
    if (settings.gain_db)
        d_gain.set_as_given(*settings.gain_db);
    else
        d_gain_steps = d_gain.control();
}

void radio::choose_rate(std::optional<double> asked)
{
    SoapySDRDevice* const device = d_device.get();
    double highest = at_least(d_rates, HUGE_VAL);
    bool takes_any_rate = d_habits.takes_any_rate;
    // The list may be true only of the present master clock: then ask, and read back.
    if (SOAPY(Device_getMasterClockRate)(device) > 0) {
        const double beyond = std::max(asked.value_or(0), widest_sweep_rate);
        if (beyond > highest && SOAPY(Device_setSampleRate)(device, rx, 0, beyond) == 0) {
            const double reached = SOAPY(Device_getSampleRate)(device, rx, 0);
            takes_any_rate = reached > 1.01 * highest;
            highest = std::max(highest, reached);
        }
    }
    if (asked > 1.001 * highest)
        throw std::invalid_argument("the radio's highest sample rate is " +
                                    quantity_text(highest, "S/s"));
    if (takes_any_rate)
        d_rates = { { at_least(d_rates, 0), highest, 0 } };
    d_highest_rate = std::min(highest, d_habits.carried_rate.value_or(highest));

    set_sample_rate(asked.value_or(std::min(
        d_highest_rate, highest < lowest_wide_rate ? usual_narrow_rate : usual_rate)));
    if (asked && std::abs(d_sample_rate - *asked) > 1e-4 * *asked)
        d_notes.push_back("the radio has no rate of " + quantity_text(*asked, "S/s") +
                          ", and runs at " +
                          quantity_text(std::round(d_sample_rate), "S/s"));
    if (asked > d_habits.carried_rate.value_or(HUGE_VAL))
        d_notes.push_back("above " + quantity_text(d_highest_rate, "S/s") +
                          " this radio may lose samples without saying so");
}

void radio::set_sample_rate(double sample_rate)
{
    SoapySDRDevice* const device = d_device.get();
    d_stream.reset();
    const double rate = at_least(d_rates, sample_rate);
    require_radio(SOAPY(Device_setSampleRate)(device, rx, 0, rate),
                  "run at " + quantity_text(rate, "S/s"));
    d_sample_rate = SOAPY(Device_getSampleRate)(device, rx, 0);
    if (!(d_sample_rate > 0))
        throw io_failure("the radio reports no sample rate");
    set_filter();
}

void radio::set_filter()
{
    SoapySDRDevice* const device = d_device.get();
    const auto widths = soapy_ranges(device, SOAPY(Device_getBandwidthRange));
    if (widths.empty())
        return;
    // One wider than the rate lets aliases in. A list may end before the filter does.
    const double needed_hz = usable_share * d_sample_rate;
    const double width_hz = at_least(widths, d_sample_rate) == d_sample_rate
                                ? d_sample_rate
                                : at_least(widths, needed_hz);
    if (width_hz >= needed_hz ||
        SOAPY(Device_setBandwidth)(device, rx, 0, needed_hz) != 0)
        require_radio(SOAPY(Device_setBandwidth)(device, rx, 0, width_hz),
                      "set its filter");
}

void radio::set_antenna(const std::string& name)
{
    require_radio(SOAPY(Device_setAntenna)(d_device.get(), rx, 0, name.c_str()),
                  "select its antenna");
}

void radio::suit_antenna(double center_hz)
{
    const bool is_low = center_hz < high_input_from_hz;
    const std::string name = is_low ? low_input : high_input;
    if (!d_antennas_used.empty() && d_antennas_used.back() == name)
        return;
    set_antenna(name);
    if (d_antennas_used.size() == 2) {
        std::swap(d_antennas_used.front(), d_antennas_used.back());
        return;
    }
    d_antennas_used.push_back(name);
    d_notes.push_back(
        "listening on the input " + name + (is_low ? " below " : " above ") +
        quantity_text(high_input_from_hz, "Hz") + "; --antenna chooses another");
}

double radio::set_gain_step(double gain_db)
{
    d_stream.reset();
    return d_gain.set_step(gain_db);
}

std::vector<std::pair<double, double>> radio::reach_hz() const
{
    std::vector<std::pair<double, double>> reach;
    for (const auto& range :
         soapy_ranges(d_device.get(), SOAPY(Device_getFrequencyRange)))
        reach.emplace_back(range.minimum, range.maximum);
    return reach;
}

std::optional<double> radio::tune(double center_hz)
{
    SoapySDRDevice* const device = d_device.get();
    d_stream.reset();
    const double near_hz = d_sample_rate / 10;
    const auto ranges = soapy_ranges(device, SOAPY(Device_getFrequencyRange));
    if (std::abs(at_least(ranges, center_hz) - center_hz) > near_hz)
        return std::nullopt;

    if (d_chooses_antenna)
        suit_antenna(center_hz);
    const SoapySDRKwargs no_arguments{};
    const int status =
        SOAPY(Device_setFrequency)(device, rx, 0, center_hz, &no_arguments);
    const double tuned_hz = SOAPY(Device_getFrequency)(device, rx, 0);
    if (status == 0 && std::abs(tuned_hz - center_hz) <= near_hz)
        return tuned_hz;
    read(); // or is it unplugged?
    d_stream.reset();
    return std::nullopt;
}

void radio::start()
{
    SoapySDRDevice* const device = d_device.get();
    const std::size_t channel = 0;
    const SoapySDRKwargs no_arguments{};
    d_stream = { SOAPY(Device_setupStream)(
                     device, rx, SOAPY_SDR_CF32, &channel, 1, &no_arguments),
                 closer{ device } };
    require_radio(d_stream ? 0 : -1, "open its stream");
    d_samples.resize(std::clamp<std::size_t>(
        SOAPY(Device_getStreamMTU)(device, d_stream.get()), 1024, 1 << 20));
    require_radio(SOAPY(Device_activateStream)(device, d_stream.get(), 0, 0, 0), "start");
}

radio::delivery radio::read()
{
    using clock = std::chrono::steady_clock;
    if (!d_stream)
        start();
    static const auto read_stream = SOAPY(Device_readStream);
    void* const target = d_samples.data();
    delivery got;
    const auto deadline = clock::now() + longest_silence;
    // The count of tries matters when this program was suspended, and not the radio.
    for (int tries = 0; tries < 8 || clock::now() < deadline; ++tries) {
        int flags = 0;
        long long time_ns = 0;
        const auto asked = clock::now();
        const int count = read_stream(d_device.get(),
                                      d_stream.get(),
                                      &target,
                                      d_samples.size(),
                                      &flags,
                                      &time_ns,
                                      read_timeout.count());
        if (count > 0) {
            got.samples = span<const sample>(d_samples).first(count);
            if ((flags & SOAPY_SDR_HAS_TIME) != 0) {
                d_first_time_ns = d_first_time_ns.value_or(time_ns);
                got.time_s = 1e-9 * static_cast<double>(time_ns - *d_first_time_ns);
            }
            return got;
        }
        if (count == SOAPY_SDR_OVERFLOW || count == SOAPY_SDR_CORRUPTION)
            got.overflowed = true;
        else if (count == 0 || count == SOAPY_SDR_TIMEOUT) // not every driver has waited
            std::this_thread::sleep_until(asked +
                                          read_timeout / 100 * std::min(tries, 20));
        else
            throw io_failure(std::string("the radio has failed, or is unplugged: ") +
                             SOAPY(_errToStr)(count));
    }
    throw io_failure("the radio has stopped, or is unplugged: no samples for " +
                     std::to_string(longest_silence.count()) + " s");
}

} // namespace gr::cellsync
