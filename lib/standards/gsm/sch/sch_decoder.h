// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/stage.h"
#include "standards/gsm/sch/frame_clock.h"
#include "standards/gsm/sch/sch_reader.h"

#include <gr_cellsync/gsm_defaults.h>

namespace gr::cellsync::gsm {

/// Decodes the SCH after each FCCH, and from then on follows the cell from dwell to
/// dwell.
///
/// Ten parity bits pass one wrong word in 2000, so a cell gains its record only when
/// - two SCH bursts agree in the BSIC and in the frames between them, or
/// - one is so clear that no other word can have been sent, or
/// - the input is too short for two, and the FCCH or the training sequence of the bursts
///   around bears one out.
class sch_decoder : public later_stage<sync_candidate, found_cell>
{
public:
    struct config {
        double max_clock_ppm = default_max_clock_ppm;

        /// Of taking noise for a cell, or a clear burst for another word.
        double false_alarm_probability =
            defaults::gsm_sch_decoder::false_alarm_probability;
    };

    explicit sch_decoder(const config& settings);

    const char* name() const override { return "sch"; }
    void process(const dwell& input,
                 span<const sync_candidate> in,
                 std::vector<found_cell>& out) override;

    /// The soft bits of the last burst decoded, as ln(P(0) / P(1)).
    span<const float> metric() const override { return d_metric; }

private:
    struct track {
        int bsic;
        frame_clock clock;
        double offset_hz;
        double offset_weight = 0;
        int bursts_decoded = 0;
        bool is_proven = false;
        double last_heard = 0;                      ///< a stream position
        std::int64_t first_new_frame = -hyperframe; ///< dwells overlap
        std::vector<std::pair<std::int64_t, sch_reading>> heard = {}; ///< in this dwell

        cell_key key() const { return { bsic, offset_hz }; }
    };

    bool resume(const dwell& input, track& followed);
    void acquire(const dwell& input, const sync_candidate& candidate);
    void follow(const dwell& input, track& followed, std::int64_t from_frame);
    void visit(const dwell& input, track& followed, std::int64_t frame);
    void take(const dwell& input,
              track& followed,
              std::int64_t frame,
              const sch_reading& reading);
    bool is_borne_out(const dwell& input, const track& followed, bool has_tone) const;
    double least_match(const sch_reading& reading) const;
    found_cell finding_of(const dwell& input, const track& followed) const;

    config d_config;
    std::vector<track> d_tracks;
    buffer<float> d_metric;
};

} // namespace gr::cellsync::gsm
