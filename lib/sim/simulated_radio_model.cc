// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/simulated_radio_model.h"

#include "support/choice.h"

#include <array>

namespace gr::cellsync {

namespace {

using time_kind = radio_model::time_kind;
using end_kind = radio_model::end_kind;

void as_rtlsdr(radio_model& model)
{
    model.max_hz = 1764e6;
    model.highest_rate = 3.2e6;
    model.buffer_samples = 131072;
    model.buffers = 15;
    model.time = time_kind::counts_bytes;
    model.when_unplugged = end_kind::timeouts;
}

void as_hackrf(radio_model& model)
{
    model.highest_rate = 20e6;
    for (int mhz = 1; mhz <= 20; ++mhz)
        model.listed_rates.push_back(mhz * 1e6);
    model.buffer_samples = 131072;
    model.buffers = 15;
    model.time = time_kind::none;
    model.when_unplugged = end_kind::timeouts;
    model.stages = { { "LNA", 0, 40, 8 }, { "AMP", 0, 14, 14 }, { "VGA", 0, 62, 2 } };
    model.first_gain_db = 16;
    model.unity_gain_db = 62;
    model.has_automatic_gain = false;
    model.antennas = { "TX/RX" };
}

void as_uhd(radio_model& model) // a B200
{
    model.min_hz = 70e6;
    model.highest_rate = 61.44e6;
    model.master_clock_hz = 16e6;
    for (int divisor = 64; divisor >= 1; --divisor)
        model.listed_rates.push_back(model.master_clock_hz / divisor);
    model.buffer_samples = 2040;
    model.buffers = 16;
    model.stages = { { "PGA", 0, 76, 1 } };
    model.first_gain_db = 0;
    model.unity_gain_db = 46;
    model.antennas = { "RX2", "TX/RX" };
}

void as_airspy(radio_model& model)
{
    model.max_hz = 1800e6;
    model.highest_rate = 10e6;
    model.listed_rates = { 2.5e6, 10e6 };
    model.takes_only_listed = true;
    model.buffer_samples = 65536;
    model.buffers = 8;
    model.time = time_kind::none;
    model.when_unplugged = end_kind::empty_reads;
    model.stages = { { "LNA", 0, 15, 1 }, { "MIX", 0, 15, 1 }, { "VGA", 0, 15, 1 } };
    model.first_gain_db = 0;
    model.unity_gain_db = 28;
}

void as_lime(radio_model& model) // the USB board
{
    model.max_hz = 3.8e9;
    model.highest_rate = 61.44e6;
    model.buffer_samples = 4080;
    model.buffers = 1024;
    model.reports_overflow = false;
    model.stages = { { "LNA", -12, 61, 1 } };
    model.first_gain_db = model.unity_gain_db = 32;
    model.has_automatic_gain = false;
    model.antennas = { "LNAL", "LNAH", "LNAW" };
}

void as_plutosdr(radio_model& model)
{
    model.min_hz = 70e6;
    model.highest_rate = 61.44e6;
    model.carried_rate = 6e6;
    model.buffer_samples = 131072;
    model.buffers = 4;
    model.reports_overflow = false;
    model.heeds_timeout = false;
    model.time = time_kind::none;
    model.when_unplugged = end_kind::timeouts;
    model.stages = { { "PGA", 0, 73, 1 } };
    model.first_gain_db = 71;
    model.unity_gain_db = 44;
    model.antennas = { "A_BALANCED" };
}

} // namespace

radio_model radio_model::named(const std::string& driver)
{
    constexpr std::array names{ "rtlsdr", "hackrf", "uhd", "airspy", "lime", "plutosdr" };
    constexpr std::array takers{ as_rtlsdr, as_hackrf, as_uhd,
                                 as_airspy, as_lime,   as_plutosdr };
    const auto index = require_choice("like", driver, names);
    radio_model model;
    model.name = names[index];
    takers[index](model);
    return model;
}

double radio_model::antenna_loss_db(const std::string& antenna, double frequency_hz)
{
    const bool is_low = frequency_hz < 1.5e9;
    return (antenna == "LNAL" && !is_low) || (antenna == "LNAH" && is_low) ? 25 : 0;
}

} // namespace gr::cellsync
