// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/lte/findings.h"
#include "standards/lte/pilots/band_tilt.h"
#include "standards/lte/sib1/grant_search.h"
#include "standards/lte/sib1/message.h"
#include "standards/lte/sib1/pdsch.h"

#include <gr_cellsync/lte_defaults.h>

#include <list>

namespace gr::cellsync::lte {

/// The input rate that holds all of a cell whose operator is not known yet; else 0.
double sib1_rate_hz(const cell& record);

/// Reads SIB1 of each cell whose MIB has been decoded, when the input covers most of its
/// bandwidth. Transmissions are combined, also across dwells. The pilots and SIB1 of
/// stronger cells that keep the same time are subtracted first.
///
/// Every finding passes; those of a cell that has been read gain its identity. As this is
/// the stage that sees the whole carrier, it also measures the tilt across it.
class sib1_decoder : public later_stage<found_cell, found_cell>
{
public:
    struct config {
        /// A cell that keeps failing is tried ever more rarely, but at least this often.
        double retry_s = defaults::lte_sib1_decoder::retry_s;
    };

    explicit sib1_decoder(const config& settings);

    const char* name() const override { return "sib1"; }
    void process(const dwell& input,
                 span<const found_cell> in,
                 std::vector<found_cell>& out) override;

    /// The soft bits of the last transmission found, with an rms of 1.
    span<const float> metric() const override { return d_metric; }

private:
    /// Positions are those of the stream.
    struct known_cell {
        cell_format format;
        timed_key sighted; ///< at the latest sighting
        int sfn = 0;       ///< of that frame

        bool tilt_was_tried = false;
        std::optional<band_tilt> tilt;

        grant_search grants;
        std::map<int, soft_block> blocks; ///< by size, so that a false grant spoils none
        double read_until = 0;            ///< a last dwell overlaps the one before
        int failed_dwells = 0;
        double next_try = 0;

        std::optional<sib1> fields;
        bit_vector block; ///< that they came from

        timed_key key() const { return sighted; }
        int sfn_at(int slot) const;
        bool has_sib1_at(int slot) const;
    };
    /// A known cell in the current dwell.
    struct sighted_cell {
        known_cell* known;
        cell_track track;
    };

    known_cell* recall(const found_cell& found, const cell_track& track);
    void work_on(const dwell& input, const sighted_cell& wanted);
    bool receive(const dwell& input, const sighted_cell& wanted, int slot, bool is_new);
    void
    subtract(const sighted_cell& stronger, const sighted_cell& wanted, int wanted_slot);

    config d_config;
    std::list<known_cell> d_cells;
    std::vector<sighted_cell> d_stronger;
    std::unique_ptr<subframe_receiver> d_receiver; ///< made when first needed
    buffer<float> d_metric;
};

} // namespace gr::cellsync::lte
