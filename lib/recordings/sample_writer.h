// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/sample_format.h"
#include "support/file.h"

namespace gr::cellsync {

/// Writes raw samples.
class sample_writer
{
public:
    sample_writer(const std::string& path, file::mode how, const sample_format& format)
        : d_file(path, how), d_format(format)
    {
    }

    void write(span<const sample> samples)
    {
        d_bytes.resize(samples.size() * d_format.bytes);
        d_clipped += d_format.encode(samples, d_bytes.data());
        d_file.write(d_bytes.data(), d_bytes.size());
    }

    /// How many of the I and Q values did not fit the format.
    std::uint64_t clipped() const { return d_clipped; }

private:
    file d_file;
    const sample_format& d_format;
    buffer<std::uint8_t> d_bytes;
    std::uint64_t d_clipped = 0;
};

} // namespace gr::cellsync
