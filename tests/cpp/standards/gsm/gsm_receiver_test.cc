// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/receiver/equaliser.h"
#include "standards/gsm/sch/frame_clock.h"
#include "testing.h"

namespace gr::cellsync::gsm {

using namespace testing;

namespace {

received_burst through(const channel& paths, const pattern& sent, dsp::random& source)
{
    received_burst received;
    for (sample& value : received.values)
        value = std::sqrt(paths.noise) * source.noise();
    for (int bit = 0; bit < burst_bits; ++bit)
        for (int tap = 0; tap < paths.size; ++tap)
            received[bit + paths.first_lag + tap] += paths.taps[tap] * sent.symbols[bit];
    return received;
}

int errors_of(const burst_estimate& estimate, const pattern& sent)
{
    int errors = 0;
    for (int bit = 0; bit < burst_bits; ++bit)
        errors += estimate.soft[bit] * sent.symbols[bit] > 0 ? 0 : 1;
    return errors;
}

pattern random_sync_burst(dsp::random& source)
{
    return pattern::of_whole(sync_burst(random_bits(sync_format.data_bits, source)));
}

} // namespace

TEST(gsm_trellis_equals_trying_every_row)
{
    constexpr int count = 8;
    dsp::random source(1);
    for (int memory = 1; memory <= 4; ++memory) {
        std::vector<float> matched(count);
        std::vector<float> overlaps(memory);
        for (auto* values : { &matched, &overlaps })
            for (float& value : *values)
                value = source.noise().real();
        std::vector<float> soft(count);
        trellis().run(matched, overlaps, soft);

        // The symbols before the first are free too.
        std::vector<std::array<float, 2>> best(count, { -1e9F, -1e9F });
        for (int row = 0; row < 1 << (memory + count); ++row) {
            const auto bit = [&](int n) { return (row >> (memory + n)) & 1; };
            float likelihood = 0;
            for (int n = 0; n < count; ++n) {
                float value = matched[n];
                for (int back = 0; back < memory; ++back)
                    value -= bit(n - 1 - back) != 0 ? -overlaps[back] : overlaps[back];
                likelihood += bit(n) != 0 ? -value : value;
            }
            for (int n = 0; n < count; ++n)
                best[n][bit(n)] = std::max(best[n][bit(n)], likelihood);
        }
        for (int n = 0; n < count; ++n)
            CHECK_NEAR(best[n][0] - best[n][1], soft[n], 1e-4);
    }
}

TEST(gsm_equaliser_undoes_an_equal_echo_five_bits_late)
{
    dsp::random source(2);
    const channel paths{ -1,
                         8,
                         { { { 0, 0.26F },
                             0.93F,
                             { 0, -0.26F },
                             0,
                             0,
                             { 0, 0.26F },
                             0.93F,
                             { 0, -0.26F } } },
                         0.02F };
    const pattern sent = random_sync_burst(source);
    burst_estimate estimate{ through(paths, sent, source),
                             pattern::of_training(sync_burst(), sync_format) };
    const channel found = sound_channel(estimate.received, sent);
    CHECK_EQUAL(paths.first_lag, found.first_lag);
    CHECK(largest_difference(paths.taps, found.taps) < 0.04);
    CHECK_NEAR(paths.noise, found.noise, 0.005);
    equaliser().run(0, estimate);
    CHECK_EQUAL(0, errors_of(estimate, sent));
}

TEST(gsm_later_passes_reject_an_equal_burst_on_the_channel)
{
    dsp::random source(3);
    const pattern sent = random_sync_burst(source);
    burst_estimate estimate{ through({ 0, 1, { 1 }, 0.01F }, sent, source),
                             pattern::of_training(sync_burst(), sync_format) };
    for (sample& value : estimate.received.values)
        value += sample(1, 0.7F) * (source.below(2) != 0 ? 1.0F : -1.0F);
    equaliser passes;
    passes.run(0, estimate);
    CHECK(errors_of(estimate, sent) > 10);
    for (int pass = 1; pass < equaliser::passes; ++pass)
        passes.run(pass, estimate);
    CHECK_EQUAL(0, errors_of(estimate, sent));
}

TEST(gsm_clock_follows_a_warming_crystal_and_knows_its_error)
{
    dsp::random source(4);
    frame_clock clock(0, 0, 120);
    CHECK_NEAR(120, clock.error_ppm(), 1e-9);
    double position = 0;
    for (int frame = 0; frame < 4000; ++frame) {
        const double ppm = 100 - 0.2 * frame * frame_s;
        clock.age(frame);
        if (frame > 20) {
            CHECK_NEAR(position, clock.position_of(frame), samples_per_bit / 2);
            CHECK_NEAR(ppm, clock.ppm(), 0.5 + 2 * clock.error_ppm());
            CHECK_EQUAL(std::int64_t{ frame }, clock.frame_from(position - 10));
        }
        if (frame < 20 || frame % sync_period == 0)
            clock.add(frame, { position + 0.3 * source.noise().real(), 1 });
        position += frame_samples * (1 + ppm * 1e-6);
    }
    CHECK(clock.error_ppm() < 1);
}

} // namespace gr::cellsync::gsm
