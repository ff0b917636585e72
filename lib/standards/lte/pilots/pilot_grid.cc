// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/pilots/pilot_grid.h"

#include "dsp/kernels.h"
#include "standards/lte/mbsfn.h"

namespace gr::cellsync::lte {

pilot_grid::pilot_grid(int first_port)
    : d_first_port(first_port),
      d_codec(ofdm::fft_size, central_subcarriers),
      d_sent(std::size_t{ slots_per_frame } * columns)
{
    d_track.pci = -1;
}

frame_layout::place pilot_grid::place(int slot, int side) const
{
    if (d_first_port == 0)
        return { slot, side * (d_track.layout.symbols_per_slot() - 3) };
    return { slot + side, 1 };
}

const sample* pilot_grid::sent(int slot, int side) const
{
    return &d_sent[dsp::wrap(slot, slots_per_frame) * columns + side * side_columns];
}

void pilot_grid::read(span<const sample> samples,
                      const cell_track& track,
                      subframes wanted)
{
    const bool same_pilots = track.pci == d_track.pci &&
                             track.layout.extended_cp == d_track.layout.extended_cp;
    d_track = track;
    const int slots_per_row = d_first_port == 0 ? 1 : 2;
    for (int slot = 0; !same_pilots && slot < slots_per_frame; slot += slots_per_row)
        for (int side = 0; side < 2; ++side) {
            const auto at = place(slot, side);
            const span<sample> pilots(&d_sent[slot * columns + side * side_columns],
                                      side_columns);
            crs_values(track.pci, track.layout, at.slot, at.symbol, pilots);
            for (int port = 0; port < 2; ++port)
                d_lowest[port][side] = crs_subcarrier(
                    track.pci, track.layout, d_first_port + port, at.slot, at.symbol);
        }

    d_slots.clear();
    const auto fits = [&](int slot, int side) {
        const auto at = place(slot, side);
        return d_codec.fits(track.position(at.slot, at.symbol), samples.size());
    };
    for (int slot = track.first_slot(); track.position(slot, 0) < length(samples); ++slot)
        if (slot % slots_per_row == 0 && track.layout.surely_downlink(slot) &&
            (wanted == subframes::downlink || mbsfn_bit(track.layout, slot) == 0) &&
            fits(slot, 0) && fits(slot, 1))
            d_slots.push_back(slot);

    d_codec.tune(track.offset_hz / ofdm::rate_hz);
    for (auto& values : d_values)
        values.resize(d_slots.size() * columns);
    double energy = 0;
    for (int row = 0; row < rows(); ++row)
        for (int side = 0; side < 2; ++side) {
            const auto received = d_codec.read(samples, position(row, side));
            const sample* const pilots = sent(d_slots[row], side);
            energy += dsp::energy(received);
            for (int port = 0; port < 2; ++port) {
                sample* const out = &d_values[port][row * columns + side * side_columns];
                for (int m = 0; m < side_columns; ++m)
                    out[m] = received[d_lowest[port][side] + m * pilot_spacing] *
                             std::conj(pilots[m]);
            }
        }
    d_band_power = energy / std::max(2 * rows(), 1);
}

span<const sample> pilot_grid::values(int port, int row) const
{
    return span<const sample>(d_values[port]).part(std::size_t{ columns } * row, columns);
}

int pilot_grid::row_near(int slot) const
{
    const auto after = std::upper_bound(d_slots.begin(), d_slots.end(), slot);
    const bool next_is_nearer =
        after == d_slots.begin() ||
        (after != d_slots.end() && *after - slot < slot - *(after - 1));
    return static_cast<int>(after - d_slots.begin()) - (next_is_nearer ? 0 : 1);
}

double pilot_grid::position(int row, int side) const
{
    const auto at = place(d_slots[row], side);
    return d_track.position(at.slot, at.symbol);
}

int pilot_grid::subcarrier(int port, int column) const
{
    return d_lowest[port][column / side_columns] + column % side_columns * pilot_spacing;
}

void pilot_grid::steering(int port, int half_samples, span<sample> out) const
{
    for (int column = 0; column < columns; ++column)
        out[column] = ofdm::half_sample_phase(
            half_samples *
            ofdm::symbol_codec::bin_of(subcarrier(port, column), central_subcarriers));
}

void pilot_grid::subtract(const std::array<span<const sample>, 2>& channels,
                          span<sample> samples)
{
    std::array<sample, central_subcarriers> symbol{};
    for (int row = 0; row < rows(); ++row)
        for (int side = 0; side < 2; ++side) {
            const sample* const pilots = sent(d_slots[row], side);
            for (int port = 0; port < 2; ++port) {
                const sample* const channel =
                    &channels[port][row * columns + side * side_columns];
                for (int m = 0; m < side_columns; ++m)
                    symbol[d_lowest[port][side] + m * pilot_spacing] =
                        channel[m] * pilots[m];
            }
            const int prefix = d_track.layout.prefix(place(d_slots[row], side).symbol);
            d_codec.add(symbol, -1, position(row, side), prefix, samples);
        }
}

} // namespace gr::cellsync::lte
