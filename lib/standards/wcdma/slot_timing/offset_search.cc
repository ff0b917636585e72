// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/slot_timing/offset_search.h"

#include "core/shared_work.h"
#include "dsp/thresholds.h"

#include <utility>

namespace gr::cellsync::wcdma {

namespace {

// Half-way between two frequencies, and at the edge of a band, 0.9 dB is lost.
constexpr double widest_spacing_hz = symbol_rate_hz / 2;
constexpr double widest_band_hz = 16 * widest_spacing_hz;

constexpr int most_bands_in_full = 4;
constexpr int deep_bands = 3; // of more than those

constexpr int survey_slots = 2 * frame_slots;

// It shows a P-SCH at an Ec/Io of -19 dB, which is a cell somewhat under the noise.
constexpr int brief_slots = frame_slots;

constexpr double expected_clock_doubt_ppm = 3; // as a dwell promises

int bands_for(double max_offset_hz)
{
    const int bands =
        std::max(1, static_cast<int>(std::ceil(2 * max_offset_hz / widest_band_hz)));
    return bands > most_bands_in_full ? bands | 1 : bands; // so that one is the middle
}

int pairs_for(double max_offset_hz)
{
    if (2 * max_offset_hz <= widest_spacing_hz)
        return 0;
    return static_cast<int>(
        std::ceil(max_offset_hz / bands_for(max_offset_hz) / widest_spacing_hz));
}

} // namespace

offset_search::offset_search(const config& settings)
    : d_config(settings),
      d_bands(bands_for(settings.max_offset_hz)),
      d_spacing_hz(settings.max_offset_hz / d_bands /
                   std::max(1, pairs_for(settings.max_offset_hz))),
      d_bank(pairs_for(settings.max_offset_hz), d_spacing_hz),
      d_deep_band(d_bands / 2)
{
}

double offset_search::offset_hz(double index) const
{
    return (index - (length(d_frequencies) - 1) / 2.0) * d_spacing_hz;
}

void offset_search::search(span<const sample> in, const dwell& input)
{
    d_held_hz.reset();
    spread_evenly();
    const int slots = length(in) / slot_samples;
    if (d_bank.pairs() == 0)
        return search_one(in, slots, 0, std::nullopt, input.memory);
    if (input.expected_offsets_hz.empty() ||
        (!input.only_expected && d_bands <= most_bands_in_full))
        return search_evenly(in, input.memory);
    if (!input.only_expected) {
        search_bands(in, std::min(slots, brief_slots), 0, d_bands, input.memory);
        if (has_firm_peak())
            return;
    }
    search_expected(in, input);
}

void offset_search::search_evenly(span<const sample> in, scratch& memory)
{
    const int slots = length(in) / slot_samples;
    if (d_bands <= most_bands_in_full || slots <= survey_slots) {
        search_bands(in, slots, 0, d_bands, memory);
        return;
    }
    search_bands(in, survey_slots, 0, d_bands, memory);
    if (has_firm_peak())
        return;
    search_bands(in, slots, d_deep_band - deep_bands / 2, deep_bands, memory);
    if (has_firm_peak())
        d_deep_band = static_cast<int>(
            best({})->offset_hz / (2 * d_bank.pairs() * d_spacing_hz) + d_bands / 2.0);
    else
        d_deep_band = (d_deep_band + deep_bands) % d_bands;
}

void offset_search::search_expected(span<const sample> in, const dwell& input)
{
    const int slots = length(in) / slot_samples;
    const int count = length(input.expected_offsets_hz);
    const auto clock_ppm = input.only_expected ? input.expected_clock_ppm : std::nullopt;
    d_is_even = false;
    d_frequencies.resize(count);
    for (int index = 0; index < count; ++index) {
        d_frequencies[index].offset_hz = input.expected_offsets_hz[index];
        search_one(in, std::min(slots, survey_slots), index, clock_ppm, input.memory);
    }
    const auto found = best({});
    if (slots <= survey_slots || !found || found->firm)
        return;

    d_next_in_turn = (d_next_in_turn + 1) % count;
    for (int index = 0; index < count; ++index)
        if (index == d_next_in_turn || d_frequencies[index].offset_hz == found->offset_hz)
            search_one(in, slots, index, clock_ppm, input.memory);
        else
            d_frequencies[index].peaks = {};
}

const slot_powers&
offset_search::powers_at(span<const sample> in, double offset_hz, scratch& memory)
{
    auto& powers = memory.get<slot_powers>();
    if (std::exchange(d_held_hz, offset_hz) != offset_hz)
        powers.correlate(in, offset_hz, memory);
    return powers;
}

void offset_search::spread_evenly()
{
    d_is_even = true;
    d_frequencies.resize(std::max(1, 2 * d_bank.pairs() * d_bands));
    for (int index = 0; index < length(d_frequencies); ++index)
        d_frequencies[index].offset_hz = offset_hz(index);
}

/// The middle `slots` of the input, at one frequency, and near `clock_ppm` if that is
/// known.
void offset_search::search_one(span<const sample> in,
                               int slots,
                               int index,
                               std::optional<double> clock_ppm,
                               scratch& memory)
{
    const std::size_t spare = length(in) / slot_samples - slots;
    const double offset_hz = d_frequencies[index].offset_hz;
    auto& powers = memory.get<slot_powers>();
    powers.correlate(in.part(spare / 2 * slot_samples, in.size() - spare * slot_samples),
                     offset_hz,
                     memory);
    d_held_hz = spare == 0 ? std::optional(offset_hz) : std::nullopt;
    const drift_search drifts(
        slots, clock_ppm ? expected_clock_doubt_ppm : d_config.max_clock_ppm);
    float* const rows =
        memory.room<float, offset_search>(drifts.rows() * drifts.row_size()).data();
    for (int row = 0; row < drifts.rows(); ++row)
        powers.sum(row * drift_search::row_slots,
                   drift_search::row_slots,
                   clock_ppm.value_or(0),
                   rows + row * drifts.row_size() + drifts.margin());
    store(drifts, rows, index, 1, memory);
}

bool offset_search::has_firm_peak() const
{
    const auto found = best({});
    return found && found->firm;
}

void offset_search::search_bands(
    span<const sample> in, int slots, int first_band, int bands, scratch& memory)
{
    const drift_search drifts(slots, d_config.max_clock_ppm);
    const int per_band = 2 * d_bank.pairs();
    const std::ptrdiff_t stride = drifts.rows() * drifts.row_size();
    float* const rows = memory.room<float, offset_search>(per_band * stride).data();
    const int first_slot = (length(in) / slot_samples - slots) / 2;

    for (int band = first_band; band < first_band + bands; ++band) {
        const int lowest = dsp::wrap(band, d_bands) * per_band;
        const double middle_hz = offset_hz(lowest + (per_band - 1) / 2.0);
        share_out(drifts.rows(), memory, [&](int row, scratch& own) {
            auto& correlator = own.get<slot_correlator>();
            for (int slot = 0; slot < drift_search::row_slots; ++slot) {
                correlator.start(
                    in, first_slot + row * drift_search::row_slots + slot, middle_hz);
                correlator.filter.add_powers(d_bank,
                                             rows + row * drifts.row_size() +
                                                 drifts.margin(),
                                             stride,
                                             slot == 0);
            }
        });
        store(drifts, rows, lowest, per_band, memory);
    }
}

void offset_search::store(
    const drift_search& drifts, float* rows, int first, int count, scratch& memory)
{
    d_hypotheses = static_cast<double>(drifts.hypotheses()) * length(d_frequencies);
    const int terms = drifts.rows() * drift_search::row_slots;
    const auto threshold = static_cast<float>(
        dsp::power_sum_threshold(
            terms, d_config.false_alarm_probability / (d_hypotheses * slot_samples)) /
        terms);
    share_out(count, memory, [&](int index, scratch&) {
        frequency& searched = d_frequencies[first + index];
        searched.peaks = drifts.peaks(rows + drifts.row_size() * drifts.rows() * index);
        searched.threshold = threshold;
    });
}

std::optional<offset_search::peak> offset_search::best(const zone_set& taken) const
{
    // Firm peaks rank by height, so that none yields to its own sidelobe in a band that
    // was searched for longer. The rest rank by how near they come.
    std::pair<bool, float> best_rank{ false, 0 };
    int index = -1;
    int zone = 0;
    for (int each = 0; each < length(d_frequencies); ++each)
        for (int each_zone = 0; each_zone < zones; ++each_zone) {
            const float excess = d_frequencies[each].peaks[each_zone] - 1;
            const float score = excess / (d_frequencies[each].threshold - 1);
            const std::pair rank{ score >= 1, score >= 1 ? excess : score };
            if (!taken[each_zone] && rank > best_rank) {
                best_rank = rank;
                index = each;
                zone = each_zone;
            }
        }
    if (index < 0)
        return std::nullopt;

    double between = 0;
    const auto height = [&](int step) {
        return std::sqrt(d_frequencies[index + step].peaks[zone]);
    };
    if (d_is_even && index > 0 && index + 1 < length(d_frequencies))
        between =
            std::clamp(dsp::parabola_peak(height(-1), height(0), height(1)), -0.5, 0.5);
    return peak{ d_frequencies[index].offset_hz + between * d_spacing_hz,
                 zone,
                 best_rank.first };
}

} // namespace gr::cellsync::wcdma
