// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scan/heard_cell.h"
#include "scan/sweep.h"

namespace gr::cellsync {

/// Where the radio is to be, and what to search for there.
struct visit {
    search_options search; ///< its centre and rate are what the radio is asked for
    double dwell_s = 0;
    heard_cells rejected; ///< other operators' cells, whose timings are to be excluded
};

/// Decides where a radio goes next. It sees no samples, only the cells heard so far.
///
/// It sweeps the table of carriers, and stops to listen to each carrier that has cells. A
/// sweep with no cell is repeated at the next step of crystal error; the first cell locks
/// the error. When an operator is wanted, carriers with cells of others are then searched
/// again with those excluded, until nothing new turns up.
class controller
{
public:
    enum class state { sweeping, listening, excluding, found, complete, no_service };

    /// Throws std::invalid_argument for options that cannot be met.
    explicit controller(const scan_options& options);

    state now() const { return d_state; }
    bool is_over() const { return d_state >= state::found; }

    /// Once the scan is over, this is the place to stay at: the centre, or the best cell.
    const visit& current() const { return d_visit; }

    /// Whether the visit may end, `listened_s` into it.
    bool has_heard_enough(const heard_cells& cells, double listened_s) const;

    /// Ends the visit, and chooses the next.
    void advance(const heard_cells& cells);

    /// Likewise, for a visit that the radio cannot reach. It is not asked for again.
    void give_up(const heard_cells& cells);

    /// Whether the cell may yet prove to be an echo, of a carrier still to be swept.
    bool doubts(const heard_cell& heard) const;

    const scan_plan& plan() const { return d_plan; }
    const std::optional<crystal_error>& lock() const { return d_lock; }

    /// The crystal error that tunings allow for: the locked one, or the step's.
    double assumed_ppm() const { return d_lock ? d_lock->ppm : d_steps_ppm[d_step]; }

    /// How much of the present sweep is done, from 0 to 1.
    double share_swept() const { return d_sweep.share_done(assumed_ppm()); }

    /// The carriers that were given up, with neighbours joined.
    std::vector<carrier_group> unreached() const { return d_sweep.unreached(); }

private:
    /// A carrier that has cells, and what has been done about them.
    struct live_carrier {
        std::string standard;
        double seen_hz;
        std::size_t cells_listened_to = 0;
        double rate_listened_at = 0;
        std::size_t cells_excluded = 0;
        bool is_unreachable = false;

        heard_cells cells_of(const heard_cells& all) const;
    };

    void take_note(const heard_cells& cells);
    void choose(const heard_cells& cells);
    bool choose_listening(const heard_cells& cells);
    bool choose_sweeping();
    bool choose_excluding(const heard_cells& cells);
    void choose_resting(const heard_cells& cells);

    bool is_wanted(const heard_cell& heard) const;
    bool has_wanted(const heard_cells& cells) const;
    double operator_rate(const heard_cells& cells) const;
    double patience_s(const heard_cells& cells) const;

    visit blank_visit() const;
    visit visit_to(const carrier_group& group) const;
    visit visit_to(const live_carrier& carrier, double operator_rate) const;

    scan_options d_options;
    scan_plan d_plan;
    sweep d_sweep;
    std::vector<live_carrier> d_live;
    std::vector<double> d_steps_ppm;
    std::size_t d_step = 0;
    std::optional<crystal_error> d_lock;

    state d_state = state::sweeping;
    std::size_t d_index = 0; ///< of the live carrier being visited
    visit d_visit;
};

/// As "no service".
const char* state_name(controller::state state);

} // namespace gr::cellsync
