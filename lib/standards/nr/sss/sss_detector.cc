// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/sss/sss_detector.h"

#include "dsp/kernels.h"
#include "dsp/thresholds.h"
#include "standards/nr/sync_signals.h"
#include "support/errors.h"

namespace gr::cellsync::nr {

namespace {

constexpr double independent_delays = 3; // among the matcher's eight
constexpr double delay_span = sss_matcher::delays * sss_matcher::delay_step;
constexpr int spans_each_side = 2; // weaker cells are looked for within a prefix

constexpr double least_repeated_share = 0.25; // a cell with as much passes in one block

constexpr double strong_score = 25; // a fifth of the symbol's energy
constexpr std::size_t most_strong_blocks = 12;
constexpr int most_weaker_cells = 4;

} // namespace

sss_detector::sss_detector(const config& settings)
    : d_spacing(settings.scs_khz),
      d_probability(require_probability("false_alarm_probability",
                                        settings.false_alarm_probability))
{
}

sss_detector::sss_values
sss_detector::read(const dwell& input, double block_position, double offset_hz)
{
    sss_values seen;
    d_reader.read(
        input.samples,
        { block_position + sss_symbol * symbol_samples, offset_hz / d_spacing.rate_hz() },
        sync_lowest_bin,
        seen);
    return seen;
}

double sss_detector::threshold(int blocks)
{
    while (length(d_thresholds) < blocks)
        d_thresholds.push_back(dsp::power_sum_threshold(
            length(d_thresholds) + 1, d_probability / (groups * independent_delays)));
    return d_thresholds[blocks - 1];
}

bool sss_detector::blocks_repeat() const
{
    double likeness = 0; // each pair of independent symbols adds 1 / sync_length
    for (std::size_t n = 1; n < d_blocks.size(); ++n)
        likeness += dsp::power(dsp::correlate(d_blocks[n], d_blocks[n - 1].data())) /
                    (dsp::energy(d_blocks[n]) * dsp::energy(d_blocks[n - 1]));
    return likeness >
           least_repeated_share * least_repeated_share * (length(d_blocks) - 1);
}

void sss_detector::process(const dwell& input,
                           span<const block_candidate> in,
                           std::vector<block_candidate>& out)
{
    const double period = usual_period_s * d_spacing.rate_hz();
    std::vector<block_candidate> strong; // one for each beam
    for (const block_candidate& primary : in) {
        if (primary.code < 0 || primary.code >= roots)
            continue;
        block_candidate local = primary;
        local.position = input.local(primary.position);
        d_blocks.clear();
        local.for_each_block(
            d_spacing.rate_hz(), length(input.samples), [&](double position) {
                d_blocks.push_back(read(input, position, primary.offset_hz));
            });
        const int blocks = length(d_blocks);
        if (blocks == 0)
            continue;
        d_matcher.clear();
        for (const sss_values& seen : d_blocks)
            d_matcher.add(seen, primary.code);
        if (&primary == in.begin())
            d_matcher.scores_by_group(d_metric);
        const sss_matcher::match best = d_matcher.best();
        // What repeats, as another cell's system information does, is no new evidence.
        if (best.score < threshold(blocks) ||
            (blocks_repeat() && best.score < blocks * threshold(1)))
            continue;

        block_candidate& found = out.emplace_back(primary);
        found.code += roots * best.group;
        found.position += best.delay;
        found.score = best.score / threshold(blocks);
        found.firm = best.score >= strong_score * blocks;
        if (found.firm && !input.is_glance && strong.size() < most_strong_blocks &&
            std::none_of(strong.begin(), strong.end(), [&](const block_candidate& each) {
                return std::abs(dsp::wrap_centred(each.position - found.position,
                                                  period)) < symbol_samples / 2.0;
            }))
            strong.push_back(found);
    }
    std::stable_sort(out.begin(), out.end(), [](const auto& a, const auto& b) {
        return a.score > b.score;
    });
    for (const block_candidate& each : strong)
        find_weaker(input, each, out);
}

sss_detector::sss_values sss_detector::subtract(int pci, double delay, sss_values& seen)
{
    const sync_sequence sent = sss(pci);
    d_fit.add(seen, sent.data(), sync_first);
    const block_channel channel = d_fit.solve({ delay, 1 });
    sss_values model;
    for (int n = 0; n < sync_length; ++n) {
        model[n] = channel.gains[sync_first + n] * sent[n];
        seen[n] -= model[n];
    }
    return model;
}

void sss_detector::find_weaker(const dwell& input,
                               block_candidate strong,
                               std::vector<block_candidate>& out)
{
    // What an error of the offset leaks into other subcarriers could not be subtracted.
    const double position = input.local(strong.position);
    sss_values rest = read(input, position, strong.offset_hz);
    const sss_values seen = rest;
    leakage_meter leakage;
    leakage.add(seen, subtract(strong.code, 0, rest), 1);
    strong.offset_hz += leakage.offset() * d_spacing.spacing_hz();
    rest = read(input, position, strong.offset_hz);
    subtract(strong.code, 0, rest);

    const double least = threshold(1) + std::log(roots * (2 * spans_each_side + 1));
    for (int count = 0; count < most_weaker_cells; ++count) {
        block_candidate weaker = strong;
        weaker.score = 0;
        for (int root = 0; root < roots; ++root)
            for (int part = -spans_each_side; part <= spans_each_side; ++part) {
                d_matcher.clear();
                d_matcher.add(rest, root, part * delay_span);
                if (const auto best = d_matcher.best();
                    best.score / least > weaker.score) {
                    weaker.code = roots * best.group + root;
                    weaker.position = strong.position + part * delay_span + best.delay;
                    weaker.score = best.score / least;
                }
            }
        if (weaker.score < 1)
            return;
        weaker.firm = false;
        if (weaker.code != strong.code)
            out.push_back(weaker);
        subtract(weaker.code, weaker.position - strong.position, rest);
    }
}

} // namespace gr::cellsync::nr
