// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/npss/acquisition.h"

#include "dsp/kernels.h"
#include "dsp/thresholds.h"
#include "standards/nbiot/signals.h"
#include "standards/nbiot/waveform.h"

namespace gr::cellsync::nbiot {

namespace {

constexpr int prefix = 9;
constexpr int symbol_samples = prefix + fft_size;
constexpr int reach = 128; // samples, either side of the guess
constexpr int sum_length = symbol_samples + 2 * reach;

constexpr int forward_size = 512;
constexpr int inverse_size = 128;
constexpr int column_samples = forward_size / inverse_size;
constexpr int columns = 2 * reach / column_samples;
constexpr double lift_turns = 0.5 / column_samples; // to the middle of the bins taken

constexpr int aliases_each_side = 3;
constexpr int aliases = 2 * aliases_each_side + 1;
constexpr std::size_t frame_scores = std::size_t{ aliases } * columns;
constexpr std::array<double, 3> nudges_hz{ 0, -500, 500 };

/// Where a symbol of the NPSS begins, after its first.
int symbol_start(int index)
{
    return symbol_position(control_symbols + index) - symbol_position(control_symbols);
}

/// By alias, the filter's response in the bins that the inverse FFT takes.
const buffer<sample>& responses()
{
    static const auto all = [] {
        buffer<sample> made;
        dsp::fft forward(forward_size, dsp::fft::direction::forward);
        const auto symbol = forward.input().first(symbol_samples);
        for (int alias = -aliases_each_side; alias <= aliases_each_side; ++alias) {
            write_symbol(npss_symbol(), symbol);
            dsp::rotate(
                symbol, 0, alias * symbol_rate_hz / rate_hz + lift_turns, symbol.data());
            for (const sample bin : forward.run().first(inverse_size))
                made.push_back(std::conj(bin));
        }
        return made;
    }();
    return all;
}

} // namespace

acquisition::acquisition(double max_clock_ppm, double false_alarm_probability)
    : d_max_clock_ppm(max_clock_ppm),
      d_false_alarm_probability(false_alarm_probability),
      d_forward(forward_size, dsp::fft::direction::forward),
      d_inverse(inverse_size, dsp::fft::direction::inverse),
      d_downshift(sum_length)
{
}

double acquisition::threshold(int frames) const
{
    // Drifts make up for the columns that are not independent.
    return dsp::power_sum_threshold(
        frames, d_false_alarm_probability / (frame_scores * nudges_hz.size()));
}

std::optional<timeline> acquisition::test(const dwell& input, const npss_guess& guess)
{
    const int stretch_length = symbol_start(sync_symbols - 1) + sum_length;
    const int first = dsp::wrap(dsp::round_to_int(dsp::wrap<double>(
                                    input.local(guess.position) - reach, frame_samples)),
                                frame_samples);
    const int frames =
        (length(input.samples) - first - stretch_length + frame_samples) / frame_samples;
    if (frames < 1)
        return std::nullopt;

    dsp::phase_ramp(0, lift_turns - guess.offset_hz / rate_hz, d_downshift);
    d_scores.resize(frames * frame_scores);
    match best;
    double best_hz = 0;
    for (const double nudge_hz : nudges_hz) {
        for (std::size_t frame = 0; frame < d_scores.size() / frame_scores; ++frame)
            filter_frame(
                input.samples.part(first + frame * frame_samples, stretch_length),
                guess.offset_hz + nudge_hz,
                span<float>(d_scores).part(frame * frame_scores, frame_scores));
        if (const match found = best_match(d_scores, frames); found.score > best.score) {
            best = found;
            best_hz = guess.offset_hz + nudge_hz;
        }
    }
    if (best.score < threshold(frames))
        return std::nullopt;

    timeline found{ 0,
                    1 + 1e-6 * best.clock_ppm,
                    best_hz + (best.alias - aliases_each_side) * symbol_rate_hz };
    const double drift = (frames - 1) / 2.0 * frame_samples * (found.stretch - 1);
    found.frame_start = first + best.column * column_samples + prefix - drift -
                        found.position(npss_subframe, control_symbols);
    return found;
}

/// Noise scores 1 on average.
void acquisition::filter_frame(span<const sample> around,
                               double offset_hz,
                               span<float> scores)
{
    const auto sum = d_forward.input().first(sum_length);
    std::fill(sum.begin(), sum.end(), 0);
    for (int index = 0; index < sync_symbols; ++index)
        dsp::add_scaled(around.part(symbol_start(index), sum_length),
                        npss_cover[index] *
                            dsp::phasor(-offset_hz / rate_hz * symbol_start(index)),
                        sum.data());
    dsp::multiply(sum, d_downshift.data(), sum.data());
    const auto bins = d_forward.run().first(inverse_size);

    std::fill(scores.begin(), scores.end(), 0.0F);
    std::array<float, aliases> means;
    for (std::size_t alias = 0; alias < aliases; ++alias) {
        const auto row = scores.part(alias * columns, columns);
        dsp::multiply(bins, &responses()[alias * inverse_size], d_inverse.input().data());
        dsp::add_power(d_inverse.run().first(columns), row.data());
        means[alias] = dsp::sum(span<const float>(row)) / columns;
    }

    // The aliases keep their order, but for those that reach into a strong neighbour.
    auto sorted = means;
    const float usual = dsp::median_in_place(sorted) + 1e-12F;
    for (std::size_t alias = 0; alias < aliases; ++alias) {
        const float gain = 1 / std::max(usual, means[alias]);
        for (float& score : scores.part(alias * columns, columns))
            score *= gain;
    }
}

acquisition::match acquisition::best_match(span<const float> scores, int frames) const
{
    // One step of drift moves the outer frames by a column.
    const double middle = (frames - 1) / 2.0;
    const double step_ppm =
        1e6 * column_samples / (std::max(middle, 0.5) * frame_samples);
    const int steps = dsp::round_to_int(d_max_clock_ppm / step_ppm);
    match best;
    for (int step = -steps; step <= steps; ++step) {
        // Row ends run into the next row, and are passed over below.
        std::array<float, frame_scores> totals{};
        const int margin = std::abs(step);
        for (int frame = 0; frame < frames; ++frame) {
            const float* const moved = &scores[frame * frame_scores + margin +
                                               dsp::round_to_int(step * (frame - middle) /
                                                                 std::max(middle, 0.5))];
            for (int n = 0; n < int{ frame_scores } - 2 * margin; ++n)
                totals[margin + n] += moved[n];
        }
        for (int alias = 0; alias < aliases; ++alias)
            for (int column = margin; column < columns - margin; ++column)
                if (const float total = totals[alias * columns + column];
                    total > best.score)
                    best = { total, alias, column, step * step_ppm };
    }
    return best;
}

} // namespace gr::cellsync::nbiot
