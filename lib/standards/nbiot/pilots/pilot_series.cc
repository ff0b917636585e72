// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nbiot/pilots/pilot_series.h"

#include "dsp/kernels.h"
#include "dsp/thresholds.h"

namespace gr::cellsync::nbiot {

namespace {

constexpr double subframe_rate_hz = rate_hz / subframe_samples;
constexpr int offset_steps = 512; // over that rate

// How far off the NPSS of a cell at the limit leaves the frequency. The subframes that
// surely have pilots add up nearly as well 200 Hz away.
constexpr double offset_doubt_hz = 100;

constexpr std::array<pilot_chance, 3> chances{ pilot_chance::always,
                                               pilot_chance::unless_in_band,
                                               pilot_chance::usually };

double step_hz(double step)
{
    return dsp::wrap_centred(step, offset_steps) * subframe_rate_hz / offset_steps;
}

} // namespace

pilot_series::pilot_series() : d_forward(offset_steps, dsp::fft::direction::forward) {}

bool pilot_series::read(const dwell& input, const found_cell& found)
{
    d_id = found.id;
    d_frames = timeline_of(found, input);
    read_rows(input.samples, found);
    measure_noise();
    if (!std::isnormal(d_noise))
        return false;
    settle();
    measure_noise();
    d_reader.tune(input.samples, d_frames);
    return std::isnormal(d_noise);
}

void pilot_series::read_rows(span<const sample> samples, const found_cell& found)
{
    const nrs pilots(found.id);
    d_reader.tune(samples, d_frames);
    d_rows.clear();
    subframe_grid grid;
    const auto held = d_frames.subframes_in(samples.size());
    for (int subframe = held.first; subframe < held.end; ++subframe) {
        const pilot_chance chance = chance_of_pilots(found.frame * subframes + subframe);
        if (chance == pilot_chance::never)
            continue;
        row& added = d_rows.emplace_back(row{ subframe, chance, {} });
        for (int half = 0; half < 2; ++half) {
            for (int symbol = nrs::first_symbol; symbol < slot_symbols; ++symbol)
                d_reader.read_symbol(subframe, half * slot_symbols + symbol, grid);
            const int slot = 2 * dsp::wrap(subframe, subframes) + half;
            for (int port = 0; port < most_ports; ++port)
                for (int index = 0; index < nrs::per_slot; ++index) {
                    const nrs::pilot sent = pilots.at(port, slot, index);
                    added.values[port][half][index] =
                        grid[sent.element] * std::conj(sent.value);
                }
        }
    }
}

/// From the change between the slots of a subframe.
void pilot_series::measure_noise()
{
    float change = 0;
    float energy = 0;
    int count = 0;
    for (const row& each : d_rows)
        for (int index = 0; each.chance == pilot_chance::always && index < nrs::per_slot;
             ++index, count += 2) {
            const auto& slots = each.values[0];
            change += dsp::power(slots[0][index] - slots[1][index]);
            energy += dsp::power(slots[0][index] + slots[1][index]);
        }
    d_noise =
        count > 0 ? std::max(change, 1e-6F * energy) / static_cast<float>(count) : 0;
}

/// Keeps the rows and the offset with which the pilots are likeliest.
void pilot_series::settle()
{
    pilot_chance best_chance = pilot_chance::always;
    double best_hz = 0;
    float best_likelihood = std::numeric_limits<float>::lowest();
    for (const pilot_chance chance : chances) {
        std::array<float, offset_steps> powers{};
        int count = 0;
        for (int port = 0; port < most_ports; ++port) {
            const auto series = d_forward.input();
            std::fill(series.begin(), series.end(), 0);
            count = 0;
            for (const row& each : d_rows)
                for (const slot_values& slot : each.values[port])
                    if (each.chance <= chance) {
                        series[dsp::wrap(each.subframe, offset_steps)] +=
                            slot[0] + slot[1] + slot[2] + slot[3];
                        count += nrs::per_slot;
                    }
            dsp::add_power(d_forward.run(), powers.data());
        }
        const float scale = 1 / (d_noise * static_cast<float>(count));
        for (int step = 0; step < offset_steps; ++step) {
            const double doubts = step_hz(step) / offset_doubt_hz;
            powers[step] = scale * powers[step] - static_cast<float>(doubts * doubts / 2);
        }
        const int top = dsp::index_of_max(powers);
        if (powers[top] > best_likelihood) {
            best_likelihood = powers[top];
            best_chance = chance;
            best_hz =
                step_hz(top + dsp::parabola_peak(powers[dsp::wrap(top - 1, offset_steps)],
                                                 powers[top],
                                                 powers[(top + 1) % offset_steps]));
        }
    }

    const auto is_empty = [&](const row& each) { return each.chance > best_chance; };
    d_rows.erase(std::remove_if(d_rows.begin(), d_rows.end(), is_empty), d_rows.end());
    d_frames.offset_hz += best_hz;
    for (row& each : d_rows)
        for (int half = 0; half < 2; ++half) {
            const double position =
                d_frames.position(each.subframe,
                                  half * slot_symbols + nrs::first_symbol) +
                fft_size;
            const sample turn = dsp::phasor(-best_hz / rate_hz * position);
            for (auto& port : each.values)
                for (sample& value : port[half])
                    value *= turn;
        }
}

bool pilot_series::lasts() const
{
    constexpr double clear_score = 14; // noise passes once in 100,000
    const auto is_clear = [](span<const row> part) {
        double total = 0;
        for (int port = 0; port < most_ports; ++port) {
            sample sum = 0;
            double energy = 0;
            for (const row& each : part)
                for (const slot_values& slot : each.values[port]) {
                    sum += slot[0] + slot[1] + slot[2] + slot[3];
                    energy += dsp::energy(slot);
                }
            total += dsp::power(sum) / energy;
        }
        return total > clear_score;
    };
    const std::size_t half = d_rows.size() / 2;
    return is_clear(rows().first(half)) && is_clear(rows().from(half));
}

double pilot_series::score(double false_alarm_probability) const
{
    constexpr int per_subframe = 2 * nrs::per_slot;
    double total = 0;
    for (int port = 0; port < most_ports; ++port) {
        std::array<sample, std::size_t{ subframes } * per_subframe> sums{};
        std::array<bool, subframes> is_seen{};
        for (const row& each : d_rows) {
            const int number = dsp::wrap(each.subframe, subframes);
            is_seen[number] = true;
            for (int n = 0; n < per_subframe; ++n)
                sums[number * per_subframe + n] +=
                    each.values[port][n / nrs::per_slot][n % nrs::per_slot];
        }
        const auto count = static_cast<double>(
            per_subframe * std::count(is_seen.begin(), is_seen.end(), true));
        const span<const sample> values = sums;
        total += dsp::match_score(
            dsp::power(dsp::sum(values)) / (count * dsp::energy(values)), count);
    }
    const int offsets = d_rows.back().subframe - d_rows.front().subframe + 1;
    return total / dsp::power_sum_threshold(
                       most_ports, false_alarm_probability / (offsets * length(chances)));
}

} // namespace gr::cellsync::nbiot
