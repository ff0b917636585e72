// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/definition/presets.h"

namespace gr::cellsync::schemes {

const std::vector<preset>& presets()
{
    static const std::vector<preset> all{
        { "pair-interleaved",
          "two m-sequences on alternate subcarriers",
          R"({"groups": 340})" },
        { "pair-bands",
          "two Zadoff-Chu sequences, one in each half of the band",
          R"({"groups": 340, "layout": "bands", "family": "zadoff-chu"})" },
        { "pair-time",
          "two Hadamard codes, one after the other in time",
          R"({"groups": 340, "layout": "time", "family": "hadamard"})" },
        { "pair-sum",
          "the sum of a strong and a weak m-sequence",
          R"({"groups": 340, "layout": "sum", "weights": 2})" },
        { "pair-sum-diagonal",
          "a sum of PN sequences, weighted per subcarrier",
          R"({"groups": 340, "layout": "sum", "family": "pn",
              "weights": [3, 1], "second_weights": [1, 3]})" },
        { "pair-sum-chained",
          "a sum whose second weight follows the first sequence",
          R"({"groups": 340, "layout": "sum", "family": "zadoff-chu", "weights": 1.4,
              "scrambling": "first-code", "detection": "in-turn"})" },
        { "pair-single",
          "as pair-interleaved, but decides on one S-SCH",
          R"({"groups": 340, "search": "one"})" },

        { "scrambled-none",
          "two Golay codes, whose peaks are low without scrambling",
          R"({"groups": 170, "family": "golay"})" },
        { "scrambled-common",
          "consecutive codes, one scrambling for all; non-coherent",
          R"({"groups": 170, "family": "hadamard", "layout": "bands",
              "scrambling": "common", "detection": "non-coherent"})" },
        { "scrambled-primary",
          "scrambled by the P-SCH number; broadcast word",
          R"({"groups": 170, "family": "hadamard", "scrambling": "primary",
              "prefixes": ["normal", "extended"], "broadcast": true})" },
        { "scrambled-cell",
          "a scrambling of its own for each cell",
          R"({"groups": 170, "family": "hadamard", "scrambling": "cell"})" },
        { "scrambled-chained",
          "scrambled by the P-SCH number and by the first code",
          R"({"groups": 170, "scrambling": ["primary", "first-code"],
              "prefixes": ["normal", "extended"], "broadcast": true})" },
        { "scrambled-two-layer",
          "16 by 16 groups, with the timing and the antennas",
          R"({"groups": 256, "table": "two-layer", "antennas": [1, 2],
              "family": "hadamard", "scrambling": "primary",
              "prefixes": ["normal", "extended"], "broadcast": true})" },
        { "scrambled-phase",
          "second code turned by 90 degrees; its sign gives the antennas",
          R"({"groups": 170, "scrambling": "primary", "rotation_deg": 90,
              "phase_bits": 1, "antennas": [1, 2]})" },

        { "gcl-common",
          "group code and common frame-sync code; repeating halves",
          R"({"timing": "halves", "blocks": 4, "table": "common", "layout": "bands",
              "family": "gcl", "length": 29, "second_length": 7,
              "groups": 28, "pilot_codes": 8})" },
        { "gcl-combination",
          "only the two codes together give the group; repeating halves",
          R"({"timing": "halves", "blocks": 4, "table": "combination", "layout": "bands",
              "family": "gcl", "groups": 60, "pilot_codes": 8})" },
        { "gcl-interleaved",
          "codes on even and odd subcarriers, timed by a P-SCH",
          R"({"blocks": 4, "table": "combination", "family": "gcl", "groups": 170})" },
        { "gcl-prefix",
          "codes on even and odd subcarriers, timed by the prefix",
          R"({"timing": "prefix", "blocks": 4, "table": "combination", "family": "gcl",
              "groups": 128, "pilot_codes": 4})" },
        { "gcl-cell",
          "the cell's own Gold code in the symbol, and a GCL frame-sync code",
          R"({"timing": "halves", "blocks": 4, "table": "common", "layout": "bands",
              "family": "gold", "length": 31, "second_family": "gcl", "second_length": 5,
              "groups": 33})" },
        { "gcl-wide",
          "Golay codes in the centre of a 5 MHz carrier",
          R"({"timing": "halves", "blocks": 4, "table": "combination", "layout": "bands",
              "family": "golay", "groups": 60, "pilot_codes": 8, "subcarriers": 300})" },
        { "gcl-scalable",
          "GCL codes over 5 MHz, of which a receiver needs only the middle",
          R"({"timing": "halves", "blocks": 4, "table": "combination", "layout": "bands",
              "family": "gcl", "groups": 60, "pilot_codes": 8, "fft_size": 512,
              "subcarriers": 300, "pattern_subcarriers": 300})" },
    };
    return all;
}

std::vector<std::string> preset_names()
{
    std::vector<std::string> names;
    for (const preset& each : presets())
        names.emplace_back(each.name);
    return names;
}

} // namespace gr::cellsync::schemes
