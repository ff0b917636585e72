// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/code_group/ssc_decoder.h"

#include <utility>

namespace gr::cellsync::wcdma {

namespace {

// Beside a cell whose group is certain, step 3 finds the weak ones better.
constexpr int slots_beside_a_cell = 3 * frame_slots;

bool is_same(const frame_timing& a, const frame_timing& b)
{
    constexpr double same_path_samples = 2;
    return a.group == b.group && std::abs(a.position - b.position) < same_path_samples &&
           std::abs(a.offset_hz - b.offset_hz) < symbol_rate_hz / 2;
}

} // namespace

void ssc_decoder::process(const dwell& input,
                          span<const slot_timing> in,
                          std::vector<frame_timing>& out)
{
    std::vector<frame_timing> decided;
    for (const slot_timing& timing : in) {
        const double slot_length = slot_samples * timing.stretch();
        const double first = first_frame_start(input.local(timing.position), slot_length);
        const double room = length(input.samples) - first - symbol_samples;
        d_one_symbol.tune({ timing.offset_hz, timing.clock_ppm });
        auto slots = static_cast<int>(std::ceil(room / slot_length));
        if (std::any_of(decided.begin(), decided.end(), [&](const frame_timing& each) {
                return each.firm && each.offset_hz == timing.offset_hz;
            }))
            slots = std::min(slots, slots_beside_a_cell);
        const auto decision = d_detector.detect(slots, [&](int slot) {
            d_one_symbol.load(input.samples, first + slot * slot_length, 1);
            return std::as_const(d_one_symbol).at(0);
        });
        if (&timing == in.begin())
            d_metric.assign(d_detector.metric().begin(), d_detector.metric().end());
        if (!decision)
            continue;

        frame_timing& found = decided.emplace_back(frame_timing{ timing });
        found.group = decision->group;
        found.position = input.global(first + decision->first_slot * slot_length);
        found.score = decision->score;
        found.firm = decision->firm;
    }

    // A firm result replaces a tentative one.
    std::stable_partition(decided.begin(), decided.end(), [](const frame_timing& each) {
        return each.firm;
    });
    for (auto next = decided.begin(); next != decided.end(); ++next)
        if (std::none_of(decided.begin(), next, [&](const frame_timing& each) {
                return is_same(each, *next);
            }))
            out.push_back(*next);
}

} // namespace gr::cellsync::wcdma
