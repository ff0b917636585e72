// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/scratch.h"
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

    /// With a range that one frequency covers, it leaves that one's output in the
    /// slot_powers of `memory`.
    /// `in_a_hurry`, only one band gets the whole input.
    void search(span<const sample> in, bool in_a_hurry, scratch& memory);

    /// Only these offsets: each for two frames, and if those show nothing, the likeliest
    /// and one more in turn for the whole input. The range must need several frequencies.
    void
    search_only(span<const sample> in, span<const double> offsets_hz, scratch& memory);

    bool has_one_frequency() const { return d_bank.pairs() == 0; }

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
    void search_one(span<const sample> in, int slots, int index, scratch& memory);
    void spread_evenly();
    void store(drift_search& drifts, float* rows, int first, int count);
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
    chip_stream d_one_slot{ chip_stream::reach::short_pulse };
    psc_filter d_correlator;
};

} // namespace gr::cellsync::wcdma
