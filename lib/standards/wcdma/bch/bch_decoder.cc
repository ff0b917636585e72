// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/bch/bch_decoder.h"

#include "core/old_cells.h"
#include "support/errors.h"

namespace gr::cellsync::wcdma {

namespace {

// No block decodes where a CPICH symbol is this far under the noise.
constexpr double hopeless_snr_db = -2;

// In dwells. They are odd, so that each reading falls on other blocks of a cycle, and
// multiples of each other, so that cells are read in the same dwells and share the work.
constexpr std::array reading_periods{ 1, 1, 3, 9, 27 };

// Subtracting more cells than this is kept for a cell's first reading, and then rare.
constexpr int cheap_subtractions = 2;
constexpr int subtraction_period = reading_periods.back();

bool share_a_view(const found_cell& a, const found_cell& b)
{
    return a.conjugated == b.conjugated && a.clock_ppm == b.clock_ppm &&
           std::abs(a.offset_hz - b.offset_hz) < symbol_rate_hz / 2;
}

} // namespace

bch_decoder::bch_decoder(const config& settings)
    : d_fingers(require_range("fingers", settings.fingers, 1, most_paths))
{
}

bch_decoder::cell_state& bch_decoder::state_of(const found_cell& found)
{
    const auto known = find_cell(d_cells, found.key());
    cell_state& state = known != d_cells.end() ? *known : d_cells.emplace_back();
    state.identity = found.key();
    return state;
}

void bch_decoder::schedule(cell_state& state, bool read_new_blocks) const
{
    constexpr int most = length(reading_periods) - 1;
    state.fruitless_readings =
        read_new_blocks ? 0 : std::min(state.fruitless_readings + 1, most);
    const int period =
        reading_periods[state.information.is_complete() ? most
                                                        : state.fruitless_readings];
    state.next_reading = (d_dwells / period + 1) * period;
}

std::optional<int>
bch_decoder::decode(carrier_view& view, const found_cell& found, cell_state& state)
{
    cell_track track = track_of(found);
    view.follow_paths(track);
    std::vector<bch_reader::block> blocks;
    // A second pilot does not oblige a cell to use STTD.
    for (int antennas = track.diversity ? 2 : 1; antennas > 0 && blocks.empty();
         --antennas) {
        track.diversity = antennas == 2;
        const rake& received = view.receive(track, d_fingers);
        blocks = d_reader.read(received.broadcast(), received.symbols());
    }

    // A CRC holds by chance once in 65536 times. So a block must fit its symbols closely,
    // or else another must agree with its frame number.
    const double frame_length = frame_samples * found.stretch();
    const auto sfn_at = [&](const numbered_frame& known, double position) {
        const auto frames = std::llround((position - known.position) / frame_length);
        return static_cast<int>(
            dsp::wrap<long long>(known.sfn + frames, utra::sfn_period));
    };
    const auto numbered = [&](const bch_reader::block& each) {
        return numbered_frame{ view.position_of(view.place(track).frame_start) +
                                   each.frame * frame_length,
                               utra::block_sfn(each.bits) };
    };
    std::optional<int> sfn;
    for (const bch_reader::block& each : blocks) {
        const numbered_frame own = numbered(each);
        const auto agrees = [&](const numbered_frame& other) {
            return std::abs(other.position - own.position) > frame_length &&
                   sfn_at(other, own.position) == own.sfn;
        };
        const bool trusted =
            each.certain || (state.last_block && agrees(*state.last_block)) ||
            std::any_of(
                blocks.begin(), blocks.end(), [&](const bch_reader::block& other) {
                    return agrees(numbered(other));
                });
        state.last_block = own;
        if (!trusted || !state.information.read(each.bits))
            continue;
        state.blocks_read.set(own.sfn / utra::frames_per_block % cycle_blocks);
        if (!sfn) {
            sfn = sfn_at(own, found.position);
            state.sttd = track.diversity;
        }
    }
    return sfn;
}

void bch_decoder::process(const dwell& input,
                          span<const found_cell> in,
                          std::vector<found_cell>& out)
{
    forget_old_cells(d_cells, input.global(0), rate_hz);
    auto& view = input.memory.get<carrier_view>();
    const found_cell* leader = in.begin(); // the strongest cell of the present carrier
    const found_cell* subtracted_end = nullptr; // null until the carrier is loaded
    for (const found_cell& found : in) {
        if (!share_a_view(found, *leader)) {
            leader = &found;
            subtracted_end = nullptr;
        }
        if (!found.record)
            continue;
        cell& record = *out.emplace_back(found).record;
        cell_state& state = state_of(found);

        if (d_dwells >= state.next_reading &&
            record.snr_db.value_or(0) > hopeless_snr_db) {
            const auto read_before = state.blocks_read;
            if (subtracted_end == nullptr) {
                view.load(input, tuning_of(*leader), leader->position);
                subtracted_end = leader;
            }
            record.sfn = decode(view, found, state);
            const bool may_subtract = &found - subtracted_end <= cheap_subtractions ||
                                      state.next_reading == 0 ||
                                      d_dwells % subtraction_period == 0;
            if (!record.sfn && subtracted_end != &found && may_subtract) {
                for (; subtracted_end != &found; ++subtracted_end) {
                    cell_track stronger = track_of(*subtracted_end);
                    view.follow_paths(stronger);
                    view.subtract(stronger);
                }
                record.sfn = decode(view, found, state);
            }
            schedule(state, state.blocks_read != read_before);
            if (&found == in.begin())
                d_metric.assign(d_reader.soft_bits().begin(), d_reader.soft_bits().end());
        }
        if (state.blocks_read.any()) {
            record.status = status_decoded;
            record.sttd = state.sttd;
            state.information.fill(record);
        }
    }
    ++d_dwells;
}

} // namespace gr::cellsync::wcdma
