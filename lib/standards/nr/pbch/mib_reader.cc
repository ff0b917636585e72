// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/pbch/mib_reader.h"

#include "dsp/kernels.h"
#include "standards/nr/pbch/pilot_match.h"

#include <map>
#include <numeric>
#include <set>

namespace gr::cellsync::nr {

namespace {

constexpr double offset_doubt = 0.2; // of a candidate, in subcarriers

// That of a block at 3 dB, of which the stream holds far more than is needed.
constexpr double ample_score = 300;

// Frame numbers are tried modulo 64. A carry beyond that within a dwell is rare.
constexpr int half_frames_tried = 128;
constexpr std::size_t most_sums_decoded = 4;
constexpr std::size_t most_blocks = 32;

} // namespace

mib_reader::mib_reader(const block_format& format,
                       block_reader& reader,
                       int likely_candidates)
    : d_format(&format), d_reader(&reader), d_likely_candidates(likely_candidates)
{
}

std::optional<decoded_block> mib_reader::add(const block_candidate& candidate)
{
    std::vector<block_place> places;
    candidate.for_each_block(
        d_reader->spacing().rate_hz(),
        length(d_reader->input().samples),
        [&](double position) {
            if (std::none_of(
                    d_blocks.begin(), d_blocks.end(), [&](const soft_block& each) {
                        return std::abs(each.place.position - position) < symbol_samples;
                    }))
                places.push_back({ position, candidate.offset_hz });
        });
    const std::size_t earlier = d_blocks.size();
    if (earlier < most_blocks)
        add_blocks(std::move(places));
    if (d_blocks.size() == earlier)
        return std::nullopt;

    const auto is_better = [](const soft_block& a, const soft_block& b) {
        return a.score > b.score;
    };
    std::sort(d_blocks.begin() + static_cast<std::ptrdiff_t>(earlier),
              d_blocks.end(),
              is_better);
    if (auto found = decode({ &d_blocks[earlier], 1 }); found || d_blocks.size() == 1)
        return found;
    std::sort(d_blocks.begin(), d_blocks.end(), is_better);
    return decode(d_blocks);
}

void mib_reader::add_blocks(std::vector<block_place> places)
{
    std::vector<received_block> blocks;
    blocks.reserve(places.size());
    for (const block_place& place : places)
        blocks.push_back(d_reader->read(place));
    const auto match = match_pilots(*d_format, blocks);
    if (!match)
        return;

    const block_grid pilots = d_format->known_part(match->pilot_index);
    const auto channel_of = [&](const received_block& block) {
        d_reader->fit().add(block.grid, pilots, block.heard);
        return d_reader->fit().solve({ 0, 0.5 });
    };
    leakage_meter leakage;
    double best_score = 0;
    for (std::size_t n = 0; n < places.size(); ++n) {
        places[n].position += match->delays[n];
        places[n].step_turns = match->step_turns;
        const received_block block = d_reader->read(places[n]);
        const block_channel channel = channel_of(block);
        best_score = std::max(best_score, channel.score);
        block_grid model = pilots;
        apply_channel(channel, block.heard, model);
        add_leakage(block.grid, model, channel.noise, leakage);
    }
    const double trust =
        leakage.weight() / (leakage.weight() + std::pow(offset_doubt, -2));

    for (block_place& place : places) {
        place.move_offset(trust * leakage.offset() * d_reader->spacing().spacing_hz(),
                          d_reader->spacing());
        const received_block block = d_reader->read(place, best_score < ample_score);
        const block_channel channel = channel_of(block);
        place.position += channel.delay;
        soft_block& soft = d_blocks.emplace_back(
            soft_block{ place, match->pilot_index, channel.score, {} });
        const auto weight = static_cast<float>(1 / channel.noise);
        for (int m = 0; m < block_format::data_count; ++m) {
            const int at = d_format->data_places()[m];
            soft.data[m] = block.grid.values[at] *
                           std::conj(channel.gains[at % block_subcarriers]) * weight;
        }
    }
}

std::optional<decoded_block> mib_reader::decode(span<const soft_block> blocks) const
{
    // With eight candidates, the first four DM-RS mean what they mean with four, and
    // more.
    if (std::all_of(blocks.begin(), blocks.end(), [](const soft_block& each) {
            return each.pilot_index < 4;
        })) {
        auto found = decode(blocks, { false, 8 });
        if (found && found->fields.get(mib::half_frame) == 0) {
            found->pattern.candidates = d_likely_candidates;
            found->shows_candidates = false;
        }
        return found;
    }
    const auto found = decode(blocks, { false, d_likely_candidates });
    return found ? found : decode(blocks, { false, 12 - d_likely_candidates });
}

std::optional<mib_reader::differences> mib_reader::differences_of(
    span<const soft_block> blocks, const burst_pattern& pattern, const mib& first) const
{
    const numerology& spacing = d_reader->spacing();
    const auto burst_start_s = [&](const soft_block& block) {
        return block.place.position / spacing.rate_hz() -
               spacing.time_s(
                   pattern.first_symbol(block.pilot_index % pattern.candidates));
    };
    differences all;
    const std::uint32_t first_word = d_format->scrambled(first);
    for (const soft_block& block : blocks) {
        const mib own = first.later(std::lround(
            (burst_start_s(block) - burst_start_s(blocks[0])) / half_frame_s));
        if (pattern.pilot_index(block.pilot_index % pattern.candidates,
                                own.get(mib::half_frame)) != block.pilot_index)
            return std::nullopt;
        all.push_back(d_format->scrambled(own) ^ first_word);
    }
    return all;
}

std::optional<decoded_block> mib_reader::decode(span<const soft_block> blocks,
                                                const burst_pattern& pattern) const
{
    std::set<differences> ways;
    for (int count = 0; count < (blocks.size() > 1 ? half_frames_tried : 2); ++count)
        if (auto way = differences_of(blocks, pattern, mib{}.later(count)))
            ways.insert(std::move(*way));

    std::vector<polar_code::soft_word> words;
    for (const soft_block& block : blocks)
        words.push_back(
            d_format->soft_word(block.data, block.pilot_index % pattern.candidates));

    struct sum {
        const differences* way;
        polar_code::soft_word soft;
    };
    std::multimap<float, sum, std::greater<>> by_energy;
    for (const differences& way : ways) {
        sum total{ &way, {} };
        for (std::size_t n = 0; n < blocks.size(); ++n) {
            const polar_code::word flips = block_format::code_word(way[n]);
            for (int bit = 0; bit < polar_code::size; ++bit)
                total.soft[bit] += words[n][bit] * static_cast<float>(1 - 2 * flips[bit]);
        }
        by_energy.emplace(
            std::inner_product(
                total.soft.begin(), total.soft.end(), total.soft.begin(), 0.0F),
            total);
        if (by_energy.size() > most_sums_decoded)
            by_energy.erase(std::prev(by_energy.end()));
    }

    // A wrong way can turn one strong block into a valid word with another frame number.
    for (const auto& [energy, total] : by_energy)
        if (const auto fields = energy > 0 ? d_format->decode(total.soft) : std::nullopt;
            fields && differences_of(blocks, pattern, *fields) == *total.way)
            return decoded_block{ { d_format,
                                    *fields,
                                    pattern,
                                    blocks[0].pilot_index % pattern.candidates,
                                    blocks[0].place },
                                  true };
    return std::nullopt;
}

} // namespace gr::cellsync::nr
