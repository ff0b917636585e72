// SPDX-License-Identifier: GPL-3.0-or-later
#include "wcdma/ssc_decoder.h"

#include <utility>

namespace gr::cellsync::wcdma {

namespace {

bool is_same(const finding& a, const finding& b)
{
    constexpr double same_path_samples = 2;
    return a.code == b.code && std::abs(a.position - b.position) < same_path_samples &&
           std::abs(a.offset_hz - b.offset_hz) < symbol_rate_hz / 2;
}

} // namespace

void ssc_decoder::process(const dwell& input,
                          span<const finding> in,
                          std::vector<finding>& out)
{
    std::vector<finding> decided;
    for (const finding& timing : in) {
        const double slot_length = slot_samples * timing.stretch();
        const double first = first_frame_start(input.local(timing.position), slot_length);
        const double room = length(input.samples) - first - symbol_samples;
        d_one_symbol.tune({ timing.offset_hz, timing.clock_ppm });
        const auto decision = d_detector.detect(
            static_cast<int>(std::ceil(room / slot_length)), [&](int slot) {
                d_one_symbol.load(input.samples, first + slot * slot_length, 1);
                return std::as_const(d_one_symbol).at(0);
            });
        if (&timing == in.begin())
            d_metric.assign(d_detector.metric().begin(), d_detector.metric().end());
        if (!decision)
            continue;

        finding& found = decided.emplace_back(timing);
        found.code = decision->group;
        found.position = input.global(first + decision->first_slot * slot_length);
        found.score = decision->score;
        found.firm = decision->firm;
        found.state = 0;
    }

    // A firm result replaces a tentative one.
    std::stable_partition(
        decided.begin(), decided.end(), [](const finding& each) { return each.firm; });
    for (auto next = decided.begin(); next != decided.end(); ++next)
        if (std::none_of(decided.begin(), next, [&](const finding& each) {
                return is_same(each, *next);
            }))
            out.push_back(*next);
}

} // namespace gr::cellsync::wcdma
