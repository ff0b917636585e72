// SPDX-License-Identifier: GPL-3.0-or-later
// Tests what each family of OFDM schemes is said to be good for.
#include "scheme_trials.h"

#include "phy/ofdm/findings.h"
#include "standards/schemes/codes/code_matcher.h"
#include "standards/schemes/standard.h"

namespace gr::cellsync::bench {
namespace {

using schemes::load_scheme;
using schemes::scheme;

stage_list stages_of(const std::string& source)
{
    return schemes::describe().modes.front().make_stages(
        { 7e3, default_max_clock_ppm, source, {} });
}

template <class Result>
std::vector<Result>
run(stage& step, span<const sample> samples, const std::vector<ofdm::symbol_timing>& in)
{
    buffer<sample> scaled(samples.size());
    dsp::scale(samples,
               std::sqrt(static_cast<float>(samples.size()) / dsp::energy(samples)),
               scaled.data());
    static scratch memory;
    results_of<ofdm::symbol_timing> earlier;
    earlier.items = in;
    return dynamic_cast<const results_of<Result>&>(
               step.run({ 0, scaled, 1, memory }, earlier))
        .items;
}

/// The order of a pair gives the frame timing from one S-SCH.
void single_secondary(int trials)
{
    start_table("The pair detector's first answer from 5 ms, which hold one S-SCH: right "
                "/ in the wrong half of the frame",
                { "Preset", "-6 dB", "-3 dB", "0 dB", "0 dB, from 10 ms" });
    for (const std::string name : { "pair-interleaved",
                                    "pair-bands",
                                    "pair-time",
                                    "pair-sum",
                                    "pair-sum-diagonal",
                                    "pair-sum-chained" }) {
        const scheme design = load_scheme(name);
        const stage_list stages = stages_of(name);
        table_row row{ "`" + name + "`" };
        for (const auto& [snr_db, halves] :
             { std::pair(-6, 1), { -3, 1 }, { 0, 1 }, { 0, 2 } }) {
            dsp::random dice(1);
            int right = 0;
            int swapped = 0;
            for (int index = 0; index < trials; ++index) {
                scene_cell sent = random_cell(name, design, dice);
                sent.record.frame_start =
                    8000 * dice.uniform() + dice.below(2) * ofdm::half_frame_samples;
                sent.record.offset_hz = 5e3;
                const auto samples =
                    render({ sent }, -snr_db, halves * ofdm::half_frame_samples, dice);
                const auto found = run<ofdm::frame_timing>(
                    *stages[1],
                    samples,
                    run<ofdm::symbol_timing>(*stages[0], samples, {}));
                if (!found.empty() && found[0].cell_number == sent.record.id)
                    ++(same_frame(found[0].position, sent.record.frame_start, 5)
                           ? right
                           : swapped);
            }
            row.push_back(percent(right, trials) + " / " + percent(swapped, trials));
        }
        print_row(row);
    }
}

/// How often the pair detector, given one cell's P-SCH, first names a cell that is not
/// there.
std::string
wrong_groups(const std::string& source, bool same_group, bool same_primary, int trials)
{
    const scheme design = load_scheme(source);
    const stage_list stages = stages_of(source);
    dsp::random dice(2);
    int wrong = 0;
    for (int index = 0; index < trials; ++index) {
        scene_cell near = random_cell(source, design, dice);
        near.fading = "case1";
        near.record.frame_start = 100;
        schemes::identity who = design.identity_of_id(near.record.id);
        ofdm::symbol_timing peak;
        peak.primary = who.primary;
        peak.position = near.record.frame_start + schemes::slot_samples - ofdm::fft_size;

        who.group = same_group
                        ? who.group
                        : (who.group + 1 + dice.below(design.groups - 1)) % design.groups;
        who.primary = same_primary ? who.primary : (who.primary + 1 + dice.below(2)) % 3;
        scene_cell other = near;
        other.record.id = design.id_of(who);
        other.record.frame_start += 2 * dice.uniform();
        other.record.power_dbfs = 6;
        const auto found = run<ofdm::frame_timing>(
            *stages[1],
            render({ near, other }, -10, ofdm::frame_samples, dice),
            { peak });
        wrong += !found.empty() && found[0].cell_number != near.record.id &&
                         found[0].cell_number != other.record.id
                     ? 1
                     : 0;
    }
    return percent(wrong, trials);
}

/// Scrambling lowers the peaks, and tied to the P-SCH it keeps synchronised neighbours
/// apart.
void scrambling(int trials)
{
    start_table("PAPR of the S-SCH (median / worst), and wrong groups beside a "
                "synchronised neighbour 6 dB stronger",
                { "Family",
                  "Scrambling",
                  "PAPR (dB)",
                  "Other P-SCH, other group",
                  "Other P-SCH, same group",
                  "Same P-SCH" });
    for (const auto& [family, by] : { std::pair("hadamard", "none"),
                                      { "hadamard", "common" },
                                      { "hadamard", "primary" },
                                      { "hadamard", "cell" },
                                      { "m-sequence", "none" },
                                      { "m-sequence", "primary" } }) {
        const std::string source = std::string(R"({"groups": 170, "family": ")") +
                                   family + R"(", "scrambling": ")" + by + "\"}";
        const auto [median_db, worst_db] = papr_db(load_scheme(source));
        print_row({ family,
                    by,
                    join({ median_db, worst_db }, " / "),
                    wrong_groups(source, false, false, trials),
                    wrong_groups(source, true, false, trials),
                    wrong_groups(source, false, true, trials) });
    }
}

/// How often one frame of S-SCH, at the right symbol timing, gives the wrong frame
/// position.
std::string
wrong_positions(const std::string& source, int cells, double snr_db, int trials)
{
    const scheme design = load_scheme(source);
    schemes::code_matcher matcher(design, {});
    ofdm::symbol_codec codec(ofdm::fft_size, design.sync_subcarriers());
    dsp::random dice(3);
    int wrong = 0;
    for (int index = 0; index < trials; ++index) {
        const int first_block = dice.below(design.blocks);
        std::vector<scene_cell> sent(cells, random_cell(source, design, dice));
        for (int each = 0; each < cells; ++each) {
            sent[each].record.id = (sent[each].record.id + 5 * each) % design.cells();
            sent[each].record.frame_start =
                dice.uniform() - first_block * design.block_samples();
            sent[each].fading = "case1";
        }
        const auto samples = render(sent, -snr_db, ofdm::frame_samples, dice);
        matcher.start(0, { 0, 1, 2, 3 });
        for (int block = 0; block < design.blocks; ++block)
            matcher.add(block,
                        codec.read(samples,
                                   block * design.block_samples() +
                                       schemes::slot_samples - ofdm::fft_size));
        matcher.transform();
        wrong += matcher.best().first_block != first_block ? 1 : 0;
    }
    return percent(wrong, trials);
}

/// Frame-sync codes that all cells share add up between synchronised cells.
void common_codes(int trials)
{
    start_table("Wrong frame positions from one frame, by the number of synchronised "
                "cells and the SNR of each",
                { "Table", "1 at -12 dB", "3 at -12 dB", "1 at -6 dB", "3 at -6 dB" });
    for (const std::string table : { "common", "combination" }) {
        const std::string source =
            R"({"base": "gcl-combination", "groups": 16, "pilot_codes": 1, "table": ")" +
            table + "\"}";
        table_row row{ table };
        for (const double snr_db : { -12, -6 })
            for (const int cells : { 1, 3 })
                row.push_back(wrong_positions(source, cells, snr_db, trials));
        print_row(row);
    }
}

} // namespace
} // namespace gr::cellsync::bench

int main(int argc, char** argv)
{
    using namespace gr::cellsync::bench;
    const int trials = trials_from(argc, argv, 200);
    single_secondary(trials);
    scrambling(trials);
    common_codes(trials);
}
