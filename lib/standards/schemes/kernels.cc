// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/kernels.h"

#include "dsp/lanes.h"
#include "dsp/maths.h"

#include <cstring>

namespace gr::cellsync::schemes {

namespace {

struct largest_sums_kernel {
    template <class Row>
    CELLSYNC_INLINE static void
    run(const float* powers, span<const int> terms, int count, span<float> out)
    {
        constexpr int lanes = sizeof(Row) / sizeof(float);
        for (std::size_t first = 0; first < out.size(); first += lanes) {
            Row most{};
            for (auto rest = terms; !rest.empty(); rest = rest.from(count)) {
                Row sum{};
                for (const int term : rest.first(count))
                    sum +=
                        *reinterpret_cast<const Row*>(powers + term * out.size() + first);
                most = sum > most ? sum : most;
            }
            std::memcpy(&out[first], &most, sizeof most);
        }
    }
};

} // namespace

void add_lag_products(span<const sample> early, int lag, sample* products, float* powers)
{
    dsp::run_vectorised([=] {
        const sample* const late = early.data() + lag;
        for (std::size_t n = 0; n < early.size(); ++n) {
            const sample product = late[n] * std::conj(early[n]);
            products[n] += product;
            powers[n] += dsp::power(product);
        }
    });
}

void add_steps(span<const sample> values, int spacing, float weight, sample* steps)
{
    dsp::run_vectorised([=] {
        for (int k = 0; k + spacing < length(values); ++k)
            steps[k] += weight * values[k] * std::conj(values[k + spacing]);
    });
}

void largest_sums(const float* powers, span<const int> terms, int count, span<float> out)
{
    dsp::run_on_lanes<largest_sums_kernel>(dsp::cpu_lanes(), powers, terms, count, out);
}

} // namespace gr::cellsync::schemes
