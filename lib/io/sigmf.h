// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "io/recording.h"

namespace gr::cellsync {

constexpr const char* sigmf_meta_suffix = ".sigmf-meta";
constexpr const char* sigmf_data_suffix = ".sigmf-data";

/// The name without its suffix, when `path` is either file of a SigMF recording or just
/// that name.
std::optional<std::string> sigmf_base(const std::string& path);

recording_facts read_sigmf_meta(const std::string& path);

/// Writes a SigMF recording. The metadata goes first, so an interrupted one can be read.
class sigmf_writer
{
public:
    /// `name` may carry either suffix. The facts need a format and a rate.
    sigmf_writer(const std::string& name,
                 const recording_facts& facts,
                 const std::string& description,
                 bool overwrite);

    void write(span<const sample> samples);

    /// How many of the I and Q values did not fit the format.
    std::uint64_t clipped() const { return d_clipped; }

private:
    const sample_format* d_format;
    std::optional<file> d_data;
    buffer<std::uint8_t> d_bytes;
    std::uint64_t d_clipped = 0;
};

} // namespace gr::cellsync
