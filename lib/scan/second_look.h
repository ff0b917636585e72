// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scan/visit.h"

namespace gr::cellsync {

/// Decides which cells of a sweep to believe.
///
/// What one tuning shows may be an alias, or left over from the tuning before. So a cell
/// is *unchecked* until it is heard with the radio centred on it, and dropped if it is
/// not. Only a weak one is excused, when others are heard on its carrier.
///
/// A cell is *suspect* if it contradicts the crystal that other carriers show, or if a
/// much stronger cell of its id lies just a sample rate away. It needs a visit of its
/// own.
class second_look
{
public:
    /// A sighting, during a visit that the radio serves at `sample_rate`.
    void note(const heard_cell& heard, const visit& during, double sample_rate);

    /// The cells with their standing, and without those that were dropped.
    heard_cells judged(heard_cells all) const;

    /// Whether this visit should have heard one of those cells, and has not.
    static bool awaits(const heard_cells& judged, const visit& during);

    /// Drops them, at the end of the visit.
    void close(const heard_cells& judged, const visit& during);

    /// Those that were dropped, and have not been heard since.
    heard_cells dropped() const;

private:
    struct history {
        heard_cell heard;
        double first_rate;
        bool was_centred = false;
        bool passed_check = false;
        bool outlived_rate = false; ///< it was heard at another
        bool is_dropped = false;
    };

    const history* history_of(const heard_cell& heard) const;

    std::vector<history> d_histories;
};

} // namespace gr::cellsync
