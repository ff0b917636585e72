// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/definition/scheme.h"

#include "standards/schemes/signals/sync_signals.h"
#include "support/choice.h"
#include "support/limits.h"

#include <algorithm>
#include <numeric>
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
    require_range("the number of " + key, length(weights), 1, most_central_subcarriers);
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

void require_numerology(const scheme& design)
{
    require_range("spacing_hz", design.spacing_hz, 1e3, 480e3);
    const int size =
        require_range("fft_size", design.fft_size.value_or(ofdm::fft_size), 64, 4096);
    require_range("subcarriers",
                  design.subcarriers,
                  48,
                  design.fft_size ? std::min(size - 1, 3300) : 1200);
    refuse_if(design.subcarriers % 12 != 0, "subcarriers must be a multiple of 12");
    if (design.prefix_samples) {
        refuse_if(!design.fft_size,
                  "prefix_samples needs fft_size, whose samples it counts");
        require_range(
            "prefix_samples", *design.prefix_samples, (size + 31) / 32, size / 2);
        const int step = size / std::gcd(size, ofdm::fft_size);
        refuse_if(*design.prefix_samples % step != 0,
                  "with this fft_size, prefix_samples must be a multiple of " +
                      std::to_string(step));
    }
    if (design.pattern_subcarriers) {
        refuse_if(design.has_primary(),
                  "pattern_subcarriers needs a scheme without a P-SCH: set timing to "
                  "\"halves\" or \"prefix\"");
        require_range("pattern_subcarriers",
                      *design.pattern_subcarriers,
                      design.central_subcarriers(),
                      std::min(design.subcarriers, 600));
        refuse_if(*design.pattern_subcarriers % 12 != 0,
                  "pattern_subcarriers must be a multiple of 12");
    }
    refuse_if(design.at_width(true).grid().rate_hz() > highest_sample_rate,
              "the pattern is too wide at this spacing_hz");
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

sampling scheme::grid() const
{
    const int narrow_slot =
        prefix_samples
            ? symbols_in_slot(prefix_kind::normal) *
                  (ofdm::fft_size + *prefix_samples * ofdm::fft_size / *fft_size)
            : slot_samples;
    return { spacing_hz, narrow_slot, oversampling_for(seen_subcarriers()) };
}

bool scheme::is_scrambled(int place, scrambling_kind by) const
{
    const auto& kinds = place == 1 && second_scrambling ? *second_scrambling : scrambling;
    return std::count(kinds.begin(), kinds.end(), by) > 0 &&
           (place == 1 || by != scrambling_kind::first_code);
}

void require_possible(const scheme& design)
{
    require_ranges(design);
    require_numerology(design);
    require_receiver(design);
    require_scrambling(design);
    require_distinct_words(make_codebook(design.at_width(true)));
    if (design.has_wide_pattern())
        within("in the middle of the pattern",
               [&] { require_distinct_words(make_codebook(design)); });
}

} // namespace gr::cellsync::schemes
