// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/nr/pbch/block_format.h"
#include "standards/nr/receiver/path_fit.h"
#include "standards/nr/receiver/symbol_reader.h"

#include <optional>

namespace gr::cellsync::nr {

/// Where a block lies in a dwell.
struct block_place {
    double position = 0; ///< where the prefix of its PSS ends
    double offset_hz = 0;
    double step_turns = 0; ///< of the phase from symbol to symbol, beyond the offset's
    double stretch = 1;

    /// Changes the offset and not the phases of the symbols.
    void move_offset(double by_hz, const numerology& spacing)
    {
        offset_hz += by_hz;
        step_turns -= by_hz * spacing.symbol_s();
    }
};

/// A block of which every element is known.
struct known_block {
    const block_format* format = nullptr;
    mib fields;
    burst_pattern pattern;
    int index = 0;
    block_place place;

    block_grid sent() const { return format->whole(fields, pattern, index); }
};

struct received_block {
    block_grid grid; ///< without the PSS, and 0 where nothing is heard
    subcarrier_range heard;
    double power = 0;      ///< of one element, before other cells were subtracted
    double subtracted = 0; ///< the part of that which was theirs
};

/// Reads the blocks of one dwell, less those of the cells that have been found in it.
class block_reader
{
public:
    explicit block_reader(const numerology& spacing) : d_spacing(spacing) {}

    /// The dwell must outlive the reading.
    void begin(const dwell& input);
    const dwell& input() const { return *d_input; }
    const numerology& spacing() const { return d_spacing; }
    path_fit& fit() { return d_fit; }

    /// The stream's filter slopes across a block's edges. With `whole_width`, it is read
    /// from the wide input, if there is one without strong tones: more slowly, and at the
    /// input's own level.
    received_block read(const block_place& place, bool whole_width = false);

    void add_known(const known_block& block) { d_known.push_back(block); }
    /// Whether a known block of this cell lies about there.
    bool is_known(int pci, double position) const;

private:
    bool wide_has_tones();
    void
    subtract(const known_block& other, const block_place& place, received_block& from);

    numerology d_spacing;
    const dwell* d_input = nullptr;
    std::optional<bool> d_wide_has_tones; ///< in this dwell, once asked
    symbol_reader d_narrow;
    symbol_reader d_wide{ 2 * fft_size };
    buffer<sample> d_fetched;
    path_fit d_fit;
    std::vector<known_block> d_known;
};

/// Multiplies what was sent by the channel.
void apply_channel(const block_channel& channel,
                   subcarrier_range heard,
                   block_grid& sent);

/// Measures the offset in every symbol but the PSS.
void add_leakage(const block_grid& seen,
                 const block_grid& model,
                 double noise,
                 leakage_meter& meter);

} // namespace gr::cellsync::nr
