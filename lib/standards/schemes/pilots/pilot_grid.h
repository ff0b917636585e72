// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/line_fit.h"
#include "phy/ofdm/symbol_codec.h"
#include "standards/schemes/signals/pilots.h"

namespace gr::cellsync::schemes {

/// The symbols of a dwell that hold pilots, and what they say about one cell.
class pilot_grid
{
public:
    explicit pilot_grid(const scheme& design);

    /// Reads the symbols along the track; false when the dwell holds less than two.
    bool read(span<const sample> samples, const cell_track& track);

    /// Divides the last reading by a cell's pilots. The calls below use the result.
    void descramble(const cell_pilots& pilots);

    struct peak {
        double offset_error_hz;
        double delay;    ///< in samples
        double strength; ///< noise gives one power of mean 1
    };

    /// The strongest coherent sum, over half the symbol rate and `delay_reach` 128ths of
    /// a
    /// symbol either side.
    peak acquire(int delay_reach);

    double symbol_rate_hz() const { return d_symbol_rate_hz; }

    /// About how many independent points acquire() and follow() choose from.
    double search_points() const;

    /// The strongest path against the position in the dwell. The frequency must be right.
    dsp::line_fit follow();

    /// A column of that line as a delay in samples.
    double delay_of(double column) const
    {
        return (column - profile_reach) * samples_per_column();
    }
    double samples_per_column() const { return d_grid.oversampling / 2.0; }

    /// From follow(): power against delay, from -8 to 8 128ths of a symbol in halves.
    span<const float> delay_profile() const { return d_mean_profile; }

    /// Distributed as `strength` is. Frames are summed first, so another cell's pilots,
    /// which also repeat in every frame, score no more than noise does.
    double agreement();

    /// Of one subcarrier.
    struct levels {
        double signal;
        double noise;
    };
    levels measure() const;

private:
    static constexpr int profile_reach = 16; // half samples
    static constexpr int profile_size = 2 * profile_reach + 1;
    using row_values = std::array<sample, most_pilots_per_symbol>;

    struct row {
        int in_frame;
        int symbols_in; ///< since the track's frame start
        double position;
        std::array<sample, most_central_subcarriers> received;
        row_values channel;
    };

    /// What undoes a delay, given in half samples.
    const sample* steering(int delay) const
    {
        return d_steering[d_lowest_subcarrier][profile_reach + delay].data();
    }

    sampling d_grid;
    int d_pilots; ///< in a symbol; the rest of a row is 0
    ofdm::symbol_codec d_codec;
    dsp::fft d_to_doppler;
    std::array<std::array<row_values, profile_size>, pilot_spacing> d_steering{};
    std::vector<row> d_rows;
    double d_symbol_rate_hz = 0;
    int d_lowest_subcarrier = 0;
    buffer<float> d_powers;
    buffer<float> d_mean_profile;
    std::vector<double> d_positions;
    buffer<sample> d_sums;
};

} // namespace gr::cellsync::schemes
