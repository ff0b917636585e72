// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/lanes/follower.h"
#include "search/lanes/glances.h"
#include "search/lanes/long_looks.h"
#include "search/lanes/rota.h"
#include "search/lanes/search_context.h"

#include <list>

namespace gr::cellsync {

/// Searches for one standard, dwell by dwell, in a row of lanes across the band, and
/// follows the carriers that they have found.
///
/// The work comes in waves of jobs that may run at once. A wave learns only from earlier
/// waves, so the threads change no result.
class standard_search
{
public:
    using job = std::function<void(scratch& memory)>;

    /// `stream` is that of a lane without a shift. The plan and the context must outlive
    /// it. Throws std::invalid_argument for options that the stages refuse.
    standard_search(const standard_plan& plan,
                    const tuning& stream,
                    search_context& context);

    /// Takes over the turns and the carriers of the same lanes from before a gap.
    void resume(const standard_search& earlier);

    /// Takes the levels of the input's latest blocks.
    void note(const band_levels& latest) { d_levels.add(latest); }

    /// Appends the next wave; nothing once every dwell that the input has completed is
    /// done. With `input_ends`, the rest is a dwell too.
    void plan_wave(bool input_ends, std::vector<job>& wave);

    /// Reports what the wave has found. Call it when its jobs are done.
    void learn();

    const standard& searched() const { return *d_plan->searched; }
    const search_mode& mode() const { return *d_plan->mode; }
    near_miss best_miss() const;

private:
    /// What comes next in a dwell, once the lanes of the sweep at hand are done.
    enum class step { open, swapped, follow, long_look };

    bool open_dwell(bool input_ends);
    rota::prospects survey();
    void choose_swapped();
    bool only_follows() const;
    void sweep(lane::view way, std::vector<job>& wave);
    void follow(std::vector<job>& wave);
    void look_longer(std::vector<job>& wave);
    void note_carrier(const cell& record, double offset_hz);

    const standard_plan* d_plan;
    search_context* d_context;
    tuning d_stream;
    dwell_clock d_clock;
    std::vector<lane> d_lanes;
    rota d_rota;
    long_looks d_long_looks;
    glances d_glances;
    band_levels d_levels; ///< since the last dwell
    change_watch d_changes;
    std::list<follower> d_followers;

    // Of the dwell at hand
    step d_step = step::open;
    interval d_seen;
    double d_now_s = 0; ///< its end, in the input's time
    std::vector<int> d_due;
    std::vector<int> d_sweep; ///< the lanes to search in this view
    std::size_t d_swept = 0;

    // Of the wave at hand
    raster_forecast d_raster;
    std::vector<lane*> d_busy;
};

} // namespace gr::cellsync
