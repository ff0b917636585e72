// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/tdscdma/receiver/chip_window.h"

namespace gr::cellsync::tdscdma {

/// Explains a window as a few delayed copies of known codes, each with a gain per
/// subframe, by matching pursuit. The copies are chosen over all the subframes.
class path_fit
{
public:
    path_fit(field chips, int reach) : d_rest(chips, reach) {}

    /// Any of `codes` may come at any of `lags`. The first code at lag 0 is always used.
    void fit(span<const sample> samples,
             const cell_track& track,
             span<const sample* const> codes,
             span<const int> lags);

    /// The lags in use, each once.
    std::vector<int> lags() const;

    /// The first code's power over all its paths, and the power left unexplained.
    double signal_power() const;
    double noise_power() const { return d_rest.power(); }

    /// By how much the cell, once any swap of I and Q is undone, is above the track.
    double frequency_error_hz() const;

    void subtract(span<sample> samples);

private:
    struct copy {
        const sample* code;
        int lag;
        buffer<sample> gains; ///< empty while it is not in use
    };

    void take(int index);

    chip_window d_rest; ///< what is not explained
    std::vector<copy> d_copies;
    buffer<sample> d_matches; ///< by subframe and copy: its gain in what is not explained
    buffer<sample> d_overlaps; ///< of one copy with each
    buffer<sample> d_shape;    ///< that copy's row
    buffer<sample> d_model;    ///< by subframe, the chips explained at lag 0
    buffer<float> d_powers;
};

/// The pilots of one cell, fitted so that they can be measured and taken out.
class pilot_fit
{
public:
    void
    fit(span<const sample> samples, const cell_track& track, int id, rotation sync_sense);

    path_fit& sync() { return d_sync; }
    path_fit& midambles() { return d_midambles; }

    /// Takes the pilots of found[index] out of `rest`, for the sake of those after it.
    template <class Cell>
    void clear_away(const dwell& input, span<const Cell> found, int index, residual& rest)
    {
        const auto later = found.from(index + 1);
        const auto shares_sync = [&](const Cell& other) {
            return other.id / cells_per_group == found[index].id / cells_per_group;
        };
        if (!later.empty())
            subtract(input,
                     found[index],
                     std::none_of(later.begin(), later.end(), shares_sync),
                     rest);
    }

private:
    void
    subtract(const dwell& input, const found_cell& known, bool with_sync, residual& rest);

    sync_chips d_sync_code;
    std::array<midamble_chips, midamble_shifts> d_midamble_codes;
    path_fit d_sync{ sync_field, echo_reach };
    path_fit d_midambles{ midamble_field, echo_reach };
};

} // namespace gr::cellsync::tdscdma
