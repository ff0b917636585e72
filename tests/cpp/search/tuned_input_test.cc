// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/kernels.h"
#include "dsp/maths.h"
#include "search/front_end/tuned_input.h"
#include "testing.h"

namespace gr::cellsync::testing {

namespace {

constexpr double halved_rate_hz = 1.92e6;

tuning halved(int steps) { return { std::ldexp(halved_rate_hz, steps), halved_rate_hz }; }

buffer<sample> samples_of(const tuned_input& input,
                          const tuning& stream,
                          std::int64_t first,
                          std::size_t count)
{
    buffer<sample> out(count);
    const double energy = input.read(stream, first, out, memory());
    CHECK_NEAR(dsp::energy(out), energy, 1e-4 * energy);
    return out;
}

} // namespace

TEST(search_a_halved_input_keeps_its_passband_without_delay)
{
    for (int steps = 1; steps <= 5; ++steps)
        for (int percent = -42; percent <= 42; percent += 3) {
            const double turns = 0.01 * percent;
            const tuning stream = halved(steps);
            tuned_input input(stream.input_rate_hz, 0.001, { &stream, 1 });
            buffer<sample> in(std::size_t{ 2500 } << steps);
            dsp::phase_ramp(0, std::ldexp(turns, -steps), in);
            input.push(in);

            const std::int64_t first = input.end(stream) - 1000;
            buffer<sample> expected(1000);
            dsp::phase_ramp(turns * static_cast<double>(first), turns, expected);
            CHECK(largest_difference(expected, samples_of(input, stream, first, 1000)) <
                  3e-3);
        }
}

TEST(search_a_halved_input_is_the_same_however_it_is_cut)
{
    const tuning stream = halved(3);
    const auto values = noise(70001, 1);
    tuned_input whole(stream.input_rate_hz, 0.01, { &stream, 1 });
    whole.push(values);
    whole.flush();
    CHECK_EQUAL(std::int64_t{ 8751 }, whole.end(stream));

    tuned_input brief(stream.input_rate_hz, 0.001, { &stream, 1 });
    buffer<sample> joined;
    const auto take = [&] {
        append(joined,
               samples_of(
                   brief, stream, length(joined), brief.end(stream) - length(joined)));
    };
    for (span<const sample> rest = values; !rest.empty();) {
        const auto piece = rest.first(std::min<std::size_t>(rest.size(), 3333));
        if (const auto room = brief.room(piece.size()); room.empty()) {
            brief.push(piece);
        } else {
            std::copy(piece.begin(), piece.end(), room.begin());
            brief.push(room);
        }
        rest = rest.from(piece.size());
        take();
    }
    brief.flush();
    take();
    CHECK(joined == samples_of(whole, stream, 0, 8751));
}

TEST(search_a_halved_input_still_gives_any_slice_of_its_band)
{
    const tuning stream = halved(3);
    const tuning beside{ stream.input_rate_hz, 3.84e6, 4.1e6 };
    const auto values = noise(100001, 2);
    tuned_input lazy(stream.input_rate_hz, 0.003, { &stream, 1 });
    tuned_input eager(stream.input_rate_hz, 0.003, { &stream, 1 }, true);
    for (tuned_input* each : { &lazy, &eager }) {
        each->push(values);
        each->flush();
    }
    CHECK_EQUAL(eager.end(beside), lazy.end(beside));
    const auto slice = samples_of(eager, beside, eager.end(beside) - 6000, 6000);
    CHECK(dsp::energy(slice) > 1000);
    CHECK(slice == samples_of(lazy, beside, lazy.end(beside) - 6000, 6000));
}

} // namespace gr::cellsync::testing
