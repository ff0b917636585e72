// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/schemes/frame.h"

#include <algorithm>
#include <optional>
#include <string>

namespace gr::cellsync::schemes {

enum class family_kind { hadamard, m_sequence, zadoff_chu, gcl, pn, gold, golay };
enum class layout_kind { interleaved, bands, time, sum };
enum class scrambling_kind { none, common, primary, cell, first_code };
enum class table_kind { pair, two_layer, common, combination };
enum class timing_kind { primary, halves, prefix };
enum class search_kind { both, one };

// Their names in a scheme file, in the same order.
inline constexpr std::array family_names{ "hadamard", "m-sequence", "zadoff-chu", "gcl",
                                          "pn",       "gold",       "golay" };
inline constexpr std::array layout_names{ "interleaved", "bands", "time", "sum" };
inline constexpr std::array scrambling_names{
    "none", "common", "primary", "cell", "first-code"
};
inline constexpr std::array table_names{ "pair", "two-layer", "common", "combination" };
inline constexpr std::array timing_names{ "primary", "halves", "prefix" };
inline constexpr std::array search_names{ "both", "one" };
inline constexpr std::array detection_names{ "coherent", "non-coherent", "in-turn" };

/// What tells one cell of a scheme from another.
struct identity {
    int group = 0;
    int primary = 0;
    int pilot_code = 0;
    int antenna_choice = 0; ///< an index into the scheme's `antennas`
};

/// A synchronisation scheme, as data. docs/ofdm-schemes.md describes the keys.
struct scheme {
    std::string name = "custom";
    std::string summary;

    timing_kind timing = timing_kind::primary;
    int blocks = 2; ///< of a frame, each with one S-SCH
    int groups = 168;
    std::optional<int> primaries;
    int pilot_codes = 1;
    std::vector<int> antennas{ 1 };

    table_kind table = table_kind::pair;
    int first_layer_groups = 16;
    int phase_bits = 0;

    layout_kind layout = layout_kind::interleaved;
    family_kind family = family_kind::m_sequence;
    std::optional<family_kind> second_family;
    std::optional<int> length;
    std::optional<int> second_length;
    std::vector<scrambling_kind> scrambling;
    std::optional<std::vector<scrambling_kind>> second_scrambling;
    std::vector<double> weights{ 1 };
    std::vector<double> second_weights{ 1 };
    double rotation_deg = 0;

    std::vector<prefix_kind> prefixes{ prefix_kind::normal };
    std::optional<int> fft_size; ///< of the link
    double spacing_hz = usual_spacing_hz;
    std::optional<int> prefix_samples; ///< the normal one, in samples of the link
    int subcarriers = most_central_subcarriers;
    std::optional<int> pattern_subcarriers; ///< of an S-SCH that is wider than the centre

    bool broadcast = false;
    int pilot_seed = 0;

    ofdm::pair_detection detection = ofdm::pair_detection::coherent;
    search_kind search = search_kind::both;

    /// No key: whether the receiver takes all of a wide pattern, or only its middle.
    bool full_width = false;
    scheme at_width(bool full) const
    {
        scheme seen = *this;
        seen.full_width = full;
        return seen;
    }

    /// The receiver's.
    sampling grid() const;
    slot_format slot(int prefix_index) const
    {
        return { prefixes[prefix_index], grid() };
    }

    bool has_primary() const { return timing == timing_kind::primary; }
    bool uses_pair_detector() const { return has_primary() && blocks == 2; }
    int primary_count() const { return primaries.value_or(has_primary() ? 3 : 1); }
    int cells() const { return groups * primary_count() * pilot_codes; }
    int second_layer_groups() const
    {
        return (groups + first_layer_groups - 1) / first_layer_groups;
    }

    /// `place` is 0 for the first code of the pair, and 1 for the second.
    family_kind family_of(int place) const
    {
        return place == 0 ? family : second_family.value_or(family);
    }
    bool is_scrambled(int place, scrambling_kind by) const;

    int central_subcarriers() const
    {
        return std::min(subcarriers, most_central_subcarriers);
    }
    int sent_sync_subcarriers() const
    {
        return has_primary() ? std::min(subcarriers, most_primary_subcarriers)
                             : pattern_subcarriers.value_or(central_subcarriers());
    }
    bool has_wide_pattern() const
    {
        return sent_sync_subcarriers() > central_subcarriers();
    }

    /// Those that the receiver takes, in all and of the S-SCH.
    int seen_subcarriers() const
    {
        return std::max(central_subcarriers(), full_width ? sent_sync_subcarriers() : 0);
    }
    int sync_subcarriers() const
    {
        return std::min(sent_sync_subcarriers(), seen_subcarriers());
    }

    int block_samples() const { return grid().frame_samples() / blocks; }
    int sync_slot(int block) const { return block * slots_per_frame / blocks; }

    /// The P-SCH ends the slot, so it lies at the same time with either prefix.
    int secondary_symbol(const slot_format& slot) const
    {
        return slot.symbols() - (has_primary() ? 2 : 1);
    }

    int id_of(const identity& who) const
    {
        return (who.group * primary_count() + who.primary) * pilot_codes + who.pilot_code;
    }
    identity identity_of_id(int id) const
    {
        const int code = id / pilot_codes;
        return { code / primary_count(), code % primary_count(), id % pilot_codes };
    }

    /// The codebook has a row for each group and number of antennas.
    int rows() const { return groups * static_cast<int>(antennas.size()); }
    int row_of(const identity& who) const
    {
        return who.antenna_choice * groups + who.group;
    }

    /// A finding's `cell_number` before the pilots: the row and the P-SCH number.
    int codes() const { return rows() * primary_count(); }
    identity identity_of_code(int code) const
    {
        const int row = code / primary_count();
        return { row % groups, code % primary_count(), 0, row / groups };
    }
};

/// Throws std::invalid_argument, with the reason, unless the scheme can be sent and
/// found.
void require_possible(const scheme& design);

} // namespace gr::cellsync::schemes
