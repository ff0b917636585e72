// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/recorded_signal.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"
#include "support/limits.h"
#include "support/text.h"

namespace gr::cellsync {

namespace {
constexpr std::size_t longest_loop_samples = std::size_t{ 1 } << 23;
}

recorded_signal::recorded_signal(recording& input, double clock_ppm, double frame_s)
    : d_rate_hz(require_sample_rate(input.sample_rate()))
{
    buffer<sample> loop;
    for (auto piece = input.read(longest_loop_samples); !piece.empty();
         piece = input.read(longest_loop_samples - loop.size()))
        loop.insert(loop.end(), piece.begin(), piece.end());

    // A last frame that lacks only a few samples is made up with silence.
    const double frame_samples = d_rate_hz * frame_s * (1 + 1e-6 * clock_ppm);
    const double frames = std::floor(length(loop) / frame_samples + 0.01);
    if (frames < 1)
        throw std::invalid_argument("it is shorter than a frame of " +
                                    fixed_text(frame_s * 1e3, 0) + " ms");
    dsp::add_constant(loop, -dsp::sum(loop) / static_cast<float>(loop.size()));
    loop.resize(std::lround(frames * frame_samples));

    const float power = dsp::energy(loop) / static_cast<float>(loop.size());
    if (!std::isnormal(power))
        throw std::invalid_argument("it is silent, or holds values that are no numbers");
    dsp::scale(loop, 1 / std::sqrt(power), loop.data());
    d_loop = std::make_shared<const buffer<sample>>(std::move(loop));
}

void recorded_signal::render(std::int64_t frame, int /*antenna*/, span<sample> out)
{
    std::size_t next = dsp::wrap<std::int64_t>(frame * length(out), length(*d_loop));
    for (; !out.empty(); next = 0) {
        const std::size_t count = std::min(out.size(), d_loop->size() - next);
        std::copy_n(d_loop->data() + next, count, out.begin());
        out = out.from(count);
    }
}

} // namespace gr::cellsync
