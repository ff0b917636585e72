// SPDX-License-Identifier: GPL-3.0-or-later
#include "search/front_end/halving.h"

#include "dsp/half_band.h"
#include "dsp/kernels.h"

namespace gr::cellsync::halving {

namespace {

using dsp::half_band::reach;
using dsp::half_band::tile;

constexpr int most_steps = 5;
constexpr int least_piece = 256;
constexpr int input_per_piece = 4096; // so that the rates between stay in the cache

// Of the input's power. What folds is then 40 dB under the stream, where no cell is
// found.
constexpr float least_share = 1e-5F;

/// One for each rate.
struct halving_room {
    std::array<buffer<sample>, most_steps + 1> samples;
};

span<sample> room_for(int count, buffer<sample>& held)
{
    held.resize(std::max<std::size_t>(held.size(), count));
    return span<sample>(held).first(count);
}

int whole_tiles(int count) { return (count + tile - 1) / tile * tile; }

/// `out` has whole tiles. Returns the powers of the input itself, and of `out`.
dsp::half_band::powers make(const look_back& input,
                            int steps,
                            bool is_last,
                            std::int64_t first,
                            span<sample> out,
                            halving_room& room)
{
    const std::int64_t begin = 2 * first - reach;
    const auto source =
        room_for(whole_tiles(2 * (length(out) + reach)), room.samples[steps - 1]);
    const auto halve = is_last ? dsp::half_band::halve : dsp::half_band::halve_roughly;
    if (steps == 1)
        return halve(input.view(begin, source) + reach, out);
    const float input_power = make(input, steps - 1, false, begin, source, room).in;
    return { input_power, halve(source.data() + reach, out).out };
}

/// The energy of any number of samples; empty where they are too faint to be trusted.
std::optional<double> make_piece(const look_back& input,
                                 int steps,
                                 std::int64_t first,
                                 span<sample> out,
                                 halving_room& room)
{
    const bool is_whole = length(out) % tile == 0;
    const auto made =
        is_whole ? out : room_for(whole_tiles(length(out)), room.samples[steps]);
    const dsp::half_band::powers measured = make(input, steps, true, first, made, room);
    if (measured.out < least_share * measured.in)
        return std::nullopt;
    if (is_whole)
        return double{ measured.out } * length(out);
    std::copy_n(made.begin(), out.size(), out.begin());
    return dsp::energy(out);
}

} // namespace

std::optional<int> steps_to(const tuning& stream)
{
    for (int steps = 0; steps <= most_steps && stream.shift_hz == 0; ++steps)
        if (std::ldexp(stream.rate_hz, steps) == stream.input_rate_hz)
            return steps;
    return std::nullopt;
}

std::int64_t end(const look_back& input, int steps)
{
    std::int64_t complete = input.end();
    for (; steps > 0; --steps)
        complete = std::max<std::int64_t>(0, (complete - reach) / 2);
    return complete;
}

double read(const look_back& input,
            const band_memory& band,
            int steps,
            std::int64_t first,
            span<sample> out,
            scratch& memory)
{
    auto& room = memory.get<halving_room>();
    const int most = std::max(least_piece, input_per_piece >> steps);
    double energy = 0;
    int trusted = 0;
    const auto fill_from_band = [&](int end) {
        if (trusted < end)
            energy += band.read(std::ldexp(band.input_rate_hz(), -steps),
                                0,
                                first + trusted,
                                out.part(trusted, end - trusted),
                                memory);
    };
    for (int done = 0; done < length(out); done += most) {
        const auto piece = out.part(done, std::min(most, length(out) - done));
        if (const auto own = make_piece(input, steps, first + done, piece, room)) {
            fill_from_band(done);
            energy += *own;
            trusted = done + length(piece);
        }
    }
    fill_from_band(length(out));
    return energy;
}

} // namespace gr::cellsync::halving
