// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/ofdm/sync_format.h"

/// The frame that every scheme shares: 20 slots, each with two symbols of pilots.
namespace gr::cellsync::schemes {

constexpr int slots_per_frame = 20;
constexpr int slot_samples = ofdm::frame_samples / slots_per_frame; ///< unless stated
constexpr double usual_spacing_hz = ofdm::rate_hz / ofdm::fft_size;

/// Pilots lie on these, and they are all that a receiver needs.
constexpr int most_central_subcarriers = 72;
constexpr int most_primary_subcarriers = 64;

/// What the front end's filter leaves beside them, at 1.92 MS/s.
constexpr double widest_offset_hz = 250e3;

enum class prefix_kind { normal, extended };
inline constexpr std::array prefix_names{ "normal", "extended" };

constexpr int symbols_in_slot(prefix_kind kind)
{
    return kind == prefix_kind::normal ? 7 : 6;
}

/// How a signal is sampled. Whatever its own FFT, its middle is read with one of 128
/// points, and more of it with a multiple of that.
struct sampling {
    double spacing_hz;
    int narrow_slot_samples; ///< with 128 points
    int oversampling;

    int fft_size() const { return ofdm::fft_size * oversampling; }
    double rate_hz() const { return spacing_hz * fft_size(); }
    int slot_samples() const { return narrow_slot_samples * oversampling; }
    int frame_samples() const { return slots_per_frame * slot_samples(); }
    double frame_s() const { return frame_samples() / rate_hz(); }

    /// As far as a search reaches. Throws std::invalid_argument far beyond that.
    double in_reach(double max_offset_hz) const
    {
        return ofdm::offset_in_reach(max_offset_hz, widest_offset_hz, rate_hz());
    }
};

/// The least that leaves a filter room beside so many subcarriers.
constexpr int oversampling_for(int subcarriers)
{
    int factor = 1;
    while (subcarriers > 0.6 * ofdm::fft_size * factor)
        factor *= 2;
    return factor;
}

/// The symbols of a slot, in samples.
class slot_format
{
public:
    slot_format(prefix_kind kind, const sampling& grid)
        : d_symbols(symbols_in_slot(kind)),
          d_samples(grid.slot_samples()),
          d_fft_size(grid.fft_size()),
          d_step(grid.narrow_slot_samples / d_symbols * grid.oversampling)
    {
    }

    int symbols() const { return d_symbols; }
    int samples() const { return d_samples; }
    double symbol_samples() const { return static_cast<double>(d_samples) / d_symbols; }

    /// The first symbol's prefix takes the samples that are left over.
    int prefix(int symbol = 1) const
    {
        return d_step - d_fft_size + (symbol == 0 ? d_samples - d_symbols * d_step : 0);
    }

    /// Of the first sample after the prefix, from the start of slot 0.
    int position(int slot, int symbol) const
    {
        return slot * d_samples + prefix(0) + symbol * d_step;
    }

private:
    int d_symbols;
    int d_samples;
    int d_fft_size;
    int d_step;
};

/// Where one cell's frames lie in a dwell.
struct cell_track {
    slot_format slot;
    double frame_start; ///< in the dwell's samples
    double stretch;     ///< received samples per transmitted sample
    double offset_hz;

    double frame_length() const { return slots_per_frame * slot.samples() * stretch; }
    double at(int slot_number, int symbol) const
    {
        return frame_start + slot.position(slot_number, symbol) * stretch;
    }
};

} // namespace gr::cellsync::schemes
