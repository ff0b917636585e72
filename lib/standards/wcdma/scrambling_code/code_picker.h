// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/wcdma/receiver/despreader.h"
#include "standards/wcdma/receiver/majority_vote.h"

#include <gr_cellsync/wcdma_defaults.h>

namespace gr::cellsync::wcdma {

/// The decisions of step 3: which of a group's eight codes carries the CPICH. Each is
/// despread coherently over a symbol, and the powers are summed. The noise comes from the
/// differences of successive symbols, in which a pilot cancels.
class code_picker
{
public:
    struct config {
        /// Of a firm decision where there is no cell.
        double false_alarm_probability = 1e-3;
        int frames =
            defaults::wcdma_scrambling_correlator::frames; ///< after which it gives up; M
                                                           ///< of the vote
        int votes = defaults::wcdma_scrambling_correlator::votes; ///< k of the vote
    };

    struct decision {
        int code;
        bool conjugated; ///< relative to the stream
        bool firm;
    };

    explicit code_picker(const config& settings);

    /// Decides after each frame of a filtered carrier, and stops when that is firm. Else
    /// the frames vote.
    std::optional<decision> decide(const chip_stream& stream, int group, int frame_start);

    /// The same for a carrier that is not yet known: it filters only the frames that it
    /// needs, and tries them with I and Q swapped too. `frame_start` is a position in
    /// `in`.
    std::optional<decision> decide(span<const sample> in,
                                   const carrier_tuning& tuning,
                                   int group,
                                   double frame_start);

    /// The last powers over their threshold: eight codes, then eight with I and Q
    /// swapped.
    span<const float> metric() const { return d_scores; }

private:
    using per_code = std::array<float, std::size_t{ 2 } * codes_per_group>;

    template <class Correlate>
    std::optional<decision>
    run(int group, int senses, symbol_run all, const Correlate& correlate);
    void add(const chip_stream& stream,
             int group,
             int frame_start,
             symbol_run frame,
             int sense);

    config d_config;
    majority_vote d_vote;
    despreader d_despreader;
    chip_stream d_one_frame;
    per_code d_frame_powers{};
    per_code d_noises{};
    per_code d_scores{};
};

} // namespace gr::cellsync::wcdma
