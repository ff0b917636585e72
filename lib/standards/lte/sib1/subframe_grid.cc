// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/sib1/subframe_grid.h"

#include "dsp/kernels.h"

namespace gr::cellsync::lte {

namespace {

constexpr double spacing_hz = ofdm::rate_hz / ofdm::fft_size;

/// The subcarriers, from the first up to the second, that lie in the input's band.
std::pair<int, int> covered_subcarriers(const dwell& input, double offset_hz, int n_rb)
{
    const double count = n_rb * subcarriers_per_rb;
    const auto subcarrier_at = [&](double hz) {
        return static_cast<int>(
            std::clamp((hz - offset_hz) / spacing_hz + count / 2, 0.0, count));
    };
    if (input.wide == nullptr)
        return { subcarrier_at(-ofdm::rate_hz / 2), subcarrier_at(ofdm::rate_hz / 2) };
    return { subcarrier_at(input.wide->low_hz()), subcarrier_at(input.wide->high_hz()) };
}

/// A multiple of 1.92 MS/s that is quick to transform, and whose flat part holds the
/// cell.
int oversampling_for(int n_rb)
{
    return n_rb <= 15 ? (n_rb == 6 ? 1 : 2) : n_rb <= 50 ? 3 * n_rb / 25 : 12;
}

/// The samples of the dwell that a subframe's symbols are read from.
interval extent_of(const cell_track& track, int slot)
{
    constexpr int lead = 5; // symbols are read from a little before their positions
    const double last = track.position(slot + 1, track.layout.symbols_per_slot() - 1);
    return { dsp::round_to_int(track.position(slot, 0)) - lead,
             dsp::round_to_int(last) + ofdm::fft_size - 1 };
}

} // namespace

double covered_share(const dwell& input, double offset_hz, int n_rb)
{
    const auto [first, end] = covered_subcarriers(input, offset_hz, n_rb);
    return static_cast<double>(end - first) / (n_rb * subcarriers_per_rb);
}

bool subframe_grid::fits(const dwell& input, const cell_track& track, int slot)
{
    const interval extent = extent_of(track, slot);
    return extent.begin >= 0 && extent.end <= length(input.samples);
}

void subframe_grid::read(const dwell& input, const cell_track& track, int slot, int n_rb)
{
    d_subcarriers = n_rb * subcarriers_per_rb;
    const int oversampling = input.wide != nullptr ? oversampling_for(n_rb) : 1;
    const int fft_size = oversampling * ofdm::fft_size;
    const int width = std::min(d_subcarriers, fft_size - 2);
    ofdm::symbol_codec& codec =
        d_codecs.try_emplace({ fft_size, width }, fft_size, width).first->second;

    const interval extent = extent_of(track, slot);
    span<const sample> samples = input.samples.part(extent.begin, extent.size());
    if (oversampling == 1) {
        codec.tune(track.offset_hz / ofdm::rate_hz);
    } else {
        d_wide_samples.resize(oversampling * extent.size());
        input.wide->fetch(
            oversampling, track.offset_hz, input.begin + extent.begin, d_wide_samples);
        samples = d_wide_samples;
    }

    const int margin = (d_subcarriers - width) / 2;
    const auto covered = covered_subcarriers(input, track.offset_hz, n_rb);
    const int first = std::max(covered.first, margin);
    const int count = std::max(0, std::min(covered.second, margin + width) - first);
    const int per_slot = track.layout.symbols_per_slot();
    d_values.assign(std::size_t{ 2 } * per_slot * d_subcarriers, 0);
    for (int symbol = 0; symbol < 2 * per_slot; ++symbol) {
        const double position =
            track.position(slot + symbol / per_slot, symbol % per_slot) -
            static_cast<double>(extent.begin);
        std::copy_n(codec.read(samples, oversampling * position).begin() + first - margin,
                    count,
                    d_values.begin() + index_of({ symbol, first }));
    }

    // To a mean power of 1, so that level never matters.
    if (const float energy = dsp::energy(d_values); std::isnormal(energy))
        dsp::scale(d_values,
                   std::sqrt(static_cast<float>(d_values.size())) / std::sqrt(energy),
                   d_values.data());
}

} // namespace gr::cellsync::lte
