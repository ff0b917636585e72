// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/sib1/grant_search.h"

#include "dsp/thresholds.h"

#include <numeric>

namespace gr::cellsync::lte {

namespace {

constexpr int redundancy_versions = 4;
constexpr std::size_t most_familiar = std::size_t{ 8 } * redundancy_versions;
constexpr float kept_per_subframe = 15.0F / 16; // of the sums

// Per subframe. A false grant only adds noise to a block, which has its own CRC.
constexpr double false_grant_probability = 0.03;
constexpr double missed_cfi_probability = 0.01;

/// The correlation of soft bits with a pattern that repeats.
double agreement(span<const float> soft, const bit_vector& pattern)
{
    float sum = 0;
    for (std::size_t first = 0; first < soft.size(); first += pattern.size())
        for (std::size_t i = 0; i < std::min(pattern.size(), soft.size() - first); ++i)
            sum += soft[first + i] * static_cast<float>(1 - 2 * pattern[i]);
    return sum;
}

double energy_of(span<const float> soft)
{
    return std::inner_product(soft.begin(), soft.end(), soft.begin(), 1e-20F);
}

bit_vector with_version(bit_vector dci, const cell_format& cell, int redundancy_version)
{
    const int place = redundancy_version_place(cell);
    dci[place] = redundancy_version / 2;
    dci[place + 1] = redundancy_version % 2;
    return dci;
}

/// The bits of format 1A's codeword that differ between version 0 and another. The code
/// is linear, so they are the same whatever the other fields hold.
bit_vector version_flips(const cell_format& cell, int redundancy_version)
{
    const bit_vector blank(dci_bits(cell, false));
    bit_vector flips = encode_dci(with_version(blank, cell, redundancy_version));
    const bit_vector plain = encode_dci(blank);
    std::transform(
        flips.begin(), flips.end(), plain.begin(), flips.begin(), std::bit_xor());
    return flips;
}

} // namespace

double grant_search::reading::score(const bit_vector& codeword) const
{
    return codeword.size() == circular.size()
               ? agreement(circular, codeword) / std::sqrt(energy)
               : 0;
}

std::optional<grant_search::result>
grant_search::find(subframe_receiver& receiver, int sfn, bool is_new)
{
    d_cell = receiver.selected();
    d_readings.clear();
    for (const control_region& region : likely_regions(receiver)) {
        const std::size_t first = d_readings.size();
        read_candidates(receiver, region);
        for (std::size_t i = first; is_new && i < d_readings.size(); ++i)
            if (const auto dci = decode(d_readings[i].circular)) {
                learn(*dci);
                return best_familiar(sfn); // the first half of 8 CCEs decodes as 4, too
            }
    }
    if (is_new)
        decode_sums(sfn);
    return best_familiar(sfn);
}

/// The likeliest first.
std::vector<control_region>
grant_search::likely_regions(subframe_receiver& receiver) const
{
    const auto soft = receiver.soft_bits(pcfich_elements(d_cell),
                                         pcfich_scrambling(d_cell.pci, sib1_subframe));
    const auto score = [&](int cfi) {
        return agreement(soft, cfi_pattern(cfi)) / std::sqrt(energy_of(soft));
    };
    std::array<int, highest_cfi> cfis{ 1, 2, 3 };
    std::stable_sort(
        cfis.begin(), cfis.end(), [&](int a, int b) { return score(a) > score(b); });

    // Two codewords differ in two bits of three, which sets the spread of their scores.
    const double margin =
        std::sqrt(8.0 / 3) * dsp::normal_threshold(missed_cfi_probability);
    std::vector<control_region> regions;
    for (const int cfi : cfis)
        for (const int phich_factor : { 0, 1, 2 })
            if (score(cfi) >= score(cfis[0]) - margin &&
                (d_cell.layout.tdd || phich_factor == 1))
                regions.push_back({ cfi, phich_factor });
    return regions;
}

void grant_search::read_candidates(subframe_receiver& receiver,
                                   const control_region& region)
{
    constexpr std::size_t cce_bits = std::size_t{ 2 } * elements_per_cce;
    const auto space =
        receiver.soft_bits(region.common_space(d_cell), pdcch_scrambling(d_cell.pci, 0));
    for (const bool compact : { false, true })
        for (const cce_run place : common_candidates) {
            if (cce_bits * (place.first + place.count) > space.size())
                continue;
            const auto soft = space.part(cce_bits * place.first, cce_bits * place.count);
            buffer<float> circular(std::size_t{ 3 } *
                                   (dci_bits(d_cell, compact) + dci_crc_bits));
            for (std::size_t i = 0, at = 0; i < soft.size(); ++i) {
                circular[at] += soft[i];
                at = at + 1 < circular.size() ? at + 1 : 0;
            }
            d_readings.push_back({ region, place, std::move(circular), energy_of(soft) });
        }
}

/// Empty unless the CRC is that of the SI-RNTI and the fields make sense.
std::optional<bit_vector> grant_search::decode(span<const float> circular)
{
    const std::vector<int> order = circular_buffer_order(length(circular) / 3);
    buffer<float> soft(circular.size());
    for (std::size_t i = 0; i < circular.size(); ++i)
        soft[order[i]] = circular[i];
    bit_vector bits;
    d_code.decode(soft, bits);
    bit_vector dci(bits.begin(), bits.end() - dci_crc_bits);
    if (with_si_crc(dci) != bits || !grant::unpack(dci, d_cell, 0))
        return std::nullopt;
    return dci;
}

/// A cell tends to repeat its grant in the same place, either unchanged or with the
/// redundancy versions in their usual order.
void grant_search::decode_sums(int sfn)
{
    const bit_vector flips = version_flips(d_cell, usual_redundancy_version(sfn));
    for (const reading& each : d_readings)
        for (int cycles = 0; cycles <= (each.circular.size() == flips.size() ? 1 : 0);
             ++cycles) {
            buffer<float>& sums = d_sums[{ each.region.cfi,
                                           each.region.phich_factor,
                                           each.place.first,
                                           each.place.count,
                                           length(each.circular),
                                           cycles }];
            const bool is_first = sums.empty();
            sums.resize(each.circular.size());
            for (std::size_t i = 0; i < sums.size(); ++i)
                sums[i] =
                    kept_per_subframe * sums[i] +
                    each.circular[i] * static_cast<float>(1 - 2 * cycles * flips[i]);
            if (const auto dci = is_first ? std::nullopt : decode(sums))
                learn(*dci);
        }
}

void grant_search::learn(bit_vector dci)
{
    if (std::any_of(d_familiar.begin(),
                    d_familiar.end(),
                    [&](const familiar_grant& each) { return each.dci == dci; }))
        return;
    ++d_lessons;
    const bool compact = length(dci) == dci_bits(d_cell, true);
    for (int version = 0; version < (compact ? 1 : redundancy_versions); ++version) {
        if (!compact)
            dci = with_version(dci, d_cell, version);
        d_familiar.push_back({ dci, encode_dci(dci) });
    }
    while (d_familiar.size() > most_familiar)
        d_familiar.pop_front();
}

std::optional<grant_search::result> grant_search::best_familiar(int sfn) const
{
    const auto tries = static_cast<double>(d_readings.size() * d_familiar.size());
    if (tries == 0)
        return std::nullopt;
    std::optional<result> best;
    const double threshold = dsp::normal_threshold(false_grant_probability / tries);
    for (const reading& each : d_readings)
        for (const familiar_grant& known : d_familiar)
            if (const double score = each.score(known.codeword);
                score > (best ? best->score : threshold))
                best = { { each.region, each.place, known.dci },
                         grant::unpack(known.dci, d_cell, sfn).value(),
                         score };
    return best;
}

} // namespace gr::cellsync::lte
