// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/half_band.h"
#include "dsp/kernels.h"
#include "dsp/maths.h"
#include "testing.h"

namespace gr::cellsync::testing {

namespace {

/// Of a tone at so many times the new rate.
template <class Filter>
double halving_gain_db(Filter halve, double turns)
{
    buffer<sample> out(std::size_t{ 5 } * dsp::half_band::tile);
    buffer<sample> in(2 * (out.size() + dsp::half_band::reach));
    dsp::phase_ramp(0, turns / 2, in);
    const dsp::half_band::powers measured = halve(&in[dsp::half_band::reach], out);
    const double power = dsp::energy(out) / float(out.size());
    CHECK_NEAR(1, measured.in, 1e-4);
    CHECK_NEAR(power, measured.out, 1e-4 * power);
    return dsp::to_db(power);
}

} // namespace

TEST(dsp_half_band_filters_have_the_stated_responses)
{
    for (int percent = -42; percent <= 42; ++percent) {
        const double turns = 0.01 * percent;
        const double most_db = std::abs(percent) <= 28 ? -90 : -53;
        CHECK_NEAR(0, halving_gain_db(dsp::half_band::halve, turns), 0.02);
        CHECK(halving_gain_db(dsp::half_band::halve, 1 + turns) < most_db);
        CHECK_NEAR(0, halving_gain_db(dsp::half_band::halve_roughly, turns / 2), 0.02);
        CHECK(halving_gain_db(dsp::half_band::halve_roughly, 1 + turns / 2) < most_db);
    }
}

} // namespace gr::cellsync::testing
