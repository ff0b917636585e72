// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/pilots/band_tilt.h"

#include "phy/eutra/crs.h"
#include "phy/ofdm/symbol_codec.h"

namespace gr::cellsync::lte {

namespace {

constexpr double spacing_hz = ofdm::rate_hz / ofdm::fft_size;

constexpr int slice_pairs = 4;
constexpr int fewest_pairs = 2;
constexpr int slice_subcarriers = 48;
constexpr int group_pilots = 4; // summed coherently
constexpr int slice_groups = slice_subcarriers / pilot_spacing / group_pilots;
constexpr int most_subframes = 16;
constexpr double farthest_share = 0.4; // of the input's rate
constexpr double clear_deviations = 3;

/// A slice's pilot power; when that does not stand out, the most that it can be.
struct slice_level {
    double power;
    bool is_clear;
};

class slice_meter
{
public:
    slice_meter(const dwell& input, const cell_track& track, int n_rb)
        : d_input(input), d_track(track), d_half(n_rb * subcarriers_per_rb / 2)
    {
        // Subframes 0 and 5 have all their pilots in every cell.
        for (int slot = track.first_slot();
             track.position(slot + 2, 0) < length(input.samples) &&
             length(d_slots) < most_subframes;
             ++slot)
            if (slot % (slots_per_frame / 2) == 0 && track.position(slot, 0) >= lead)
                d_slots.push_back(slot);
        for (std::size_t index = 0; index < d_sent.size(); ++index) {
            d_sent[index].resize(std::size_t{ 2 } * n_rb);
            const int slot =
                static_cast<int>(index / 4 * slots_per_frame / 2 + index / 2 % 2);
            crs_values(
                track.pci, track.layout, slot, symbol_of(index % 2), d_sent[index]);
        }
    }

    /// The slice that begins `inner` subcarriers from the centre, a multiple of six, on
    /// the side `sense`. Empty when the edge of the input runs through it.
    std::optional<slice_level> measure(int inner, int sense)
    {
        const wide_input& wide = *d_input.wide;
        const double rate_hz = wide.high_hz() - wide.low_hz();
        const double inner_hz =
            wide.low_hz() +
            dsp::wrap(d_track.offset_hz + sense * inner * spacing_hz / d_track.stretch -
                          wide.low_hz(),
                      rate_hz);
        const double outer_hz = inner_hz + sense * slice_subcarriers * spacing_hz;
        if (outer_hz < wide.low_hz() || outer_hz > wide.high_hz())
            return std::nullopt;

        // The product of a subframe's two slots keeps the pilots' power and no noise.
        double total = 0;
        double spread = 0;
        for (const int slot : d_slots) {
            const int first = dsp::round_to_int(d_track.position(slot, 0)) - lead;
            wide.fetch(1, inner_hz, d_input.begin + first, d_samples);
            for (int side = 0; side < 2; ++side) {
                const groups early = read(slot, side, first, inner, sense);
                const groups late = read(slot + 1, side, first, inner, sense);
                for (int group = 0; group < slice_groups; ++group) {
                    const sample product = late[group] * std::conj(early[group]);
                    total += product.real();
                    spread += std::pow(product.imag(), 2);
                }
            }
        }
        const double least = clear_deviations * std::sqrt(spread);
        return slice_level{ std::max(total, least), total > least };
    }

private:
    using groups = std::array<sample, slice_groups>;
    static constexpr int lead =
        8; // symbols are read from a little before their positions

    int symbol_of(std::size_t side) const
    {
        return side == 0 ? 0 : d_track.layout.symbols_per_slot() - 3;
    }

    /// The channel in one pilot symbol. The samples begin at `first`.
    groups read(int slot, int side, int first, int inner, int sense)
    {
        const int symbol = symbol_of(side);
        const auto values =
            d_codec.read(d_samples, d_track.position(slot, symbol) - first)
                .from(sense > 0 ? slice_subcarriers : 0);
        const int lowest =
            sense > 0 ? d_half + inner : d_half - inner - slice_subcarriers;
        const int in_frame = dsp::wrap(slot, slots_per_frame);
        const sample* const sent =
            &d_sent[in_frame / (slots_per_frame / 2) * 4 + in_frame % 2 * 2 + side]
                   [lowest / pilot_spacing];
        const int shift = crs_subcarrier(d_track.pci, d_track.layout, 0, slot, symbol);
        groups sums{};
        for (int pilot = 0; pilot < slice_groups * group_pilots; ++pilot)
            sums[pilot / group_pilots] +=
                values[shift + pilot * pilot_spacing] * std::conj(sent[pilot]);
        return sums;
    }

    const dwell& d_input;
    cell_track d_track;
    int d_half; ///< of the carrier's subcarriers
    std::vector<int> d_slots;
    std::array<buffer<sample>, 8> d_sent; ///< by half frame, slot and pilot symbol
    buffer<sample> d_samples = buffer<sample>(std::size_t{ 2 } * slot_samples);
    ofdm::symbol_codec d_codec{ ofdm::fft_size, 2 * slice_subcarriers };
};

} // namespace

std::optional<band_tilt>
measure_tilt(const dwell& input, const cell_track& track, int n_rb)
{
    if (input.wide == nullptr || n_rb == central_rbs)
        return std::nullopt;
    const double rate_hz = input.wide->high_hz() - input.wide->low_hz();
    const int farthest =
        std::min(n_rb * subcarriers_per_rb / 2,
                 static_cast<int>(farthest_share * rate_hz / spacing_hz)) -
        slice_subcarriers;

    slice_meter meter(input, track, n_rb);
    band_tilt sum{ 0, 0 };
    int pairs = 0;
    for (int pair = 1; pair <= slice_pairs; ++pair) {
        const int inner = farthest * pair / slice_pairs / pilot_spacing * pilot_spacing;
        const auto above = meter.measure(inner, 1);
        const auto below = meter.measure(inner, -1);
        // A bound says something only when it lies under the other side.
        if (!above || !below ||
            !(above->power > below->power ? above : below)->is_clear ||
            !(above->power > 0 && below->power > 0))
            continue;
        sum.db += dsp::to_db(above->power / below->power);
        sum.reach_hz += (inner + slice_subcarriers / 2.0) * spacing_hz;
        ++pairs;
    }
    if (pairs < fewest_pairs)
        return std::nullopt;
    return band_tilt{ sum.db / pairs, sum.reach_hz / pairs };
}

} // namespace gr::cellsync::lte
