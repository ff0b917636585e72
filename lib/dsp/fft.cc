// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/fft.h"

#include <fftw3.h>

#include <map>
#include <mutex>

namespace gr::cellsync::dsp {

namespace {

fftwf_complex* raw(buffer<sample>& values)
{
    return reinterpret_cast<fftwf_complex*>(values.data());
}

// gr::fft measures for up to seconds and needs a writable home; an estimate does neither.
fftwf_plan shared_plan(buffer<sample>& input, buffer<sample>& output, int sign)
{
    static std::mutex mutex;
    static auto& plans = *new std::map<std::pair<int, int>, fftwf_plan>; // never freed
    const std::lock_guard lock(mutex);
    if (plans.empty())
        fftwf_make_planner_thread_safe(); // other blocks of the process plan too
    auto& plan = plans[{ length(input), sign }];
    if (plan == nullptr)
        plan = fftwf_plan_dft_1d(
            length(input), raw(input), raw(output), sign, FFTW_ESTIMATE);
    return plan;
}

} // namespace

fft::fft(int size, direction way)
    : d_input(size),
      d_output(size),
      d_plan(shared_plan(
          d_input, d_output, way == direction::forward ? FFTW_FORWARD : FFTW_BACKWARD))
{
}

span<const sample> fft::run()
{
    fftwf_execute_dft(d_plan, raw(d_input), raw(d_output));
    return d_output;
}

void fft::run(const sample* in, sample* out)
{
    auto* const from = const_cast<sample*>(in); // a complex plan leaves its input alone
    if (fftwf_alignment_of(reinterpret_cast<float*>(from)) == 0 &&
        fftwf_alignment_of(reinterpret_cast<float*>(out)) == 0) {
        fftwf_execute_dft(d_plan,
                          reinterpret_cast<fftwf_complex*>(from),
                          reinterpret_cast<fftwf_complex*>(out));
        return;
    }
    if (in != d_input.data())
        std::copy_n(in, size(), d_input.begin());
    std::copy_n(run().begin(), size(), out);
}

} // namespace gr::cellsync::dsp
