// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/receiver/track_refiner.h"

#include "dsp/line_fit.h"
#include "phy/utra/tilt_meter.h"

namespace gr::cellsync::tdscdma {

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

    buffer<float> powers;
    for (int subframe = 0; subframe < window.subframes(); ++subframe)
        for (int lag = -retiming_reach; lag <= retiming_reach; ++lag)
            powers.push_back(dsp::power(window.gain(subframe, lag, code.data())));
    const ridge_part part = unbroken_part(powers, 2 * retiming_reach + 1);

    dsp::line_fit delay;
    utra::tilt_meter tilt;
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
        const double late = ((after - before) / peak).real() / discriminator_slope;
        delay.add(track.position(subframe, midamble_field.middle()),
                  std::clamp(late, -1.0, 1.0),
                  dsp::power(peak));
    }

    track.start += delay.at(track.start);
    track.stretch *= 1 + delay.slope();
    const double error_ppm = widened(delay.slope_error(), part.freedom()) * 1e6;
    // A cell that drifts through the window shows in a few subframes, as if it stood
    // still.
    const bool is_measured = error_ppm < default_max_clock_ppm / 4 &&
                             (part.breaks || 2 * part.clear_rows >= window.subframes());
    return { is_measured ? std::optional(error_ppm) : std::nullopt,
             delay.slope() * 1e6,
             part,
             tilt.tilt_db() };
}

} // namespace gr::cellsync::tdscdma
