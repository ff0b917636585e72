// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/kernels.h"
#include "search/front_end/band_slice.h"
#include "search/lanes/carrier_order.h"
#include "testing.h"

namespace gr::cellsync::testing {

namespace {

buffer<sample> tone(double hz, double rate_hz, std::int64_t first, std::size_t count)
{
    buffer<sample> values(count);
    dsp::phase_ramp(hz / rate_hz * static_cast<double>(first), hz / rate_hz, values);
    return values;
}

buffer<sample> slice(const band_memory& band,
                     double rate_hz,
                     double shift_hz,
                     std::int64_t first,
                     std::size_t count)
{
    buffer<sample> out(count);
    band.read(rate_hz, shift_hz, first, out, memory());
    return out;
}

} // namespace

TEST(search_a_slice_is_the_input_shifted_and_resampled_without_delay)
{
    for (const double input_hz : { 1e6, 2.048e6, 2.5e6, 11.703e6, 19.2e6 })
        for (const double rate_hz : { 1.92e6, 7.68e6 })
            for (const double shift_hz : { 0.0, 206e3, -123456.7 }) {
                band_memory band(input_hz, 0.004);
                band.push(
                    tone(310e3, input_hz, 0, static_cast<std::size_t>(0.01 * input_hz)));
                const std::int64_t first = band.end(rate_hz) - 5001;
                CHECK(largest_difference(tone(310e3 - shift_hz, rate_hz, first, 5001),
                                         slice(band, rate_hz, shift_hz, first, 5001)) <
                      3e-3);
                band.flush();
                CHECK_NEAR(0.01 * rate_hz, static_cast<double>(band.end(rate_hz)), 8);
            }
}

TEST(search_a_slice_holds_nothing_from_outside_it)
{
    band_memory band(19.2e6, 0.01);
    band.push(tone(4.0003e6, 19.2e6, 0, 100000));
    CHECK(dsp::energy(slice(band, 1.92e6, 3e6, 1000, 5000)) / 5000 < dsp::from_db(-60));
    CHECK(dsp::energy(slice(band, 1.92e6, 3.2e6, 1000, 5000)) / 5000 > 0.99);
    CHECK_EQUAL(0.0F, dsp::energy(slice(band, 1.92e6, 4e6, 20000, 5000)));
}

TEST(search_a_flush_in_the_middle_changes_no_later_slice)
{
    const auto values = noise(9000, 1);
    band_memory whole(2.4e6, 0.01);
    band_memory broken(2.4e6, 0.01);
    whole.push(values);
    broken.push(span<const sample>(values).first(4321));
    broken.flush();
    broken.push(span<const sample>(values).from(4321));
    CHECK(slice(whole, 1.92e6, 0, 0, 6000) == slice(broken, 1.92e6, 0, 0, 6000));
}

TEST(search_a_swapped_stage_sees_the_band_mirrored)
{
    band_memory band(7.68e6, 0.01);
    band.push(tone(2e6, 7.68e6, 0, 20000));
    const band_slice view(band, { 7.68e6, 1.92e6, 500e3 }, memory(), true);
    CHECK_NEAR(-3.34e6, view.low_hz(), 1);
    buffer<sample> out(2000);
    view.fetch(2, -1e6, 700, out);
    CHECK(largest_difference(tone(-0.5e6, 3.84e6, 1400, 2000), out) < 3e-3);
}

TEST(search_wide_signals_are_listed_strongest_first)
{
    auto values = noise(200000, 2);
    dsp::random source(3);
    for (const auto& [centre_hz, level] : { std::pair(-3e6, 0.1F), std::pair(2e6, 0.3F) })
        for (int step = -50; step <= 50; ++step)
            dsp::add_scaled(tone(centre_hz + step * 20e3, 10e6, 0, values.size()),
                            level * dsp::phasor(source.uniform()),
                            values.data());
    band_memory band(10e6, 0.02);
    band.push(values);
    const auto centres_hz =
        likely_carriers_hz(band_levels::of(band, 0, memory()), band.input_rate_hz());
    CHECK_EQUAL(2, length(centres_hz));
    CHECK_NEAR(2e6, centres_hz[0], 100e3);
    CHECK_NEAR(-3e6, centres_hz[1], 100e3);
}

} // namespace gr::cellsync::testing
