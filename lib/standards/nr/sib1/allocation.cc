// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/sib1/allocation.h"

#include "dsp/gold.h"
#include "dsp/kernels.h"

namespace gr::cellsync::nr {

namespace {

constexpr int smoothing_reach = 16; // subcarriers either side, within a bundle
constexpr int slope_lag = 4;        // a distance between pilots of both channels

/// Calls visit(symbol, subcarrier, place) in the order of the data, where `place` counts
/// the subcarriers of the allocation's blocks.
template <class Visitor>
void for_each_data_element(const allocation& area, const Visitor& visit)
{
    for (const int symbol : area.data_symbols) {
        const bool has_pilots =
            std::any_of(area.pilot_symbols.begin(),
                        area.pilot_symbols.end(),
                        [&](const auto& each) { return each.symbol == symbol; });
        int place = 0;
        for (const int rb : area.blocks)
            for (int k = 0; k < subcarriers_per_rb; ++k, ++place)
                if (!has_pilots || k % area.pilot_step != area.first_pilot)
                    visit(symbol, subcarriers_per_rb * rb + k, place);
    }
}

/// Calls visit(subcarrier, place, pilot) for one symbol.
template <class Visitor>
void for_each_pilot(const allocation& area,
                    const allocation::pilot_symbol& own,
                    const Visitor& visit)
{
    for (int n = 0; n < length(area.blocks); ++n)
        for (int k = area.first_pilot; k < subcarriers_per_rb; k += area.pilot_step) {
            const int subcarrier = subcarriers_per_rb * area.blocks[n] + k;
            visit(subcarrier,
                  subcarriers_per_rb * n + k,
                  own.pilots[subcarrier / area.pilot_step]);
        }
}

/// From the channel as the pilots show it, with zeros between them, to that of each
/// place.
buffer<sample> smoothed(const allocation& area, const buffer<sample>& seen)
{
    std::vector<span<const sample>> bundles;
    for (std::size_t first = 0, end = 1; first < area.blocks.size(); ++end)
        if (end == area.blocks.size() ||
            area.blocks[end] / area.bundle_rb != area.blocks[first] / area.bundle_rb) {
            bundles.emplace_back(&seen[subcarriers_per_rb * first],
                                 subcarriers_per_rb * (end - first));
            first = end;
        }

    // An error of the timing turns the phase evenly across the subcarriers.
    sample turn = 0;
    for (const auto& bundle : bundles)
        turn += dsp::correlate(bundle.from(slope_lag), bundle.data());
    std::array<sample, 2 * smoothing_reach + 1> window;
    const double slope = dsp::turns_of(turn) / slope_lag;
    dsp::phase_ramp(slope * smoothing_reach, -slope, window);

    buffer<sample> gains;
    for (const auto& bundle : bundles)
        for (int k = 0; k < length(bundle); ++k) {
            sample sum = 0;
            float total = 0;
            for (int pilot = area.first_pilot; pilot < length(bundle);
                 pilot += area.pilot_step)
                if (const auto weight =
                        static_cast<float>(smoothing_reach - std::abs(pilot - k));
                    weight > 0) {
                    sum += bundle[pilot] * window[pilot - k + smoothing_reach] * weight;
                    total += weight;
                }
            gains.push_back(sum / total);
        }
    return gains;
}

} // namespace

int allocation::bit_count() const
{
    int count = 0;
    for_each_data_element(
        *this, [&](int /*symbol*/, int /*subcarrier*/, int /*place*/) { count += 2; });
    return count;
}

void allocation::send(span<const std::uint8_t> bits, slot_grid& grid) const
{
    for (const pilot_symbol& each : pilot_symbols)
        for_each_pilot(*this, each, [&](int subcarrier, int /*place*/, sample pilot) {
            grid.symbol(each.symbol)[subcarrier] = pilot_level * pilot;
        });
    dsp::gold_sequence sequence(scrambling);
    const std::uint8_t* next = bits.data();
    for_each_data_element(*this, [&](int symbol, int subcarrier, int /*place*/) {
        const unsigned first = *next++ ^ sequence.next_bit();
        grid.symbol(symbol)[subcarrier] =
            dsp::gold_sequence::qpsk(first, *next++ ^ sequence.next_bit());
    });
}

std::vector<float> allocation::receive(const slot_grid& grid, int doubtful_symbol) const
{
    // The symbols with pilots share one channel, each with a phase of its own.
    const std::size_t places = subcarriers_per_rb * blocks.size();
    std::vector<buffer<sample>> seen;
    std::vector<sample> phases;
    buffer<sample> sum(places);
    buffer<sample> gains;
    for (const pilot_symbol& each : pilot_symbols) {
        buffer<sample>& own = seen.emplace_back(places);
        for_each_pilot(*this, each, [&](int subcarrier, int place, sample pilot) {
            own[place] =
                grid.symbol(each.symbol)[subcarrier] * std::conj(pilot) / pilot_level;
        });
        phases.push_back(gains.empty() ? 1
                                       : dsp::phasor(dsp::turns_of(
                                             dsp::correlate(own, gains.data()))));
        dsp::add_scaled(
            own, std::conj(phases.back()) / float(pilot_symbols.size()), sum.data());
        gains = smoothed(*this, sum);
    }

    double misfit = 0;
    int pilot_count = 0;
    for (std::size_t n = 0; n < seen.size(); ++n)
        for_each_pilot(*this,
                       pilot_symbols[n],
                       [&](int /*subcarrier*/, int place, sample /*pilot*/) {
                           misfit +=
                               dsp::power(seen[n][place] - gains[place] * phases[n]);
                           ++pilot_count;
                       });
    const auto noise =
        static_cast<float>(misfit / pilot_count) * pilot_level * pilot_level;

    std::array<sample, symbols_per_slot> turns_back{};
    for (const int symbol : data_symbols) {
        const auto distance = [&](const pilot_symbol& each) {
            const bool is_across =
                (each.symbol < doubtful_symbol) != (symbol < doubtful_symbol);
            return std::abs(each.symbol - symbol) + (is_across ? symbols_per_slot : 0);
        };
        const auto nearest = std::min_element(
            pilot_symbols.begin(),
            pilot_symbols.end(),
            [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
        turns_back[symbol] =
            std::isnormal(noise)
                ? std::conj(phases[nearest - pilot_symbols.begin()]) / noise
                : 0;
    }

    std::vector<float> soft;
    dsp::gold_sequence sequence(scrambling);
    for_each_data_element(*this, [&](int symbol, int subcarrier, int place) {
        const sample value = grid.symbol(symbol)[subcarrier] * std::conj(gains[place]) *
                             turns_back[symbol];
        for (const float part : { value.real(), value.imag() })
            soft.push_back(sequence.next_bit() != 0 ? -part : part);
    });
    return soft;
}

} // namespace gr::cellsync::nr
