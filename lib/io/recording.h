// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/file.h"
#include "io/sample_format.h"

namespace gr::cellsync {

/// What must be known about a file of samples. Each source of knowledge fills in its
/// part.
struct recording_facts {
    const sample_format* format = nullptr;
    std::optional<double> sample_rate;
    std::optional<double> center_hz;
};

/// Reads a raw or SigMF recording, or standard input, from start to end.
class recording
{
public:
    /// What is `given` overrides what the file says. Throws std::invalid_argument when
    /// the file cannot be opened, or its format or rate stays unknown.
    recording(const std::string& path, const recording_facts& given);

    double sample_rate() const { return *d_facts.sample_rate; }
    std::optional<double> center_hz() const { return d_facts.center_hz; }

    void skip(std::uint64_t samples);

    /// The next samples, at most `most`; none only at the end. Valid until the next call.
    span<const sample> read(std::uint64_t most);

private:
    recording_facts d_facts;
    std::optional<file> d_file;
    buffer<std::uint8_t> d_bytes;
    std::size_t d_held_bytes = 0; ///< of a sample that the last read cut
    buffer<sample> d_samples;
};

} // namespace gr::cellsync
