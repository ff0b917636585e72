// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/kernels.h"
#include "phy/ofdm/symbol_codec.h"
#include "sim/scene_renderer.h"
#include "standards/schemes/definition/presets.h"
#include "standards/schemes/definition/scheme_file.h"
#include "standards/schemes/signals/sync_signals.h"
#include "support/text.h"

#include <cstdio>

/// What the two benchmarks of the OFDM schemes share.
namespace gr::cellsync::bench {

using table_row = std::vector<std::string>;

inline int trials_from(int argc, char** argv, int usual)
{
    if (argc == 1)
        return usual;
    if (argc == 3 && std::string(argv[1]) == "--trials" && std::atoi(argv[2]) > 0)
        return std::atoi(argv[2]);
    std::fprintf(stderr, "Usage: %s [--trials N]\n", argv[0]);
    std::exit(2);
}

inline void print_row(const table_row& row)
{
    std::printf("| %s |\n", join(row, " | ").c_str());
    std::fflush(stdout);
}

/// As Markdown, so that it can go into the manual.
inline void start_table(const std::string& title, const table_row& header)
{
    std::printf("\n%s\n\n", title.c_str());
    print_row(header);
    print_row(table_row(header.size(), "---"));
}

inline std::string percent(int count, int total)
{
    return fixed_text(100.0 * count / total, 1) + " %";
}

/// Any cell of the scheme, at 0 dBFS and any timing.
inline scene_cell
random_cell(const std::string& source, const schemes::scheme& design, dsp::random& dice)
{
    scene_cell sent;
    sent.record.standard = "ofdm";
    sent.record.scheme = source;
    sent.record.id = dice.below(design.cells());
    sent.record.ports = design.antennas[dice.below(length(design.antennas))];
    sent.record.cp = schemes::prefix_names[static_cast<int>(
        design.prefixes[dice.below(length(design.prefixes))])];
    sent.record.frame_start = dice.uniform() * ofdm::frame_samples;
    sent.record.power_dbfs = 0;
    return sent;
}

inline buffer<sample> render(const std::vector<scene_cell>& cells,
                             std::optional<double> noise_dbfs,
                             int count,
                             dsp::random& dice)
{
    scene whole;
    whole.cells = cells;
    whole.noise_dbfs = noise_dbfs;
    buffer<sample> samples(count);
    scene_renderer(whole, { ofdm::rate_hz, {}, dice.bits() }).render(samples);
    return samples;
}

inline bool same_frame(double a, double b, double tolerance)
{
    return std::abs(dsp::wrap_centred(a - b, ofdm::frame_samples)) < tolerance;
}

/// The median and the worst peak-to-average power of all of a scheme's S-SCH, in dB.
inline std::array<std::string, 2> papr_db(const schemes::scheme& design)
{
    constexpr int size = 4 * ofdm::fft_size; // to catch the peaks between samples
    const ofdm::pair_codebook codebook = schemes::make_codebook(design);
    ofdm::symbol_codec codec(size, codebook.subcarriers());
    buffer<sample> word(codebook.subcarriers());
    buffer<float> ratios;
    for (int code = 0; code < design.codes(); ++code)
        for (int block = 0; block < design.blocks; ++block) {
            const schemes::identity who = design.identity_of_code(code);
            codebook.word(who.primary, design.row_of(who), block, word);
            buffer<sample> waveform(size);
            buffer<float> powers(size);
            codec.add(word, 1, 0, 0, waveform);
            dsp::add_power(waveform, powers.data());
            ratios.push_back(powers[dsp::index_of_max(powers)] * size / dsp::sum(powers));
        }
    const float worst = ratios[dsp::index_of_max(ratios)];
    return { fixed_text(dsp::to_db(dsp::median_in_place(ratios)), 1),
             fixed_text(dsp::to_db(worst), 1) };
}

} // namespace gr::cellsync::bench
