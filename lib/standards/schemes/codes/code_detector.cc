// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/codes/code_detector.h"

#include "dsp/ridge.h"
#include "dsp/thresholds.h"
#include "standards/schemes/timing_correlator.h"
#include "support/errors.h"
#include "support/text.h"

namespace gr::cellsync::schemes {

namespace {

constexpr int most_hypotheses = 6;
// A chirp at the wrong offset looks much like a late one.
constexpr int most_per_timing = 2;
constexpr int most_cells_per_hypothesis = 4;
constexpr int most_cells = 8;

bool better(const finding& a, const finding& b) { return a.score > b.score; }

const scheme& require_own(const scheme& design)
{
    if (design.uses_pair_detector())
        throw std::invalid_argument("the scheme " + in_quotes(design.name) +
                                    " is read by ssch_pair_detector");
    return design;
}

} // namespace

code_detector::code_detector(const scheme& design,
                             const stage_options& options,
                             const config& settings)
    : d_design(require_own(design)),
      d_grid(design.grid()),
      d_expected(expectation_of(design, options)),
      d_max_offset_hz(d_grid.in_reach(options.max_offset_hz)),
      d_false_alarm_probability(require_probability("false_alarm_probability",
                                                    settings.false_alarm_probability)),
      d_codec(d_grid.fft_size(), design.sync_subcarriers()),
      d_matcher(design, d_expected),
      d_metric(static_cast<std::size_t>(design.rows()) * design.blocks)
{
}

void code_detector::process(const dwell& input,
                            span<const ofdm::symbol_timing> in,
                            std::vector<ofdm::frame_timing>& out)
{
    d_hypotheses.clear();
    for (const ofdm::symbol_timing& timing : in)
        if (timing.primary >= 0 && timing.primary < d_design.primary_count() &&
            timing.prefix_index >= 0 && timing.prefix_index < length(d_design.prefixes))
            propose(timing);
    const int count = length(d_hypotheses);
    shortlist(input);

    d_found.clear();
    for (const hypothesis& tried : d_hypotheses)
        detect(input, tried, count);
    std::sort(d_found.begin(), d_found.end(), better);
    for (const ofdm::frame_timing& found : d_found) {
        const auto explains = [&](const ofdm::frame_timing& earlier) {
            const bool same_offset =
                std::abs(earlier.offset_hz - found.offset_hz) < 0.9 * d_grid.spacing_hz;
            const bool same_cell =
                earlier.cell_number == found.cell_number &&
                std::abs(dsp::wrap_centred(earlier.position - found.position,
                                           d_grid.frame_samples())) < d_matcher.delays();
            return earlier.layout_index == found.layout_index &&
                   same_timing(earlier, found) && (same_cell || !same_offset);
        };
        if (length(out) < most_cells && d_expected.wants(found.cell_number) &&
            std::none_of(out.begin(), out.end(), explains))
            out.push_back(found);
    }
}

void code_detector::propose(const ofdm::symbol_timing& timing)
{
    const auto uses_primary = [&](int code) {
        return d_design.identity_of_code(code).primary == timing.primary;
    };
    if (!d_expected.codes.empty() &&
        std::none_of(d_expected.codes.begin(), d_expected.codes.end(), uses_primary))
        return;
    hypothesis tried = timing;
    const auto add = [&] {
        if (d_expected.fits(frame_start(tried, 0), d_design.block_samples()))
            d_hypotheses.push_back(tried);
    };
    if (d_design.has_primary()) {
        for (tried.prefix_index = 0; tried.prefix_index < length(d_design.prefixes);
             ++tried.prefix_index) {
            tried.position = timing.position - d_grid.fft_size() -
                             d_design.slot(tried.prefix_index).prefix();
            add();
        }
        return;
    }

    const slot_format slot = d_design.slot(timing.prefix_index);
    const int symbols = d_design.timing == timing_kind::prefix
                            ? d_design.sync_slot(1) * slot.symbols()
                            : 1;
    const double step_hz = d_grid.rate_hz() / timing_correlator::lag_of(d_design);
    const double reach_hz =
        std::max(d_max_offset_hz + step_hz / 8, step_hz / 2); // with the error
    const auto last =
        static_cast<int>(std::floor((reach_hz - timing.offset_hz) / step_hz));
    for (auto step =
             static_cast<int>(std::ceil((-reach_hz - timing.offset_hz) / step_hz));
         step <= last;
         ++step)
        for (int symbol = 0; symbol < symbols; ++symbol) {
            tried.offset_hz = timing.offset_hz + step * step_hz;
            tried.position = timing.position + symbol * slot.symbol_samples();
            add();
        }
}

void code_detector::shortlist(const dwell& input)
{
    if (length(d_hypotheses) <= most_per_timing)
        return;
    for (hypothesis& tried : d_hypotheses) {
        read(input, tried);
        tried.score = d_matcher.glance();
    }
    std::sort(d_hypotheses.begin(), d_hypotheses.end(), better);
    // The best two are always tried; the others must beat what noise gives half the time.
    const double plausible = dsp::power_sum_threshold(
        1, 0.5 / (length(d_hypotheses) * d_matcher.rows() * d_design.blocks));
    int kept = 0;
    for (int index = 0; index < length(d_hypotheses) && kept < most_hypotheses; ++index) {
        const hypothesis tried = d_hypotheses[index];
        if (kept >= most_per_timing && tried.score < plausible)
            break;
        const auto alike = [&](const hypothesis& other) {
            return other.primary == tried.primary &&
                   other.prefix_index == tried.prefix_index && same_timing(other, tried);
        };
        const auto is_copy_of = [&](const hypothesis& other) {
            if (alike(other))
                return std::abs(other.offset_hz - tried.offset_hz) <
                       d_grid.spacing_hz / 8;
            // A symbol that is read partly still matches some code.
            return !same_timing(other, tried) &&
                   samples_apart(other, tried) < d_grid.fft_size() &&
                   tried.score < other.score / 2;
        };
        const auto end = d_hypotheses.begin() + kept;
        if (std::count_if(d_hypotheses.begin(), end, alike) < most_per_timing &&
            std::none_of(d_hypotheses.begin(), end, is_copy_of))
            d_hypotheses[kept++] = tried;
    }
    d_hypotheses.resize(kept);
}

void code_detector::read(const dwell& input, const hypothesis& tried)
{
    d_first_blocks.clear();
    for (int block = 0; block < d_design.blocks; ++block)
        if (d_expected.fits(frame_start(tried, block), d_grid.frame_samples()))
            d_first_blocks.push_back(block);
    d_matcher.start(tried.primary, d_first_blocks);
    if (tried.offset_hz != d_tuned_hz)
        d_codec.tune(tried.offset_hz / d_grid.rate_hz());
    d_tuned_hz = tried.offset_hz;

    d_positions.clear();
    const double period = d_design.block_samples() * tried.stretch();
    const double origin = input.local(tried.position);
    for (auto block = static_cast<int>(-origin / period);
         origin + block * period < length(input.samples);
         ++block)
        if (const double position = origin + block * period;
            d_codec.fits(position, input.samples.size())) {
            d_positions.push_back(position);
            d_matcher.add(block, d_codec.read(input.samples, position));
        }
}

/// Appends to d_found the cells at one of `count` hypotheses.
void code_detector::detect(const dwell& input, const hypothesis& tried, double count)
{
    read(input, tried);
    if (d_positions.empty() || d_first_blocks.empty())
        return;
    const double tries =
        count * d_matcher.rows() * length(d_first_blocks) * d_matcher.delays() / 2;
    const auto threshold_of = [&](int symbols) {
        return dsp::power_sum_threshold(2 * symbols, d_false_alarm_probability / tries) *
               length(d_positions) / symbols;
    };
    const double threshold = threshold_of(length(d_positions));
    // Beside a cell the interference repeats in every frame, and does not average out.
    const double beside_cell =
        threshold_of(std::min(length(d_positions), d_design.blocks));
    const double most_drift =
        (d_positions.back() - d_positions.front()) * d_expected.max_clock_ppm * 1e-6;

    for (int cells = 0; cells < most_cells_per_hypothesis; ++cells) {
        d_matcher.transform();
        const auto best = d_matcher.best();
        ofdm::frame_timing found{ tried, 0, tried.prefix_index };
        found.score = best.power / threshold;
        if (!(best.power >= (d_found.empty() ? threshold : beside_cell)))
            return;
        if (std::all_of(d_found.begin(), d_found.end(), [&](const finding& other) {
                return better(found, other);
            }))
            d_matcher.draw(static_cast<float>(1 / threshold), d_metric);

        const dsp::line_fit path = dsp::follow_ridge(
            d_matcher.profiles_of(best), d_positions, dsp::round_to_int(most_drift));
        const bool drifts = std::abs(path.slope()) > 2 * path.slope_error();
        const auto delay_at = [&](double position) {
            return (drifts ? path.at(position) : path.mean_y()) - d_matcher.delay_reach();
        };
        const double start = frame_start(tried, best.first_block);
        found.cell_number = best.row * d_design.primary_count() + tried.primary;
        found.position = start + delay_at(input.local(start));
        found.clock_ppm += drifts ? path.slope() * 1e6 : 0;
        d_found.push_back(found);

        d_delays.resize(d_positions.size());
        std::transform(
            d_positions.begin(), d_positions.end(), d_delays.begin(), delay_at);
        d_matcher.subtract(best, d_delays);
    }
}

/// If the S-SCH is that of `block`.
double code_detector::frame_start(const hypothesis& tried, int block) const
{
    const slot_format slot = d_design.slot(tried.prefix_index);
    return tried.position -
           slot.position(d_design.sync_slot(block), d_design.secondary_symbol(slot)) *
               tried.stretch();
}

double code_detector::samples_apart(const finding& a, const finding& b) const
{
    return std::abs(dsp::wrap_centred(a.position - b.position, d_design.block_samples()));
}

bool code_detector::same_timing(const finding& a, const finding& b) const
{
    return samples_apart(a, b) < d_matcher.delays();
}

} // namespace gr::cellsync::schemes
