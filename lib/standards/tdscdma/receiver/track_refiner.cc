// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/receiver/track_refiner.h"

#include "core/missed_drift.h"
#include "core/spread_paths.h"
#include "core/timing_line.h"
#include "dsp/line_fit.h"
#include "phy/utra/tilt_meter.h"

namespace gr::cellsync::tdscdma {

namespace {

/// A row for each subframe.
buffer<float>
powers_by_lag(const chip_window& window, const midamble_chips& code, int reach)
{
    buffer<float> powers;
    for (int subframe = 0; subframe < window.subframes(); ++subframe)
        for (int lag = -reach; lag <= reach; ++lag)
            powers.push_back(dsp::power(window.gain(subframe, lag, code.data())));
    return powers;
}

} // namespace

double frequency_error_hz(const chip_window& window, const sample* code, double range_hz)
{
    // The spectrum of the sums over short pieces, from their autocorrelation.
    constexpr int piece_chips = 8;
    const int count = length(window.chips(0)) / piece_chips;
    std::vector<sample> pieces;
    std::vector<sample> by_distance(count);
    for (int subframe = 0; subframe < window.subframes(); ++subframe) {
        const auto chips = window.chips(subframe);
        pieces.assign(count, 0);
        for (int n = 0; n < length(chips); ++n)
            pieces[n / piece_chips] += chips[n] * std::conj(code[n]);
        for (int late = 1; late < count; ++late)
            for (int early = 0; early < late; ++early)
                by_distance[late - early] += pieces[late] * std::conj(pieces[early]);
    }

    constexpr int steps = 10; // either side
    const double step_hz = range_hz / steps;
    std::array<float, 2 * steps + 3> spectrum{};
    for (int index = 0; index < length(spectrum); ++index) {
        const sample turn =
            dsp::phasor((steps + 1 - index) * step_hz * piece_chips / chip_rate_hz);
        sample total = 0;
        for (int distance = count - 1; distance > 0; --distance)
            total = (total + by_distance[distance]) * turn;
        spectrum[index] = total.real();
    }
    const int peak = 1 + dsp::index_of_max({ &spectrum[1], spectrum.size() - 2 });
    return step_hz *
           (peak - steps - 1 +
            dsp::parabola_peak(spectrum[peak - 1], spectrum[peak], spectrum[peak + 1]));
}

retiming retime(const chip_window& window, const midamble_chips& code, cell_track& track)
{
    // Of the raised cosine: late less early, over the peak, per sample of delay.
    constexpr double discriminator_slope = 1.3;

    const ridge_part part = unbroken_part(powers_by_lag(window, code, retiming_reach),
                                          2 * retiming_reach + 1);

    dsp::line_fit delay;
    utra::tilt_meter tilt;
    std::vector<double> powers;
    for (int subframe = part.first; subframe < part.end; ++subframe) {
        const auto gain = [&](int lag) {
            return window.gain(subframe, lag, code.data());
        };
        const sample peak = gain(0);
        if (!(dsp::power(peak) > 0))
            continue;
        const sample before = gain(-1);
        const sample after = gain(1);
        tilt.add(before, peak, after);
        powers.push_back(dsp::power(peak));
        const double late = ((after - before) / peak).real() / discriminator_slope;
        delay.add(track.position(subframe, midamble_field.middle()),
                  std::clamp(late, -1.0, 1.0),
                  dsp::power(peak));
    }

    track.start += delay.at(track.start);
    track.stretch *= 1 + delay.slope();
    // The discriminator sees too little of a drift across paths that lie side by side.
    // Such paths scatter the timing, as a lone one that fades does not.
    const double scatter_error = widened(delay.slope_error(), part.freedom());
    const double length_s = (part.end - part.first) * subframe_samples / rate_hz;
    const double error_ppm =
        1e6 * std::hypot(scatter_error,
                         std::min(2 * scatter_error, fading_wander_s(powers) / length_s));
    // A cell that drifts through the window shows in a few subframes, as if it stood
    // still.
    const bool is_measured = error_ppm < default_max_clock_ppm / 4 &&
                             (part.breaks || 2 * part.clear_rows >= window.subframes());
    return { is_measured ? std::optional(error_ppm) : std::nullopt,
             delay.slope() * 1e6,
             part,
             tilt.tilt_db() };
}

std::optional<double> retime_spread_paths(span<const sample> samples,
                                          const midamble_chips& code,
                                          const retiming& last,
                                          cell_track& track)
{
    if (last.error_ppm.value_or(0) < spread_error_ppm)
        return last.error_ppm;
    chip_window window(midamble_field, spread_reach);
    window.read(samples, track);
    const spread_drift drift =
        drift_of_spread_paths(powers_by_lag(window, code, spread_reach), last.part);
    const double error_ppm = 1e6 * drift.error / track.period();
    constexpr double tolerated_ratio = 1.5; // the last error leaves out its bias
    if (!(error_ppm / tolerated_ratio < last.error_ppm))
        return last.error_ppm;
    track.start -= drift.slope * (last.part.first + last.part.end - 1) / 2;
    track.stretch += drift.slope / subframe_samples;
    return error_ppm;
}

void catch_up(span<const sample> samples, const midamble_chips& code, cell_track& track)
{
    chip_window window(midamble_field, echo_reach);
    window.read(samples, track);
    const auto missed =
        find_missed_drift(powers_by_lag(window, code, echo_reach), 2 * echo_reach + 1);
    if (!missed)
        return;
    track.start += missed->column - missed->row * missed->columns_per_row;
    track.stretch += missed->columns_per_row / subframe_samples;
}

} // namespace gr::cellsync::tdscdma
