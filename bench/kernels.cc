// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/kernels.h"
#include "dsp/convolutional.h"
#include "dsp/fft.h"
#include "dsp/filter_bank.h"
#include "dsp/lanes.h"
#include "dsp/random.h"
#include "search/front_end/band_memory.h"
#include "search/front_end/conditioner.h"
#include "standards/tdscdma/dwpts/sync_kernels.h"
#include "standards/wcdma/receiver/kernels.h"
#include "standards/wcdma/slot_timing/psc_filter.h"

#include <benchmark/benchmark.h>
#include <volk/volk.h>

// The hot loops. Each "stock" case does the work of the one before it with the FFTW and
// VOLK calls that GNU Radio's own blocks make.
namespace gr::cellsync {
namespace {

using bank = dsp::filter_bank;

buffer<sample> noise(std::size_t count)
{
    dsp::random source(count);
    buffer<sample> values(count);
    for (sample& value : values)
        value = source.noise();
    return values;
}

template <class Action>
void time_items(benchmark::State& state, std::size_t items, const Action& action)
{
    for ([[maybe_unused]] const auto each : state) {
        action();
        benchmark::ClobberMemory();
    }
    state.SetItemsProcessed(static_cast<std::int64_t>(state.iterations() * items));
}

void memory_pass(benchmark::State& state)
{
    const auto in = noise(std::size_t{ 1 } << 18);
    buffer<sample> out(in.size());
    time_items(state, in.size(), [&] { std::copy(in.begin(), in.end(), out.begin()); });
}
BENCHMARK(memory_pass);

void fft(benchmark::State& state)
{
    dsp::fft forward(static_cast<int>(state.range()), dsp::fft::direction::forward);
    time_items(state, forward.size(), [&] { forward.run(); });
}
BENCHMARK(fft)->Arg(128)->Arg(768)->Arg(960)->Arg(9600);

/// The correlation loops run on VOLK with the argument 0, and on our own kernels with 1.
void choose_path(benchmark::State& state)
{
    dsp::choose_path(state.range() == 0 ? dsp::kernel_path::volk
                                        : dsp::kernel_path::tuned);
    state.SetLabel(state.range() == 0 ? "VOLK" : "tuned");
}

#define BENCHMARK_BOTH_PATHS(name) BENCHMARK(name)->Arg(0)->Arg(1)

void matched_filters(benchmark::State& state)
{
    choose_path(state);
    constexpr int rows = 400;
    const auto spectra = noise(std::size_t{ bank::bins } * bank::lanes);
    const bank::filter matched(noise(bank::bins));
    const buffer<float> ones(rows, 1);
    std::array<const float*, bank::lanes> weights{};
    weights.fill(ones.data());
    bank::lane_gains gains{};
    gains.fill(32);
    bank filters;
    filters.reshape({ 1, bank::bins, rows });
    filters.load(0, { spectra.data(), bank::bins }, weights);
    buffer<bank::row> out(rows);
    scratch memory;
    time_items(state, spectra.size(), [&] {
        filters.powers(0, 0, matched, gains, 4095, out.data(), memory);
    });
}
BENCHMARK_BOTH_PATHS(matched_filters);

// 16 half frames along 13 lines of drift
constexpr int terms = 16;

std::vector<int> drift_offsets()
{
    std::vector<int> offsets;
    for (int line = 0; line < 13; ++line)
        for (int term = 0; term < terms; ++term)
            offsets.push_back(452 * term + line * term / terms);
    return offsets;
}

void drift_sums(benchmark::State& state)
{
    choose_path(state);
    const auto offsets = drift_offsets();
    const buffer<bank::row> in(std::size_t{ 452 } * terms);
    buffer<bank::row> out(400);
    time_items(state, out.size() * bank::lanes * terms, [&] {
        bank::best_sums(in.data(), offsets, terms, out);
    });
}
BENCHMARK_BOTH_PATHS(drift_sums);

wcdma::chip_stream chips()
{
    wcdma::chip_stream stream;
    stream.load(noise(std::size_t{ 12 } * wcdma::symbol_samples), 0, 12);
    return stream;
}

void hgc(benchmark::State& state)
{
    choose_path(state);
    const auto stream = chips();
    wcdma::psc_filter filter;
    buffer<float> powers(wcdma::slot_samples);
    time_items(state, powers.size(), [&] {
        filter.start_slot(stream, 0);
        filter.write_powers(powers.data());
    });
}
BENCHMARK_BOTH_PATHS(hgc);

void hgc_offsets(benchmark::State& state)
{
    choose_path(state);
    const wcdma::offset_bank offsets(8, 7.5e3);
    wcdma::psc_filter filter;
    filter.start_slot(chips(), 0);
    buffer<float> rows(std::size_t{ 16 } * wcdma::slot_samples);
    time_items(state, rows.size(), [&] {
        filter.add_powers(offsets, rows.data(), wcdma::slot_samples, true);
    });
}
BENCHMARK_BOTH_PATHS(hgc_offsets);

void slot_sums(benchmark::State& state)
{
    choose_path(state);
    const auto offsets = drift_offsets();
    const buffer<float> in(std::size_t{ 452 } * terms + wcdma::slot_samples, 1);
    buffer<float> out(wcdma::slot_samples);
    time_items(state, out.size() * terms, [&] {
        wcdma::raise_to_sums(in.data(), offsets, terms, out);
    });
}
BENCHMARK_BOTH_PATHS(slot_sums);

void chip_filter(benchmark::State& state)
{
    choose_path(state);
    const auto in = noise(std::size_t{ 12 } * wcdma::symbol_samples);
    wcdma::chip_stream stream;
    time_items(state, in.size(), [&] { stream.load(in, 0, 12); });
}
BENCHMARK_BOTH_PATHS(chip_filter);

void despreader(benchmark::State& state)
{
    choose_path(state);
    const auto stream = chips();
    const wcdma::symbol_buffer code{};
    const std::array fingers{ 0, 3, 10, 17, 22, 41 };
    std::array<sample, 2 * fingers.size()> halves;
    time_items(state, fingers.size() * wcdma::symbol_chips, [&] {
        wcdma::correlate_halves(stream.at(0), fingers, code, halves.data(), 2);
    });
}
BENCHMARK_BOTH_PATHS(despreader);

void sync_dl(benchmark::State& state)
{
    choose_path(state);
    const auto in = noise(tdscdma::tile_input_size);
    const buffer<sample> ramp(in.size(), 1);
    buffer<tdscdma::tile_bytes> out(tdscdma::sync_patterns);
    time_items(state, out.size() * tdscdma::tile_size, [&] {
        tdscdma::correlate_tile(in.data(), ramp.data(), out.data(), 1);
    });
}
BENCHMARK_BOTH_PATHS(sync_dl);

void rotate(benchmark::State& state)
{
    const auto in = noise(4096);
    buffer<sample> out(in.size());
    time_items(state, in.size(), [&] { dsp::rotate(in, 0, 0.01, out.data()); });
}
BENCHMARK(rotate);

void rotate_stock(benchmark::State& state)
{
    const auto in = noise(4096);
    buffer<sample> out(in.size());
    sample phase = 1;
    time_items(state, in.size(), [&] {
        volk_32fc_s32fc_x2_rotator_32fc(
            out.data(), in.data(), dsp::phasor(0.01), &phase, in.size());
    });
}
BENCHMARK(rotate_stock);

// One more carrier of a 19.2 MS/s input, at 1.92 MS/s
void slice(benchmark::State& state)
{
    band_memory band(19.2e6, 0.01);
    band.push(noise(192000));
    buffer<sample> out(16800);
    scratch memory;
    time_items(state, out.size(), [&] { band.read(1.92e6, 3e6, 0, out, memory); });
}
BENCHMARK(slice);

void slice_stock(benchmark::State& state)
{
    const auto taps = noise(227); // for 60 dB
    const auto in = noise(17000);
    buffer<sample> out(1650);
    time_items(state, out.size(), [&] {
        for (std::size_t n = 0; n < out.size(); ++n)
            out[n] = dsp::dot(taps, &in[10 * n]);
    });
}
BENCHMARK(slice_stock);

void condition(benchmark::State& state)
{
    conditioner cleaner(1.92e6);
    const auto in = noise(cleaner.block_size());
    buffer<sample> out;
    time_items(state, in.size(), [&] {
        out.clear();
        cleaner.push(in, out);
    });
}
BENCHMARK(condition);

void viterbi(benchmark::State& state)
{
    dsp::convolutional_code code(
        9, { 0561, 0753 }, dsp::convolutional_code::ending::zero_tail);
    const buffer<float> soft(540, 1);
    bit_vector bits;
    time_items(state, soft.size() / 2, [&] { code.decode(soft, bits); });
}
BENCHMARK(viterbi);

} // namespace
} // namespace gr::cellsync

BENCHMARK_MAIN();
