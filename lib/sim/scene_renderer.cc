// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/scene_renderer.h"

#include "support/limits.h"

namespace gr::cellsync {

namespace {

constexpr std::size_t block_samples = 16384;

float amplitude_of(const char* name, std::optional<double> level_dbfs)
{
    if (!level_dbfs)
        return 0;
    return static_cast<float>(
        std::sqrt(dsp::from_db(require_range(name, *level_dbfs, -300.0, 300.0))));
}

} // namespace

scene_renderer::scene_renderer(const scene& whole, const viewpoint& view)
    : d_next_sample(view.first_sample),
      d_noise_amplitude(amplitude_of("noise_dbfs", whole.noise_dbfs)),
      d_dc(amplitude_of("dc_dbfs", whole.dc_dbfs) * dsp::phasor(0.125)),
      d_noise(dsp::random(view.seed).bits(), view.first_sample),
      d_block(block_samples),
      d_taken(block_samples)
{
    require_sample_rate(view.sample_rate);
    require_center(view.center_hz);
    require_range("clock_ppm", whole.clock_ppm, -widest_clock_ppm, widest_clock_ppm);
    for (const scene_gap& each : whole.gaps) {
        const std::int64_t begin = std::llround(each.time_s * view.sample_rate);
        d_gaps.push_back({ begin, begin + each.samples });
    }
    viewpoint before_filter = view;
    if (whole.filter_order) {
        d_filter.emplace(*whole.filter_order);
        before_filter.oversampling = soft_filter::oversampling;
        before_filter.sample_rate *= soft_filter::oversampling;
        before_filter.first_sample =
            soft_filter::oversampling * view.first_sample - soft_filter::lead;
    }
    for (int index = 0; index < length(whole.cells); ++index) {
        cell_signal next = within("cell " + std::to_string(index + 1), [&] {
            return cell_signal(whole, index, before_filter);
        });
        if (next.is_visible())
            d_cells.push_back(std::move(next));
        else
            d_unseen.push_back(index);
    }
}

void scene_renderer::render(span<sample> out)
{
    while (!out.empty()) {
        if (d_taken == d_block.size())
            render_block();
        while (!d_gaps.empty() && d_gaps.front().end <= d_next_sample)
            d_gaps.pop_front();
        const bool is_lost = !d_gaps.empty() && d_gaps.front().begin <= d_next_sample;
        std::size_t count = d_block.size() - d_taken;
        if (!d_gaps.empty())
            count = std::min<std::size_t>(
                count,
                (is_lost ? d_gaps.front().end : d_gaps.front().begin) - d_next_sample);
        if (!is_lost) {
            count = std::min(count, out.size());
            std::copy_n(&d_block[d_taken], count, out.begin());
            out = out.from(count);
        }
        d_taken += count;
        d_next_sample += static_cast<std::int64_t>(count);
    }
}

void scene_renderer::render_block()
{
    std::fill(d_block.begin(), d_block.end(), d_dc);
    if (d_noise_amplitude > 0)
        for (sample& value : d_block)
            value += d_noise_amplitude * d_noise.noise();
    const span<sample> air =
        d_filter ? d_filter->next_input(d_block.size()) : span<sample>(d_block);
    for (cell_signal& each : d_cells)
        each.add_to(air, d_memory);
    if (d_filter)
        d_filter->add_output(d_block);
    d_taken = 0;
}

} // namespace gr::cellsync
