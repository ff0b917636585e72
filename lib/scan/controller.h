// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scan/sweep.h"
#include "scan/visit.h"

namespace gr::cellsync {

/// Decides where a radio goes next. It sees no samples, only the cells heard so far.
///
/// It sweeps the table of carriers, and stops to listen to each carrier that has cells. A
/// sweep with no cell is repeated at the next step of crystal error; the first cell locks
/// the error. When an operator is wanted, carriers with cells of others are then searched
/// again with those excluded, until nothing new turns up. A scan that goes round then
/// sweeps again and again, and every few tunings watches the carriers that have cells.
class controller
{
public:
    enum class state {
        sweeping,
        listening,
        excluding,
        watching,
        found,
        complete,
        no_service
    };

    /// Throws std::invalid_argument for options that cannot be met.
    explicit controller(const scan_options& options);

    state now() const { return d_state; }
    bool is_over() const { return d_state >= state::found; }

    /// How many times the table has been finished.
    int rounds() const { return d_rounds; }

    /// The state in which a scan with these cells ends.
    state outcome(const heard_cells& cells) const;

    /// Once the scan is over, this is the place to stay at: the centre, or the best cell.
    const visit& current() const { return d_visit; }

    /// Whether the visit may end, `listened_s` into it.
    bool has_heard_enough(const heard_cells& cells, double listened_s) const;

    /// How long a visit may wait for what one dwell usually shows.
    double usual_patience_s() const;

    /// Ends the visit, and chooses the next.
    void advance(const heard_cells& cells);

    /// Likewise, for a visit that the radio cannot reach. It is not asked for again.
    void give_up(const heard_cells& cells);

    /// Whether the cell may yet prove to be false, or an echo of a carrier still to be
    /// swept.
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
        const standard* kind;
        double seen_hz;
        std::size_t cells_listened_to = 0;
        double rate_listened_at = 0;
        std::size_t cells_excluded = 0;
        bool is_due_for_watching = false;
        bool is_visited = false; ///< at present
        bool is_unreachable = false;

        bool holds(const heard_cell& heard) const;
        heard_cells cells_of(const heard_cells& all) const;
    };

    void take_note(const heard_cells& cells);
    void choose(const heard_cells& cells);
    bool choose_listening(const heard_cells& cells);
    bool choose_watching(const heard_cells& cells);
    bool choose_sweeping();
    bool choose_excluding(const heard_cells& cells);
    bool choose_next_round();
    void choose_resting(const heard_cells& cells);

    /// Visits the carrier, and with it the neighbours that `may_join`.
    void visit_together(live_carrier& first,
                        const std::function<bool(const live_carrier&)>& may_join);
    visit visit_to(const live_carrier& carrier, double operator_rate) const;
    visit_maker visits() const { return { d_options, assumed_ppm(), d_lock }; }

    bool is_wanted(const heard_cell& heard) const;
    bool ends_with_wanted(const heard_cells& cells) const;
    bool may_be_echo(const heard_cell& heard) const;
    double operator_rate(const heard_cells& cells) const;
    double patience_s(const heard_cell& heard) const;

    scan_options d_options;
    scan_plan d_plan;
    sweep d_sweep;
    std::vector<live_carrier> d_live;
    std::vector<double> d_steps_ppm;
    std::size_t d_step = 0;
    std::optional<crystal_error> d_lock;
    bool d_has_swapped = false; ///< a cell whose I and Q are

    int d_rounds = 0;
    int d_groups_in_round = 0; ///< not known in the first
    int d_swept_since_watching = 0;

    state d_state = state::sweeping;
    visit d_visit;
};

/// As "no service".
const char* state_name(controller::state state);

} // namespace gr::cellsync
