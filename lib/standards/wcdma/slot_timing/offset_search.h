// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/dwell.h"
#include "standards/wcdma/slot_timing/drift_search.h"

#include <bitset>
#include <optional>

namespace gr::cellsync::wcdma {

using zone_set = std::bitset<zones>;

/// Finds the frequencies at which the primary synchronisation code repeats every slot.
///
/// The range is cut into bands of up to 16 frequencies, which share a filter and the
/// inner correlation. Up to 240 kHz either side, every slot is searched. In a wider
/// range, every band gets two frames; if those show nothing, three bands get the whole
/// input: the middle ones at first, and then the others in turn, until one shows a cell.
///
/// Where the dwell expects carriers, each of those offsets gets two frames; if they show
/// nothing, the likeliest and one more in turn get the whole input. Before that, a wide
/// range gets one frame at every frequency, unless it has had that lately.
class offset_search
{
public:
    struct config {
        double max_offset_hz;
        double max_clock_ppm;
        double false_alarm_probability; ///< of any peak being firm
    };

    struct peak {
        double offset_hz;
        int zone;
        bool firm;
    };

    explicit offset_search(const config& settings);

    /// `in` is all or part of the dwell.
    void search(span<const sample> in, const dwell& input);

    /// Of all that the last search was given, at one frequency. They lie in `memory`.
    const slot_powers&
    powers_at(span<const sample> in, double offset_hz, scratch& memory);

    /// The best peak of the last search, outside the zones in `taken`.
    std::optional<peak> best(const zone_set& taken) const;

    /// How many frequencies and drifts it was chosen from.
    double hypotheses() const { return d_hypotheses; }

private:
    struct frequency {
        zone_peaks peaks{};
        float threshold = 2;
        double offset_hz = 0;
    };

    void search_bands(
        span<const sample> in, int slots, int first_band, int bands, scratch& memory);
    void search_evenly(span<const sample> in, scratch& memory);
    void search_expected(span<const sample> in, const dwell& input);
    void search_one(span<const sample> in,
                    int slots,
                    int index,
                    std::optional<double> clock_ppm,
                    scratch& memory);
    void spread_evenly();
    void
    store(const drift_search& drifts, float* rows, int first, int count, scratch& memory);
    double offset_hz(double index) const;
    bool has_firm_peak() const;

    config d_config;
    int d_bands;
    double d_spacing_hz;
    offset_bank d_bank;
    std::vector<frequency> d_frequencies;
    bool d_is_even = false; ///< whether they are spread over the range
    int d_deep_band;
    int d_next_in_turn = 0;
    double d_hypotheses = 1;
    std::optional<double> d_held_hz; ///< at which the scratch memory has all the powers
};

} // namespace gr::cellsync::wcdma
