// SPDX-License-Identifier: GPL-3.0-or-later
#include "../../bench/common/tdscdma_baselines.h"
#include "standards/tdscdma/multiframe/multiframe_tracker.h"
#include "testing.h"

namespace gr::cellsync::testing {

using namespace tdscdma;

namespace {

using run = std::vector<int>;

std::vector<run> legal_runs(int count)
{
    std::vector<run> runs;
    for (int state = 0; state < states; ++state)
        runs.push_back({ state });
    while (length(runs[0]) < count) {
        std::vector<run> longer;
        for (const run& each : runs)
            for (int next = 0; next < states; ++next)
                if (place_of(each.back()) == 3 ? place_of(next) == 0
                                               : next == each.back() + 1)
                    longer.emplace_back(each).push_back(next);
        runs = longer;
    }
    return runs;
}

std::vector<sample> values_of(const run& sent, double turns)
{
    std::vector<sample> values;
    for (const int state : sent)
        values.push_back(state_phasor(state) * dsp::phasor(turns));
    return values;
}

int exhaustive_state(const std::vector<run>& runs, span<const sample> values)
{
    std::vector<float> moduli;
    for (const run& each : runs) {
        sample total = 0;
        for (int n = 0; n < length(values); ++n)
            total += values[n] * std::conj(state_phasor(each[n]));
        moduli.push_back(std::abs(total));
    }
    return runs[dsp::index_of_max(moduli)].back();
}

/// What the tracker makes of values whose first subframe starts the dwell.
tracked_cell tracked(const std::vector<sample>& values)
{
    const buffer<sample> samples(values.size() * subframe_samples);
    phased_cell found;
    found.phases = values;
    found.record = cell();
    std::vector<tracked_cell> out;
    multiframe_tracker({}).process({ 0, samples, 1, memory() }, { &found, 1 }, out);
    return out.at(0);
}

} // namespace

TEST(tdscdma_trellis_equals_an_exhaustive_search_without_noise)
{
    dsp::random source(1);
    for (const int count : { 6, 7, 8, 12, 16 }) {
        const std::vector<run> runs = legal_runs(count);
        for (const run& sent : runs) {
            const auto values = values_of(sent, source.uniform());
            CHECK_EQUAL(sent.back(), exhaustive_state(runs, values));
            CHECK_EQUAL(sent.back(), best_path(values).states_passed.back());
            CHECK_NEAR(count, std::abs(best_path(values).metric), 1e-4);
        }
    }
}

TEST(tdscdma_trellis_is_close_to_an_exhaustive_search_in_noise)
{
    constexpr int trials = 3000;
    dsp::random source(2);
    const std::vector<run> runs = legal_runs(8);
    int trellis_errors = 0;
    int exhaustive_errors = 0;
    int differences = 0;
    for (int trial = 0; trial < trials; ++trial) {
        const run& sent = runs[source.below(length(runs))];
        auto values = values_of(sent, source.uniform());
        for (sample& value : values)
            value += 0.8F * source.noise();
        const int by_trellis = best_path(values).states_passed.back();
        const int by_search = exhaustive_state(runs, values);
        trellis_errors += by_trellis != sent.back() ? 1 : 0;
        exhaustive_errors += by_search != sent.back() ? 1 : 0;
        differences += by_trellis != by_search ? 1 : 0;
    }
    CHECK(exhaustive_errors > trials / 50);
    CHECK(trellis_errors < 1.2 * exhaustive_errors);
    CHECK(differences < trials / 25);
}

TEST(tdscdma_the_end_of_s1_before_s2_fools_the_earlier_detectors_but_not_the_trellis)
{
    // Turned back by 90 degrees, as 650 Hz of offset does, the first four are exactly S1.
    const run sent{ 2, 3, 4, 5, 6, 7, 0, 1 };
    const auto values = values_of(sent, -0.25);
    baselines::aligned_values aligned;
    for (int n = 0; n < length(aligned); ++n)
        aligned[n] = values[n] * std::conj(state_phasor(n));
    for (const baselines::detector& each : baselines::detectors)
        CHECK_NEAR(each.score({ 1, 1, 1, 1 }), each.score(aligned), 1e-4);

    CHECK(best_path(values).states_passed == sent);
    const tracked_cell found = tracked(values);
    CHECK_EQUAL(2, found.last_state);
    CHECK(found.record->sequence == "S2");
    CHECK_NEAR(2 * subframe_samples, found.position, 1e-6);
}

TEST(tdscdma_tracker_names_no_sequence_that_it_cannot_know)
{
    CHECK(!tracked(values_of({ 0, 1, 2, 3, 0 }, 0)).record->sequence);
    CHECK(!tracked(std::vector<sample>(8)).record->sequence);

    dsp::random source(3);
    int wrong = 0;
    int right = 0;
    for (int trial = 0; trial < 300; ++trial) {
        auto values = values_of({ 1, 2, 3, 4, 5, 6, 7, 0, 1 }, source.uniform());
        for (sample& value : values)
            value += 0.8F * source.noise();
        if (const tracked_cell found = tracked(values); found.record->sequence)
            ++(found.record->sequence == "S2" && found.position == 3 * subframe_samples
                   ? right
                   : wrong);
    }
    CHECK(right > 150);
    CHECK(wrong <= 3);
}

} // namespace gr::cellsync::testing
