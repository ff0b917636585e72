// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/bcch/bcch_decoder.h"

#include "standards/gsm/sch/sch.h"

namespace gr::cellsync::gsm {

namespace {

constexpr double cell_life_s = 5;
constexpr float repeat_memory = 0.85F; // a message may change

struct tools {
    burst_reader bursts;
    equaliser soft_bits;
    sch sync_code;
    bcch code;
};

/// A tag from elsewhere may say anything.
bool is_valid(const found_cell& found, const dwell& input)
{
    return found.bsic >= 0 && found.bsic < cell_ids && found.frame_number >= 0 &&
           found.frame_number < hyperframe && std::abs(found.offset_hz) < rate_hz / 2 &&
           std::abs(found.clock_ppm) < 1e4 &&
           std::abs(input.local(found.position)) < length(input.samples) + frame_samples;
}

/// From the SCH nearest to `frame`, all of whose bits are known.
std::optional<channel>
channel_near(const dwell& input, const found_cell& found, std::int64_t frame)
{
    auto& with = input.memory.get<tools>();
    for (int apart = 1; apart <= sync_period + 1; ++apart)
        for (const std::int64_t other : { frame - apart, frame + apart })
            if (channel_of(other) == logical_channel::sch &&
                burst_reader::holds(input, found.position_of(other)))
                return sound_channel(
                    with.bursts.read(input, found.position_of(other), found.offset_hz),
                    pattern::of_whole(
                        with.sync_code.encode({ found.bsic, frame_number_of(other) })));
    return std::nullopt;
}

void update(std::optional<system_information>& known, system_information latest)
{
    if (known && !latest.cell_identity && known->network == latest.network &&
        known->area_code == latest.area_code)
        latest.cell_identity = known->cell_identity;
    known = std::move(latest);
}

} // namespace

void bcch_decoder::process(const dwell& input,
                           span<const found_cell> in,
                           std::vector<found_cell>& out)
{
    const auto is_gone = [&](const known_cell& each) {
        return std::abs(input.local(each.last_seen.position)) > cell_life_s * rate_hz;
    };
    d_cells.erase(std::remove_if(d_cells.begin(), d_cells.end(), is_gone), d_cells.end());

    for (const found_cell& found : in) {
        std::optional<cell>& record = out.emplace_back(found).record;
        if (!is_valid(found, input))
            continue;
        known_cell& known = recall(found);
        // The code can do without one burst.
        if (const int held = gather(input, known); held >= block_bursts - 1)
            if (const auto message = decode(input, known, held == block_bursts)) {
                known.is_decoded = true;
                if (const auto latest = system_information::read(*message))
                    update(known.information, *latest);
            }
        if (record && known.information)
            known.information->fill(*record);
    }
}

/// Two cells of one carrier may share a BSIC, so the frames must agree too.
bcch_decoder::known_cell& bcch_decoder::recall(const found_cell& found)
{
    auto known =
        std::find_if(d_cells.begin(), d_cells.end(), [&](const known_cell& each) {
            const found_cell& last = each.last_seen;
            const int frames = frame_number_of(found.frame_number - last.frame_number);
            return last.key().matches(found.key()) &&
                   std::abs(last.position_of(last.frame_number + frames) -
                            found.position) < burst_bits * samples_per_bit;
        });
    if (known == d_cells.end())
        known = d_cells.emplace(known);
    known->last_seen = found;
    return *known;
}

/// Returns how many bursts of the block are held, or 0 when none of them is new.
int bcch_decoder::gather(const dwell& input, known_cell& known)
{
    const found_cell& found = known.last_seen;
    const int dwell_frames = static_cast<int>(length(input.samples) / frame_samples) + 2;
    bool any_new = false;
    for (int frame = found.frame_number - dwell_frames;
         frame <= found.frame_number + dwell_frames;
         ++frame) {
        if (channel_of(frame) != logical_channel::bcch ||
            !burst_reader::holds(input, found.position_of(frame)) ||
            (known.information && known.information->cell_identity &&
             schedule_of(frame) != scheduled::si3))
            continue;
        const int index = place_in_multiframe(frame) - first_bcch_frame;
        if (const int first = frame_number_of(frame - index);
            first != known.block_frame_number) {
            known.block_frame_number = first;
            known.is_decoded = false;
            known.bursts.fill(std::nullopt);
        }
        if (known.is_decoded || known.bursts[index])
            continue;
        if (const auto paths = channel_near(input, found, frame)) {
            known.bursts[index] = burst_estimate{
                input.memory.get<tools>().bursts.read(
                    input, found.position_of(frame), found.offset_hz),
                pattern::of_training(normal_burst(found.bsic % colour_codes),
                                     normal_format),
                paths
            };
            any_new = true;
        }
    }
    return any_new ? static_cast<int>(
                         std::count_if(known.bursts.begin(),
                                       known.bursts.end(),
                                       [](const auto& each) { return each.has_value(); }))
                   : 0;
}

std::optional<octets>
bcch_decoder::decode(const dwell& input, known_cell& known, bool is_whole)
{
    auto& with = input.memory.get<tools>();
    const auto attempt = [&](const bcch::soft_block& soft) {
        const auto message = with.code.decode(soft);
        if (message)
            d_metric.assign(soft.begin(), soft.end());
        return message;
    };
    bcch::soft_block soft{};
    bcch::soft_block first_soft{}; // later passes lean on their own decisions
    for (int pass = 0; pass < equaliser::passes; ++pass) {
        for (int index = 0; index < block_bursts; ++index)
            if (auto& estimate = known.bursts[index]) {
                with.soft_bits.run(pass, *estimate);
                bcch::deinterleave(index, estimate->soft, soft);
            }
        if (const auto message = attempt(soft))
            return message;
        if (pass == 0)
            first_soft = soft;
    }

    const scheduled due = schedule_of(known.block_frame_number);
    if (!d_config.combine_repeats || !is_whole || due == scheduled::other)
        return std::nullopt;
    bcch::soft_block& sum = known.repeats[due == scheduled::si3 ? 0 : 1];
    for (int bit = 0; bit < length(sum); ++bit)
        sum[bit] = repeat_memory * sum[bit] + first_soft[bit];
    const auto message = attempt(sum);
    if (message)
        sum.fill(0);
    return message;
}

} // namespace gr::cellsync::gsm
