// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <optional>
#include <string>

namespace gr::cellsync {

/// How complex samples are stored. Integers are scaled so that full scale is 1.
struct sample_format {
    const char* name;     ///< as in --format
    const char* datatype; ///< as in SigMF; empty when it has none
    std::size_t bytes;    ///< of one sample
    bool is_integer;
    void (*decode)(const std::uint8_t* bytes, span<sample> out);
    /// Returns how many of the I and Q values were clipped.
    std::size_t (*encode)(span<const sample> in, std::uint8_t* bytes);
};

/// By its name, its SigMF datatype, or another name in use such as "cs16" or "cfile".
/// Null when there is none.
const sample_format* match_sample_format(const std::string& name);

/// Likewise, but throws std::invalid_argument listing the formats.
const sample_format& find_sample_format(const std::string& name);

/// The name of every format.
std::vector<std::string> sample_format_names();

/// Throws std::invalid_argument for a format that SigMF cannot describe.
void require_sigmf_datatype(const sample_format& format);

} // namespace gr::cellsync
