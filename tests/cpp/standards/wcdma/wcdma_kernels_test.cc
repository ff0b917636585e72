// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernel_paths.h"
#include "phy/utra/pulse.h"
#include "standards/wcdma/receiver/kernels.h"
#include "standards/wcdma/scrambling.h"
#include "standards/wcdma/scrambling_code/blind_search.h"
#include "standards/wcdma/slot_timing/drift_search.h"
#include "standards/wcdma/sync_codes.h"

// Each fast path against its plain definition.
namespace gr::cellsync::testing {

namespace {

sample value_at(const wcdma::chip_stream& stream, int index)
{
    return { *stream.at(index).re, *stream.at(index).im };
}

wcdma::chip_stream noise_stream(int symbols)
{
    wcdma::chip_stream stream;
    stream.load(noise(std::size_t{ wcdma::symbol_samples } * symbols, 1), 0, symbols);
    return stream;
}

float plain_primary_power(const wcdma::chip_stream& stream,
                          int position,
                          double offset_hz)
{
    // The bank turns whole pieces.
    sample sum = 0;
    for (int chip = 0; chip < wcdma::symbol_chips; ++chip)
        sum += value_at(stream, position + 2 * chip) * wcdma::primary_sync_code()[chip] *
               dsp::phasor(-offset_hz / wcdma::chip_rate_hz *
                           (chip - chip % wcdma::piece_chips));
    return dsp::power(sum);
}

} // namespace

TEST_BOTH_PATHS(wcdma_chip_stream_matches_a_plain_filter)
{
    const buffer<sample> in = noise(4001, 2);
    for (const bool conjugated : { false, true }) {
        const wcdma::carrier_tuning tuning{ -123e3, 80, conjugated };
        const double origin = -30.37;
        wcdma::chip_stream stream;
        stream.tune(tuning);
        stream.load(in, origin, 9);
        double error = 0;
        for (int index = 0; index < stream.samples(); index += 7) {
            const double position = origin + index * tuning.stretch();
            sample plain = 0;
            for (int n = std::max(0, static_cast<int>(position) - 60);
                 n < std::min(length(in) + 0.0, position + 60);
                 ++n)
                plain +=
                    in[n] * dsp::phasor(-tuning.offset_hz / wcdma::rate_hz * n) *
                    static_cast<float>(utra::root_raised_cosine((n - position) / 2) / 2);
            error += 7.0 * dsp::power(value_at(stream, index) -
                                      (conjugated ? std::conj(plain) : plain));
        }
        CHECK(dsp::to_db(error / stream.samples() / stream.mean_power()) < -32);
    }
}

TEST_BOTH_PATHS(wcdma_golay_correlator_matches_a_plain_correlation)
{
    const auto stream = noise_stream(12);
    constexpr int first = 33;
    constexpr double spacing_hz = 7e3;
    wcdma::psc_filter correlator;
    correlator.start_slot(stream, first);
    std::vector<float> powers(wcdma::slot_samples);
    correlator.write_powers(powers.data());
    const double gain = powers[0] / plain_primary_power(stream, first, 0);
    CHECK_NEAR(1, gain * wcdma::symbol_chips * stream.mean_power(), 0.1);

    constexpr int stride = wcdma::slot_samples + 3;
    std::vector<float> rows(std::size_t{ 6 } * stride, 99);
    for (const bool restart : { true, false })
        correlator.add_powers(
            wcdma::offset_bank(3, spacing_hz), rows.data(), stride, restart);
    for (int position = 0; position < wcdma::slot_samples;
         position += position < 5100 ? 17 : 1) {
        CHECK_NEAR(gain * plain_primary_power(stream, first + position, 0),
                   powers[position],
                   1e-3);
        for (int row = 0; row < 6; ++row)
            CHECK_NEAR(2 * gain *
                           plain_primary_power(
                               stream, first + position, (row - 2.5) * spacing_hz),
                       rows[row * stride + position],
                       1e-3);
    }
}

TEST_BOTH_PATHS(wcdma_shifted_sums_match_plain_loops)
{
    std::vector<float> values;
    for (const sample value : noise(300, 3))
        values.push_back(value.real());
    const std::vector<int> offsets{ 1, -7, 50, 0, 33, 33 };
    std::vector<float> sums(129);
    std::vector<float> largest(128, 0.5F);
    wcdma::sum_shifted(
        &values[9], span<const int>(offsets).first(3), span<float>(sums).from(1));
    wcdma::raise_to_sums(&values[9], offsets, 3, largest);
    for (int n = 0; n < 128; ++n) {
        const float first = values[n + 10] + values[n + 2] + values[n + 59];
        CHECK_NEAR(first, sums[n + 1], 1e-5);
        CHECK_NEAR(std::max({ 0.5F, first, values[n + 9] + 2 * values[n + 42] }),
                   largest[n],
                   1e-5);
    }
}

TEST_BOTH_PATHS(wcdma_drift_search_follows_any_drift)
{
    // A peak three samples wide keeps nearly all of its height, also across a slot's end.
    for (const int slots : { 30, 100, 150 })
        for (const double clock_ppm : { -120.0, -47.3, 0.0, 8.0, 119.0 }) {
            wcdma::drift_search search(slots, 120);
            std::vector<float> rows(search.rows() * search.row_size(), 1);
            for (int row = 0; row < search.rows(); ++row) {
                const double slot =
                    (row + 0.5) * wcdma::drift_search::row_slots - slots / 2.0;
                const int peak =
                    5110 + dsp::round_to_int(wcdma::drift_per_slot(clock_ppm) * slot);
                for (int position = peak - 1; position <= peak + 1; ++position)
                    rows[row * search.row_size() + search.margin() +
                         position % wcdma::slot_samples] = 2;
            }
            const wcdma::zone_peaks peaks = search.peaks(rows.data());
            CHECK(peaks.back() > 1.95 && peaks.back() < 2);
            CHECK_NEAR(1, peaks[wcdma::zones / 2], 0.01);
        }
}

TEST_BOTH_PATHS(wcdma_despreader_matches_plain_sums)
{
    const auto stream = noise_stream(12);
    const wcdma::placed_cell cell{ 511, 2077, 0.1 };
    const std::vector<int> all_delays{ 0, -5, 18, 1, 7 };
    const wcdma::symbol_run symbols =
        wcdma::whole_symbols(stream.samples(), cell.frame_start);
    CHECK(symbols.first == -4 && symbols.count == 10);
    wcdma::despreader despreader;
    for (const std::size_t fingers : { 5, 1, 3 }) {
        const auto delays = span<const int>(all_delays).first(fingers);
        despreader.run(stream, cell, delays, symbols);
        for (int finger = 0; finger < length(delays); ++finger)
            for (int symbol = symbols.first; symbol < symbols.end(); ++symbol) {
                wcdma::symbol_buffer code;
                wcdma::scrambling_chips(cell.code, symbol, code);
                sample pilot = 0;
                sample broadcast = 0;
                for (int chip = 0; chip < wcdma::symbol_chips; ++chip) {
                    const sample value =
                        value_at(stream,
                                 cell.start_of(symbol) + delays[finger] + 2 * chip) *
                        sample(code.re[chip], -code.im[chip]) *
                        dsp::phasor(-0.1 * symbol) / 256.0F;
                    pilot += value / wcdma::pilot_symbol;
                    broadcast += chip < 128 ? value : -value;
                }
                CHECK(std::abs(pilot -
                               despreader.pilots(finger)[symbol - symbols.first]) < 1e-5);
                CHECK(std::abs(broadcast - despreader.broadcast(
                                               finger)[symbol - symbols.first]) < 1e-5);
            }
    }
}

TEST(wcdma_path_subtraction_matches_plain_sums)
{
    const auto sent = noise_stream(3);
    const auto before = noise_stream(1);
    const std::vector<wcdma::chip_path> paths{ { 0, { 1, 2 } },
                                               { -84, { -0.5F, 1 } },
                                               { 13, { 0, -3 } } };
    auto after = before;
    wcdma::subtract_paths(sent.at(wcdma::symbol_samples), paths, after.at(0));
    for (int index = 0; index < wcdma::symbol_samples; index += 2) {
        sample plain = value_at(before, index);
        for (const wcdma::chip_path& path : paths)
            plain -= path.gain *
                     value_at(sent, wcdma::symbol_samples + index - 2 * path.delay_chips);
        CHECK(std::abs(plain - value_at(after, index)) < 1e-4);
    }
}

TEST(wcdma_scanners_find_a_pilot_under_the_noise)
{
    wcdma::blind_code_search codes;
    wcdma::blind_timing_search timings;
    for (const int sent : { 0, 257, 511 }) {
        auto stream = noise_stream(2 * wcdma::frame_symbols);
        constexpr int frame_start = 4321;
        CHECK(!codes.scan(stream, { 0, frame_start }, 1e-3));
        for (int symbol = -8; symbol < 290; ++symbol) {
            wcdma::symbol_buffer code;
            wcdma::scrambling_chips(sent, symbol, code);
            const auto chips = stream.at(frame_start + symbol * wcdma::symbol_samples);
            for (int chip = 0; chip < wcdma::symbol_chips; ++chip) {
                chips.re[chip] += 0.04F * code.re[chip];
                chips.im[chip] += 0.04F * code.im[chip];
            }
        }
        CHECK(codes.scan(stream, { 0, frame_start }, 1e-3) == sent);
        CHECK(timings.load(stream));
        CHECK(timings.scan(sent, 1e-3) == frame_start + wcdma::frame_samples);
        CHECK(!timings.scan(100, 1e-3));
    }
}

} // namespace gr::cellsync::testing
