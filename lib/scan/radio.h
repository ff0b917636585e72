// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <memory>
#include <optional>
#include <string>

struct SoapySDRDevice;
struct SoapySDRStream;

namespace gr::cellsync {

/// The first receive channel of a SoapySDR device. A failure of it is an io_failure.
class radio
{
public:
    struct config {
        std::string arguments;             ///< such as "driver=rtlsdr"
        std::optional<double> sample_rate; ///< empty for one that suits the radio
        std::optional<double> gain_db;     ///< empty for automatic, where there is that
        std::optional<std::string> antenna;
    };

    /// What has passed, unseen, between two reads.
    struct gap {
        std::uint64_t discarded = 0; ///< stale samples
        bool overflowed = false;
        double lost_s = 0; ///< by overflows, if the radio has a clock
    };

    /// Throws std::invalid_argument for a setting that the radio does not have.
    explicit radio(const config& settings);

    /// As the radio reports it, which may not be what was asked for.
    double sample_rate() const { return d_sample_rate; }

    double highest_rate() const;

    /// Takes the lowest rate that the radio has from `sample_rate` up.
    void set_sample_rate(double sample_rate);

    /// Returns the frequency that the radio reports, or nothing when it cannot get near.
    /// What is read from then on was received there.
    std::optional<double> tune(double center_hz);

    /// At least one sample, valid until the next call. Fails when none comes in seconds.
    span<const sample> read(std::size_t most);

    /// The gap before the samples last read.
    gap take_gap();

private:
    struct closer {
        SoapySDRDevice* device;
        void operator()(SoapySDRDevice* opened) const;
        void operator()(SoapySDRStream* stream) const;
    };

    void set_gain(std::optional<double> gain_db);
    void set_antenna(const std::string& name);
    void start();
    void discard_stale();
    std::size_t read_within(std::size_t most, long timeout_us);

    std::unique_ptr<SoapySDRDevice, closer> d_device;
    std::unique_ptr<SoapySDRStream, closer> d_stream;
    double d_sample_rate = 0;
    buffer<sample> d_samples;
    gap d_gap;
    std::optional<long long> d_next_time_ns;
};

} // namespace gr::cellsync
