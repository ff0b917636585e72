// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/nr/receiver/symbol_reader.h"

#include "dsp/kernels.h"

namespace gr::cellsync::nr {

symbol_reader::symbol_reader(int size)
    : d_forward(size, dsp::fft::direction::forward), d_ramp(size)
{
}

void symbol_reader::read(span<const sample> samples,
                         const place& at,
                         int lowest_bin,
                         span<sample> out)
{
    const double start = std::round(at.position - backoff * size());
    if (!(start >= 0 && start + size() <= length(samples))) {
        std::fill(out.begin(), out.end(), 0);
        return;
    }
    const double early = at.position - start;
    dsp::rotate(samples.part(static_cast<std::size_t>(start), size()),
                at.turns_per_sample * early - at.turns,
                -at.turns_per_sample,
                d_forward.input().data());
    const auto bins = d_forward.run();

    const auto ramp = span<sample>(d_ramp).first(out.size());
    dsp::phase_ramp(lowest_bin * early / size(), early / size(), ramp);
    const sample gain = 1.0F / static_cast<float>(size());
    const auto from_first = bins.from(dsp::wrap(lowest_bin, size()));
    const std::size_t low = std::min(out.size(), from_first.size());
    dsp::multiply_scaled(ramp.first(low), from_first.data(), gain, out.data());
    dsp::multiply_scaled(ramp.from(low), bins.data(), gain, out.data() + low);
}

subcarrier_range heard_subcarriers(const dwell& input,
                                   const numerology& stream,
                                   bool whole_width,
                                   double lowest_hz,
                                   double spacing_hz,
                                   int count)
{
    constexpr double heard_share = 0.47; // of a rate, either side: filters slope beyond
    constexpr double flat_share = 0.425;
    const bool is_wide = whole_width && input.wide != nullptr;
    const double stream_hz = (whole_width ? heard_share : flat_share) * stream.rate_hz();
    double low_hz = is_wide ? input.wide->low_hz() : -stream_hz;
    double high_hz = is_wide ? input.wide->high_hz() : stream_hz;
    if (input.input_rate_hz > 0) {
        low_hz =
            std::max(low_hz, input.input_middle_hz - heard_share * input.input_rate_hz);
        high_hz =
            std::min(high_hz, input.input_middle_hz + heard_share * input.input_rate_hz);
    }
    const auto index_of = [&](double hz) {
        return static_cast<int>(
            std::clamp<double>(std::ceil((hz - lowest_hz) / spacing_hz), 0, count));
    };
    return { index_of(low_hz), std::max(index_of(low_hz), index_of(high_hz)) };
}

void leakage_meter::add(span<const sample> seen, span<const sample> model, double noise)
{
    constexpr std::size_t reach = 4; // holds 87 % of the leakage
    if (seen.size() <= reach)
        return;
    std::array<sample, block_subcarriers> slope{}; // of `seen` with the offset
    for (std::size_t apart = 1; apart <= reach; ++apart) {
        const sample leak =
            dsp::phasor(-symbol_reader::backoff * double(apart)) / float(apart);
        dsp::add_scaled(model.from(apart), leak, slope.data());
        dsp::add_scaled(
            model.first(model.size() - apart), -std::conj(leak), &slope[apart]);
    }
    const sample along =
        dsp::correlate(seen, slope.data()) - dsp::correlate(model, slope.data());
    d_sum += 2 * along.real() / noise;
    d_weight += 2 * dsp::energy({ slope.data(), seen.size() }) / noise;
}

} // namespace gr::cellsync::nr
