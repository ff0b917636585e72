// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "core/finding.h"
#include "standards/nbiot/frame.h"

namespace gr::cellsync::nbiot {

/// The frames of the cells that share an NPSS. `position` is the first frame start in the
/// dwell.
struct frame_timing : finding {
};

/// What the NSSS says of a cell.
struct found_cell : finding {
    int id = 0;
    int frame = 0; ///< the number of the frame at `position`, modulo nsss_period

    cell_key key() const { return { id, offset_hz }; }

    /// A tag from elsewhere may say anything.
    bool is_valid() const
    {
        return id >= 0 && id < cell_ids && frame >= 0 && frame < nsss_period;
    }
};

/// How SIB1-NB is sent, as far as the record does not say.
struct sib1_format {
    static constexpr int schedules = 12; // TS 36.213 table 16.4.1.3-3

    int schedule = 0;  ///< schedulingInfoSIB1
    int crs_ports = 0; ///< of the host whose pilots cross the carrier; 0 unless in-band
};

/// A cell with a record. `sib1` has a meaning once that has an `sfn`.
struct confirmed_cell : found_cell {
    sib1_format sib1;
};

inline timeline timeline_of(const finding& found, const dwell& input)
{
    return { input.local(found.position), found.stretch(), found.offset_hz };
}

/// Empty when the two do not lie on one run of frames, as after lost samples.
inline std::optional<int> frames_between(const finding& earlier, const finding& later)
{
    constexpr double echo_samples = 64; // the strongest path may change
    constexpr double clock_doubt = 20e-6;
    constexpr double longest_samples = 60 * rate_hz;
    const double apart = later.position - earlier.position;
    const double frame_length = frame_samples * later.stretch();
    if (std::abs(apart) < longest_samples &&
        std::abs(dsp::wrap_centred(apart, frame_length)) <
            echo_samples + clock_doubt * std::abs(apart))
        return dsp::round_to_int(apart / frame_length);
    return std::nullopt;
}

/// What a stage keeps of each cell from dwell to dwell.
template <class State>
class cell_memory
{
public:
    struct entry {
        found_cell latest;
        /// Counts the frame at the latest position. Modulo nsss_period it is its number.
        std::int64_t frame;
        State state;
    };

    /// The cell's entry, moved on to this finding. It starts afresh unless the frames
    /// have run on unbroken. The reference is valid until the next call.
    entry& recall(const found_cell& found)
    {
        for (entry& each : d_entries) {
            if (!each.latest.key().matches(found.key()))
                continue;
            const auto frames = frames_between(each.latest, found);
            if (frames && (each.frame + *frames - found.frame) % nsss_period == 0) {
                each.latest = found;
                each.frame += *frames;
                return each;
            }
        }
        entry fresh{ found, sfn_period + found.frame, {} };
        if (d_entries.size() < most_entries)
            return d_entries.emplace_back(std::move(fresh));
        const auto is_older = [](const entry& a, const entry& b) {
            return a.latest.position < b.latest.position;
        };
        return *std::min_element(d_entries.begin(), d_entries.end(), is_older) =
                   std::move(fresh);
    }

private:
    static constexpr std::size_t most_entries = 32;

    std::vector<entry> d_entries;
};

} // namespace gr::cellsync::nbiot
