// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/dwell.h"
#include "dsp/kernels.h"
#include "search/cells/channel_plan.h"
#include "search/front_end/conditioner.h"
#include "standards/list.h"
#include "testing.h"

#include <limits>

namespace gr::cellsync::testing {

namespace {

cell settled(double seen_hz,
             std::optional<clock_estimate> clock,
             const char* duplex = "FDD")
{
    cell record;
    record.duplex = duplex;
    settle_channel(find_standard("lte"), seen_hz, clock, record);
    return record;
}

buffer<sample> conditioned(span<const sample> in)
{
    conditioner cleaner(1.92e6);
    buffer<sample> out;
    cleaner.push(in, out);
    cleaner.flush(out);
    return out;
}

} // namespace

TEST(search_channel_comes_from_the_drift_not_from_rounding)
{
    const cell record = settled(1815.3e6 / (1 + 83e-6), { { 82, 1 } }); // 151 kHz low
    CHECK(record.channel == 1303 && record.band == 3 && record.frequency_hz == 1815.3e6);
    CHECK_NEAR(83, record.clock_ppm.value(), 1e-3);
}

TEST(search_channel_is_absent_while_it_could_be_another)
{
    CHECK(!settled(1815.3e6, std::nullopt).channel);
    CHECK(!settled(1815.3e6, { { 0, 20 } }).channel);
    CHECK(settled(1815.3e6, { { 0, 20 } }).band == 3);
    CHECK(!settled(100e6, { { 0, 1 } }).band);
    CHECK(!settled(1815.345e6, { { 0, 1 } }).channel);
    CHECK(settled(1815.33e6, { { 0, 1 } }).channel == 1303);
}

TEST(search_duplex_mode_settles_overlapping_bands)
{
    CHECK(settled(2645e6, { { 0, 1 } }, "FDD").band == 7);
    CHECK(settled(2645e6, { { 0, 1 } }, "TDD").band == 41);
}

TEST(search_conditioner_removes_dc_and_impulses_and_keeps_bursts)
{
    auto clean = noise(20000, 1);
    dsp::scale(span<sample>(clean).part(9000, 137), 30, &clean[9000]); // one OFDM symbol
    auto dirty = clean;
    dsp::add_constant(dirty, { 0.5F, -0.3F });
    dirty[100] = 1e6;
    dirty[5000] = std::numeric_limits<float>::quiet_NaN();
    dirty[15000] = { 0, std::numeric_limits<float>::infinity() };
    clean[100] = clean[5000] = clean[15000] = 0;
    CHECK(largest_difference(clean, conditioned(dirty)) < 0.15);
    CHECK(std::abs(dsp::sum(conditioned(dirty))) / 20000 < 0.03);
}

TEST(search_conditioner_ignores_how_the_input_is_cut_and_counts_what_it_gives)
{
    auto dirty = noise(30000, 1);
    dsp::add_constant(span<sample>(dirty).from(9000), { 0.5F, -0.3F });
    dirty[20000] = 1e6;
    conditioner cleaner(1.92e6);
    buffer<sample> out;
    for (std::size_t first = 0; first < dirty.size(); first += 3000)
        cleaner.push(span<const sample>(dirty).part(first, 3000), out);
    cleaner.flush(out);
    CHECK(out == conditioned(dirty));
    CHECK_EQUAL(std::int64_t{ 1 }, cleaner.seen().blanked);
    CHECK_NEAR(1, cleaner.seen().energy / dsp::energy(out), 1e-4);
}

TEST(search_conditioner_follows_a_dc_that_moves_once_it_has_settled)
{
    auto dirty = noise(1000000, 1);
    dsp::add_constant(span<sample>(dirty).from(200000), { 0.5F, -0.3F });
    const auto clean = conditioned(dirty);
    CHECK(std::abs(dsp::sum(span<const sample>(clean).from(900000))) / 100000 < 0.01);
}

TEST(search_conditioner_recovers_from_a_dc_that_drowns_the_signal)
{
    const auto clean = noise(100000, 1);
    auto dirty = clean;
    const auto wild = span<sample>(dirty).first(40960);
    dsp::scale(wild, 1e10F, wild.data());
    dsp::add_constant(wild, { 1e12F, 1e12F });
    CHECK(largest_difference(span<const sample>(clean).from(50000),
                             span<const sample>(conditioned(dirty)).from(50000)) < 0.1);
}

TEST(core_look_back_reads_zeros_where_it_holds_nothing)
{
    const auto values = noise(250, 2);
    look_back samples(100);
    samples.push(values);
    buffer<sample> expected(140);
    std::copy_n(&values[150], 100, &expected[20]);
    buffer<sample> spare(140, 1);
    CHECK(samples.view(130, spare) == spare.data() && spare == expected);
    const sample* const held = samples.view(160, span<sample>(spare).first(40));
    CHECK(held != spare.data() && std::equal(held, held + 40, &values[160]));
}

TEST(core_look_back_holds_the_latest_samples_at_power_one)
{
    const auto values = noise(250, 2);
    look_back samples(100);
    for (std::size_t first = 0; first < values.size(); first += 50)
        samples.push(span<const sample>(values).part(first, 50));
    const dwell held = samples.fetch({ 120, 240 }, memory());
    CHECK(held.begin == 150 && held.samples.size() == 90);
    CHECK_NEAR(90, dsp::energy(held.samples), 1e-3);
    CHECK(std::abs(held.samples[89] * float(std::sqrt(held.input_power)) - values[239]) <
          1e-5);
}

} // namespace gr::cellsync::testing
