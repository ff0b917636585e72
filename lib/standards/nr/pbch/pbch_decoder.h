// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/nr/pbch/cell_history.h"
#include "standards/nr/pbch/mib_reader.h"

#include <gr_cellsync/nr_defaults.h>

#include <list>

namespace gr::cellsync::nr {

/// Makes cells of the candidates whose MIB can be read, strongest first, and subtracts
/// each from those after it. It then finds and measures all of their beams. A cell that
/// it knows is followed through dwells in which it is too weak to be a candidate.
class pbch_decoder : public later_stage<block_candidate, found_cell>
{
public:
    struct config {
        int scs_khz = defaults::nr::scs_khz;
        double max_clock_ppm = default_max_clock_ppm;
        /// Of a beam, at each place where a cell could send one.
        double false_alarm_probability =
            defaults::nr_pbch_decoder::false_alarm_probability;
    };

    explicit pbch_decoder(const config& settings);

    const char* name() const override { return "mib"; }
    void process(const dwell& input,
                 span<const block_candidate> in,
                 std::vector<found_cell>& out) override;

    /// The SNR of each beam of the best cell, as a ratio of powers.
    span<const float> metric() const override { return d_metric; }

private:
    /// Tries the first of `candidates` and then the others of its cell, which it marks.
    std::optional<decoded_block> read_mib(const block_format& format,
                                          span<const block_candidate> candidates,
                                          span<std::uint8_t> is_tried);
    void adopt(const decoded_block& block, std::vector<found_cell>& out);
    bool survey(cell_history& known,
                const survey_anchor& anchor,
                std::vector<found_cell>& out);

    numerology d_spacing;
    config d_config;
    block_reader d_reader;
    std::list<cell_history> d_cells;
    std::vector<const cell_history*> d_surveyed; ///< in this dwell
    std::array<float, most_beams> d_metric{};
};

} // namespace gr::cellsync::nr
