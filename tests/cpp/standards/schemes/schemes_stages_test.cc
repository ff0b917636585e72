// SPDX-License-Identifier: GPL-3.0-or-later
#include "core/stage_chain.h"
#include "dsp/kernels.h"
#include "dsp/ridge.h"
#include "phy/ofdm/sss/pair_detector.h"
#include "standards/schemes/definition/presets.h"
#include "standards/schemes/definition/scheme_file.h"
#include "standards/schemes/pilots/pilot_verifier.h"
#include "standards/schemes/signals/sync_signals.h"
#include "standards/schemes/standard.h"
#include "standards/schemes/timing_correlator.h"
#include "testing.h"

namespace gr::cellsync::testing {

using namespace schemes;

namespace {

buffer<sample> frame_of(const std::string& source, int id)
{
    transmitter_config settings{ {}, { { "load", 0.0 } }, 0 };
    settings.record.scheme = source;
    settings.record.id = id;
    buffer<sample> samples(ofdm::frame_samples);
    describe().make_transmitter(settings)->render(0, 0, samples);
    return samples;
}

} // namespace

TEST(schemes_cells_come_back_through_transmitter_and_stages)
{
    for (const std::string& name : preset_names()) {
        // The presets' tables, on a narrow carrier.
        const std::string source =
            R"({"subcarriers": 72, "pattern_subcarriers": null, "base": ")" + name +
            "\"}";
        const scheme design = load_scheme(source);
        stage_chain stages(describe().modes[0].make_stages({ 0, 0, source, {} }));
        for (int turn = 0; turn < 12; ++turn) {
            const int id = turn * (design.cells() - 1) / 11;
            const int first_block = turn % design.blocks;
            buffer<sample> samples = frame_of(source, id);
            std::rotate(samples.begin(),
                        samples.begin() + first_block * design.block_samples(),
                        samples.end());
            std::vector<sighting> seen;
            stages.process(make_dwell(0, samples, memory()), seen);
            CPPUNIT_ASSERT_EQUAL_MESSAGE(name, 1, length(seen));
            CHECK_EQUAL(id, seen[0].found.record->id);
            CHECK_NEAR(0,
                       dsp::wrap_centred(seen[0].found.position +
                                             first_block * design.block_samples(),
                                         ofdm::frame_samples),
                       0.1);
        }
    }
}

TEST(schemes_timing_correlator_keeps_its_false_alarm_probability)
{
    for (const char* name : { "gcl-common", "gcl-prefix" }) {
        timing_correlator correlator(load_scheme(name), { 7e3, 120, "", {} }, { 0.2 });
        int alarms = 0;
        for (int trial = 0; trial < 200; ++trial) {
            std::vector<ofdm::symbol_timing> out;
            const auto samples = noise(ofdm::frame_samples, trial);
            correlator.process({ 0, samples, 1, memory() }, out);
            alarms += out.empty() ? 0 : 1;
        }
        CPPUNIT_ASSERT_MESSAGE(name + std::to_string(alarms), alarms > 10 && alarms < 60);
    }
}

TEST(schemes_timing_correlator_gives_the_frequency_beside_a_tone)
{
    buffer<sample> samples = frame_of("gcl-common", 3);
    dsp::rotate(samples, 0, 11e3 / ofdm::rate_hz, samples.data());
    for (int n = 0; n < length(samples); ++n)
        samples[n] += 0.3F * dsp::phasor(0.1 * n);
    std::vector<ofdm::symbol_timing> out;
    timing_correlator(load_scheme("gcl-common"), {}, {})
        .process(make_dwell(0, samples, memory()), out);
    CHECK(!out.empty());
    CHECK_NEAR(832, std::fmod(out[0].position, 4800), 6);
    CHECK_NEAR(11e3, out[0].offset_hz, 300);
}

TEST(schemes_expected_cells_pass_the_pair_detector_more_easily)
{
    const auto samples = frame_of("pair-interleaved", 30);
    const auto score_with = [&](const ofdm::expectation& expected) {
        std::vector<ofdm::symbol_timing> peaks(1);
        peaks[0].position = 832;
        std::vector<ofdm::frame_timing> out;
        ofdm::pair_detector(make_sync_format(load_scheme("pair-interleaved")),
                            { 0.02, expected })
            .process({ 0, samples, 1, memory() }, peaks, out);
        return !out.empty() && out[0].cell_number == 30 ? out[0].score : 0;
    };
    // The thresholds are log(words / probability), and there are 680 words.
    const double match = score_with({}) * std::log(680 / 0.02);
    CHECK(match > 100);
    CHECK_NEAR(match / std::log(2 / 0.02), score_with({ { 30 }, {} }), 0.01);
    CHECK_NEAR(match / std::log(1 / 0.02), score_with({ { 30 }, 0.0 }), 0.01);
    CHECK_EQUAL(0.0, score_with({ {}, 500.0 }));
}

TEST(schemes_pilots_correct_an_offset_that_is_a_symbol_rate_out)
{
    const auto samples = frame_of("pair-interleaved", 30);
    std::vector<ofdm::frame_timing> in(1);
    in[0].cell_number = 30;
    in[0].offset_hz = 13e3;
    std::vector<found_cell> out;
    pilot_verifier(load_scheme("pair-interleaved"), {}, {})
        .process({ 0, samples, 1, memory() }, in, out);
    CHECK_EQUAL(1, length(out));
    CHECK_NEAR(0, out[0].offset_hz, 5);
}

TEST(dsp_ridge_is_followed_past_a_higher_stray_peak)
{
    constexpr int width = 25;
    buffer<float> rows(std::size_t{ 8 } * width);
    std::vector<double> positions;
    for (int row = 0; row < 8; ++row) {
        positions.push_back(100 * row);
        for (int column = 0; column < width; ++column)
            rows[row * width + column] = std::max(
                0.0F, 4 - static_cast<float>(std::pow(column - 8 - 0.6 * row, 2)));
    }
    rows[3 * width + 20] = 10;
    const dsp::line_fit line = dsp::follow_ridge(rows, positions, 10);
    CHECK_NEAR(8, line.at(0), 1e-4);
    CHECK_NEAR(0.006, line.slope(), 1e-6);
}

} // namespace gr::cellsync::testing
