// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/recording_source.h"

namespace gr::cellsync {

/// Reads the samples of a recording, or of standard input, from start to end.
class recording
{
public:
    /// As open_recording().
    recording(const std::string& path, const recording_facts& given);

    const recording_source& source() const { return d_source; }

    /// These are of the sample at position(), or at `index`.
    double sample_rate() const;
    std::optional<double> utc_s() const;
    std::optional<place> where() const;
    std::optional<double> center_hz() const { return center_hz(d_position); }
    std::optional<double> center_hz(std::uint64_t index) const;

    /// Seconds count the samples in the file, each at its capture's rate.
    double seconds_at(std::uint64_t index) const;
    std::uint64_t index_at(double seconds) const;

    /// Whether its samples may be live.
    bool is_pipe() const
    {
        return d_source.name == "-" ||
               (exists(d_source.name) && !is_regular_file(d_source.name) && !d_size);
    }

    /// In samples; empty for a pipe or a compressed file.
    std::optional<std::uint64_t> size() const { return d_size; }

    /// The index of the next sample.
    std::uint64_t position() const { return d_position; }

    /// Whether the next sample is the first of a capture.
    bool at_capture() const { return capture_at(d_position)->first_sample == d_position; }

    /// Whether the next sample is the first after a retune or a loss.
    bool at_break() const;

    void skip(std::uint64_t samples);

    /// The next samples, at most `most` and all of one capture; none only at the end.
    /// Valid until the next call.
    span<const sample> read(std::uint64_t most);

private:
    std::vector<capture>::const_iterator capture_at(std::uint64_t index) const;
    std::uint64_t next_byte() const;

    recording_source d_source;
    const sample_format& d_format;
    std::size_t d_stride; ///< the bytes of one sample of every channel
    std::optional<std::uint64_t> d_size;
    std::uint64_t d_position = 0;
    buffer<std::uint8_t> d_bytes;
    std::size_t d_held_bytes = 0; ///< of a sample that the last read cut
    buffer<sample> d_samples;
};

} // namespace gr::cellsync
