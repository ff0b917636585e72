// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/bytes/byte_source.h"
#include "recordings/recording_layout.h"

/// The kinds of file that wrap their samples. Each reader returns nothing for a file of
/// another kind, and throws std::invalid_argument for one of its own that it cannot read.
namespace gr::cellsync {

/// Those that are turned into plain samples are held in memory.
constexpr std::size_t largest_converted_bytes = std::size_t{ 1 } << 30;

struct container {
    byte_source bytes;          ///< a reader may put plain samples in their place
    std::string extension = {}; ///< as extension_of() gives it
    recording_facts given = {};
    std::string part = {};     ///< which of its `parts`; empty for the first
    bool wants_samples = true; ///< or only the names of its parts
};

using maybe_layout = std::optional<recording_layout>;

maybe_layout read_wav(container& in);
maybe_layout read_cell_scanner(container& in);
maybe_layout read_sdriq(container& in);
maybe_layout read_meta_sink(container& in);
maybe_layout read_numpy(container& in);
maybe_layout read_matlab(container& in);
maybe_layout read_text_samples(container& in);

/// Whichever of them knows it.
maybe_layout read_container(container& in);

/// For files that lie beside the samples.
maybe_layout read_detached_meta_sink(byte_source& headers, const recording_facts& given);
recording_facts facts_in_settings(const std::string& text);

/// Takes a rate or a centre under any of the names in use, such as "Fs".
void take_named_fact(const std::string& name, double value, recording_facts& facts);

/// The index of the part that is asked for, by its name or its number. Throws
/// std::invalid_argument listing them.
std::size_t chosen_part(const std::vector<std::string>& parts, const std::string& asked);

/// "0", "1" and so on.
std::vector<std::string> numbered_parts(std::size_t count);

/// Samples from I and Q that lie apart, each `step` values after the one before.
std::string interleaved(const char* i,
                        const char* q,
                        std::size_t value_bytes,
                        std::size_t step,
                        std::size_t count);

} // namespace gr::cellsync
