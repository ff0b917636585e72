// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/standard.h"

namespace gr::cellsync {

/// The receiver's clock error as the drift of a cell's timing shows it.
struct clock_estimate {
    double ppm;
    double error_ppm;
    /// If it agrees with no channel, that may have another cause than the oscillator.
    bool is_suspect = false;

    /// One that is only known to lie within `margin_ppm` of `ppm`.
    static clock_estimate within(double margin_ppm, double ppm);

    /// How far the truth may be from it.
    double margin_ppm() const;

    /// Whether its timing kept so straight that fading cannot have bent it.
    bool is_clean() const { return error_ppm <= 0.3; }

    bool contradicts(const clock_estimate& other) const;
    /// Whether another carrier's is so much better that this one, if they contradict each
    /// other, is to be taken for a faulty measurement of the one crystal.
    bool yields_to(const clock_estimate& other) const;
};

/// Why a cell has no channel.
enum class channel_doubt {
    none,
    no_band,    ///< none holds that frequency
    several,    ///< the clock is not known well enough to choose
    off_raster, ///< none agrees with the clock
    not_stated  ///< the channels lie so close that only the cell can name its own
};

/// Fills in `frequency_hz`, `band` and `channel` of a cell seen at `seen_hz`, where they
/// can be told, and then refines `clock_ppm` from the carrier. A band or a frequency that
/// the record has is kept. `country` is an MCC, for a cell that has not named its own.
///
/// A cheap crystal moves a carrier by more than the raster's step, so rounding may name
/// the wrong channel. The drift is independent evidence: the channel is the one whose
/// distance from `seen_hz` means the same error as the drift does.
channel_doubt settle_channel(const standard& kind,
                             double seen_hz,
                             const std::optional<clock_estimate>& clock,
                             cell& record,
                             const std::string& country = "");

/// The frequency nearest to `hz` at which such a cell is expected; empty when `hz` lies
/// in none of its bands.
std::optional<double>
nearest_carrier_hz(const standard& kind, const cell& record, double hz);

} // namespace gr::cellsync
