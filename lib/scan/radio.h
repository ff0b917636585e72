// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scan/radio_gain.h"

#include <memory>
#include <optional>
#include <string>
#include <utility>

namespace gr::cellsync {

/// The first receive channel of a SoapySDR device. A failure of it is an io_failure.
///
/// No driver flushes on a retune, and an empty queue does not prove that no old buffer is
/// on its way. So every change closes the stream, and the next read opens a new one.
class radio
{
public:
    struct config {
        std::string arguments;             ///< such as "driver=rtlsdr"
        std::optional<double> sample_rate; ///< empty for one that suits the radio
        std::optional<double> gain_db;     ///< empty to leave it to set_gain_step()
        std::optional<std::string> antenna;
    };

    /// One of the driver's buffers, valid until the next read.
    struct delivery {
        span<const sample> samples;
        bool overflowed = false;           ///< before them
        std::optional<double> time_s = {}; ///< of the first, as the driver has it
    };

    /// Throws std::invalid_argument for a setting that the radio does not have.
    explicit radio(const config& settings);

    /// As the radio reports it, which may not be what was asked for.
    double sample_rate() const { return d_sample_rate; }

    /// The highest at which it is expected to lose nothing.
    double highest_rate() const { return d_highest_rate; }

    /// The lowest and highest frequency of each range that it claims.
    std::vector<std::pair<double, double>> reach_hz() const;

    /// Whether its time stands still while nobody reads, as the simulated radio's does.
    bool is_patient() const { return d_is_patient; }

    /// Takes the lowest rate that the radio has from `sample_rate` up.
    void set_sample_rate(double sample_rate);

    /// Returns the frequency that the radio reports, or nothing when it cannot get near.
    std::optional<double> tune(double center_hz);

    /// Empty when the gain was given.
    const std::optional<gain_control>& gain_steps() const { return d_gain_steps; }

    /// Returns the gain that it has led to.
    double set_gain_step(double gain_db);

    /// At least one sample. Fails when none comes in seconds.
    delivery read();

    /// Lines on what was done otherwise than asked, or unasked, since the last call.
    std::vector<std::string> take_notes() { return std::exchange(d_notes, {}); }

private:
    struct closer {
        SoapySDRDevice* device;
        void operator()(SoapySDRDevice* opened) const;
        void operator()(SoapySDRStream* stream) const;
    };

    void choose_rate(std::optional<double> asked);
    void set_filter();
    void set_antenna(const std::string& name);
    void suit_antenna(double center_hz);
    void start();

    std::unique_ptr<SoapySDRDevice, closer> d_device;
    radio_habits d_habits;
    radio_gain d_gain;
    std::optional<gain_control> d_gain_steps;
    std::unique_ptr<SoapySDRStream, closer> d_stream;

    std::vector<SoapySDRRange> d_rates;
    double d_sample_rate = 0;
    double d_highest_rate = 0;
    bool d_is_patient = false;
    bool d_chooses_antenna = false;
    std::vector<std::string> d_antennas_used; ///< the present one last
    buffer<sample> d_samples;
    std::optional<long long> d_first_time_ns; ///< a driver's time may count from 1970
    std::vector<std::string> d_notes;
};

} // namespace gr::cellsync
