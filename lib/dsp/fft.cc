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

} // namespace gr::cellsync::dsp
