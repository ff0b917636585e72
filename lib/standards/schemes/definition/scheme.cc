// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/definition/scheme.h"

#include "standards/schemes/signals/sync_signals.h"
#include "support/choice.h"
#include "support/errors.h"

#include <algorithm>
#include <set>

namespace gr::cellsync::schemes {

namespace {

constexpr std::size_t longest_name = 100;

void refuse_if(bool wrong, const std::string& reason)
{
    if (wrong)
        throw std::invalid_argument(reason);
}

template <class T>
void require_set(const std::string& key, const std::vector<T>& items)
{
    refuse_if(items.empty() ||
                  std::set<T>(items.begin(), items.end()).size() != items.size(),
              key + " must list at least one value, and none twice");
}

void require_weights(const std::string& key, const std::vector<double>& weights)
{
    require_range("the number of " + key, length(weights), 1, central_subcarriers);
    for (const double weight : weights)
        require_range("the size of each of " + key, std::abs(weight), 0.01, 100.0);
}

void require_ranges(const scheme& design)
{
    refuse_if(design.name.empty() || design.name.size() > longest_name,
              "name must have 1 to " + std::to_string(longest_name) + " bytes");
    require_choice("blocks", design.blocks, std::array{ 2, 4 });
    require_range("groups", design.groups, 1, 1024);
    require_range("primaries", design.primary_count(), 1, most_primaries);
    require_range("pilot_codes", design.pilot_codes, 1, 8);
    require_range("phase_bits", design.phase_bits, 0, 3);
    require_range("pilot_seed", design.pilot_seed, 0, 255);
    require_range("rotation_deg", design.rotation_deg, -360.0, 360.0);
    require_range("subcarriers", design.subcarriers, central_subcarriers, 1200);
    refuse_if(design.subcarriers % 12 != 0, "subcarriers must be a multiple of 12");
    require_range("first_layer_groups",
                  design.first_layer_groups,
                  1,
                  design.table == table_kind::two_layer ? design.groups : 1024);
    require_set("prefixes", design.prefixes);
    require_set("antennas", design.antennas);
    for (const int count : design.antennas)
        require_choice("each of antennas", count, std::array{ 1, 2, 4 });
    require_weights("weights", design.weights);
    require_weights("second_weights", design.second_weights);
}

void require_receiver(const scheme& design)
{
    refuse_if(!design.has_primary() && design.primary_count() > 1,
              "primaries needs a P-SCH: set timing to \"primary\"");
    refuse_if(design.table == table_kind::pair && design.blocks != 2,
              "a pair has two orders, so the table \"pair\" needs 2 blocks");

    const auto needs_pair_detector = [&](bool used, const std::string& what) {
        refuse_if(
            used && !design.uses_pair_detector(),
            what + " needs the pair detector: set timing to \"primary\" and blocks to 2");
    };
    needs_pair_detector(design.layout == layout_kind::time, "the layout \"time\"");
    needs_pair_detector(design.layout == layout_kind::sum, "the layout \"sum\"");
    needs_pair_detector(design.phase_bits > 0, "phase_bits");
    needs_pair_detector(design.detection != ofdm::pair_detection::coherent, "detection");
    needs_pair_detector(design.search != search_kind::both, "search");
}

void require_scrambling(const scheme& design)
{
    const auto by_primary = [&](int place) {
        return design.is_scrambled(place, scrambling_kind::primary);
    };
    refuse_if((by_primary(0) || by_primary(1)) && !design.has_primary(),
              "scrambling by the P-SCH number needs a P-SCH: set timing to \"primary\"");
    refuse_if(design.layout == layout_kind::time &&
                  (follows_primary(design, 0) || follows_primary(design, 1)),
              "scrambling by P-SCH or by cell acts on subcarriers, and would smear the "
              "halves of the layout \"time\"");
    refuse_if(design.layout == layout_kind::sum &&
                  follows_primary(design, 0) != follows_primary(design, 1),
              "the codes of a sum share their subcarriers, so scrambling by P-SCH or by "
              "cell must cover both or neither");
}

} // namespace

bool scheme::is_scrambled(int place, scrambling_kind by) const
{
    const auto& kinds = place == 1 && second_scrambling ? *second_scrambling : scrambling;
    return std::count(kinds.begin(), kinds.end(), by) > 0 &&
           (place == 1 || by != scrambling_kind::first_code);
}

void require_possible(const scheme& design)
{
    require_ranges(design);
    require_receiver(design);
    require_scrambling(design);
    require_distinct_words(make_codebook(design));
}

} // namespace gr::cellsync::schemes
