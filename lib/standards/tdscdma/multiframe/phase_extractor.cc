// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/tdscdma/multiframe/phase_extractor.h"

#include "dsp/kernels.h"
#include "support/choice.h"

namespace gr::cellsync::tdscdma {

phase_extractor::phase_extractor(const config& settings)
    : d_combines(require_choice(
                     "paths", settings.paths, std::array{ "combined", "strongest" }) == 0)
{
}

void phase_extractor::process(const dwell& input,
                              span<const found_cell> in,
                              std::vector<phased_cell>& out)
{
    residual rest(input);
    for (int index = 0; index < length(in); ++index) {
        const cell_track track = track_of(in[index], input);
        if (!in[index].is_valid())
            continue;
        std::vector<sample>& values =
            out.emplace_back(phased_cell{ in[index], {} }).phases;
        if (track.subframes == 0)
            continue;

        d_rake.read(rest.samples(), track, in[index]);
        for (int subframe = 0; subframe < track.subframes; ++subframe)
            values.push_back(d_combines ? combined_value(subframe)
                                        : strongest_value(subframe));
        if (const float energy = dsp::energy(values); std::isnormal(energy))
            dsp::scale(values,
                       std::sqrt(static_cast<float>(values.size())) / std::sqrt(energy),
                       values.data());
        d_pilots.clear_away(input, in, index, rest);
    }

    d_metric.clear();
    if (!out.empty())
        for (const sample value : out.front().phases)
            d_metric.push_back(
                static_cast<float>(360 * dsp::wrap(dsp::turns_of(value), 1.0)));
}

sample phase_extractor::product(int subframe, int lag) const
{
    return d_rake.sync_gain(subframe, lag) *
           std::conj(d_rake.midamble_gain(subframe, lag));
}

sample phase_extractor::combined_value(int subframe) const
{
    sample total = 0;
    for (const rake::finger& path : d_rake.fingers())
        total += path.weight * product(subframe, path.lag);
    return total;
}

sample phase_extractor::strongest_value(int subframe) const
{
    int strongest = 0;
    float largest = 0;
    for (int lag = -echo_reach; lag <= echo_reach; lag += samples_per_chip)
        if (const float power = dsp::power(d_rake.sync_gain(subframe, lag));
            power > largest) {
            largest = power;
            strongest = lag;
        }
    return product(subframe, strongest);
}

} // namespace gr::cellsync::tdscdma
