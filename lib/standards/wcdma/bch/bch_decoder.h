// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "phy/utra/system_information.h"
#include "standards/wcdma/bch/bch_reader.h"
#include "standards/wcdma/receiver/carrier_view.h"

#include <gr_cellsync/wcdma_defaults.h>

#include <bitset>
#include <deque>

namespace gr::cellsync::wcdma {

/// Decodes the BCH of each confirmed cell, and gathers its system information from dwell
/// to dwell. A cell that does not decode is tried again with the stronger ones
/// subtracted. Once there is nothing more to learn, it is read only now and then.
///
/// Findings: those that came with a record, decoded or not.
class bch_decoder : public later_stage<found_cell, found_cell>
{
public:
    struct config {
        int fingers = defaults::wcdma_bch_decoder::fingers; ///< of the rake, at most
    };

    explicit bch_decoder(const config& settings);

    const char* name() const override { return "bch"; }
    void process(const dwell& input,
                 span<const found_cell> in,
                 std::vector<found_cell>& out) override;

    /// The soft bits of the strongest cell's last block that was tried.
    span<const float> metric() const override { return d_metric; }

private:
    /// Every SIB that names a cell repeats within this: 2.56 s.
    static constexpr int cycle_blocks = 128;

    struct numbered_frame {
        double position;
        int sfn;
    };

    struct cell_state {
        timed_key identity; ///< at the latest sighting
        utra::system_information information;
        std::optional<numbered_frame> last_block; ///< whose CRC held, be it by chance
        std::bitset<cycle_blocks> blocks_read;
        bool sttd = false;
        int fruitless_readings = 0;    ///< in a row
        std::int64_t next_reading = 0; ///< a count of dwells

        timed_key key() const { return identity; }
    };

    cell_state& state_of(const found_cell& found);
    std::optional<int>
    decode(carrier_view& view, const found_cell& found, cell_state& state);
    void schedule(cell_state& state, bool read_new_blocks) const;

    int d_fingers;
    std::int64_t d_dwells = 0;
    bch_reader d_reader;
    std::deque<cell_state> d_cells;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::wcdma
