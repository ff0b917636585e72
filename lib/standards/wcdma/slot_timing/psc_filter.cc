// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/slot_timing/psc_filter.h"

#include "dsp/kernels.h"
#include "dsp/lanes.h"
#include "standards/wcdma/slot_timing/hgc_kernels.h"

namespace gr::cellsync::wcdma {

namespace {

using namespace hgc;

const kernels& loops() { return dsp::runs_on_volk() ? on_volk : tuned; }

float energy(const buffer<float>& parts)
{
    return dsp::energy(
        { reinterpret_cast<const sample*>(parts.data()), parts.size() / 2 });
}

} // namespace

offset_bank::offset_bank(int pairs, double spacing_hz)
    : d_pairs(pairs), d_weights(std::size_t{ code_pieces } * pairs)
{
    for (int pair = 0; pair < pairs; ++pair)
        for (int m = 0; m < half_pieces; ++m) {
            const double from_middle_s =
                (half_pieces - 0.5 - m) * piece_chips / chip_rate_hz;
            const sample turn = dsp::phasor((pair + 0.5) * spacing_hz * from_middle_s);
            d_weights[pair * code_pieces + m] = turn.real();
            d_weights[pair * code_pieces + half_pieces + m] = turn.imag();
        }
}

void psc_filter::start_slot(const chip_stream& stream, int first)
{
    d_re.resize(inner_sums);
    d_im.resize(inner_sums);
    d_scratch.resize(scratch_size);
    loops().inner(
        stream.at(first).re, stream.at(first + 1).re, d_scratch.data(), d_re.data());
    loops().inner(
        stream.at(first).im, stream.at(first + 1).im, d_scratch.data(), d_im.data());

    const float mean_power = (energy(d_re) + energy(d_im)) * code_pieces / inner_sums;
    d_gain = std::isnormal(mean_power) ? 1 / mean_power : 0;
}

void psc_filter::write_powers(float* powers)
{
    loops().outer({ d_re.data(), d_im.data() }, d_gain, d_scratch.data(), powers);
}

void psc_filter::add_powers(const offset_bank& bank,
                            float* rows,
                            std::ptrdiff_t stride,
                            bool restart)
{
    loops().outer_bank({ d_re.data(), d_im.data() },
                       d_gain,
                       d_scratch.data(),
                       { bank.weights(), bank.pairs(), rows, stride, restart });
}

} // namespace gr::cellsync::wcdma
