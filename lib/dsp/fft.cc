// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/fft.h"

#include "dsp/lanes.h"
#include "dsp/vector_fft.h"

#include <fftw3.h>

#include <map>
#include <mutex>
#include <optional>
#include <tuple>

namespace gr::cellsync::dsp {

namespace {

fftwf_complex* raw(const sample* values)
{
    // A complex plan leaves its input alone.
    return reinterpret_cast<fftwf_complex*>(const_cast<sample*>(values));
}

bool suits_fftw(const sample* values) { return fftwf_alignment_of(*raw(values)) == 0; }

} // namespace

struct fft::plan {
    std::optional<vector_fft> own;
    fftwf_plan stock = nullptr;

    static const plan& of(fft& user)
    {
        static std::mutex mutex;
        static auto& plans =
            *new std::map<std::tuple<int, int, int>, plan>; // never freed
        const int size = user.size();
        const int lanes = runs_on_volk() ? 0 : vector_fft::lanes_for(size, cpu_lanes());
        const int sign = user.d_is_inverse && lanes == 0 ? FFTW_BACKWARD : FFTW_FORWARD;
        const std::lock_guard lock(mutex);
        plan& held = plans[{ size, lanes, sign }];
        if (lanes > 0 && !held.own)
            held.own.emplace(size, lanes);
        if (lanes == 0 && held.stock == nullptr) {
            static std::once_flag once; // other blocks of the process plan too
            std::call_once(once, fftwf_make_planner_thread_safe);
            // gr::fft measures for up to seconds and needs a writable home; an estimate
            // does neither.
            held.stock = fftwf_plan_dft_1d(size,
                                           raw(user.d_input.data()),
                                           raw(user.d_output.data()),
                                           sign,
                                           FFTW_ESTIMATE);
        }
        return held;
    }
};

fft::fft(int size, direction way)
    : d_input(size),
      d_output(size),
      d_is_inverse(way == direction::inverse),
      d_plan(&plan::of(*this))
{
    if (d_plan->own)
        d_work.resize(d_plan->own->work_size());
}

const sample* fft::padded(span<const sample> start)
{
    std::fill(std::copy(start.begin(), start.end(), d_input.begin()), d_input.end(), 0);
    return d_input.data();
}

span<const sample> fft::run()
{
    run(d_input.data(), d_output.data());
    return d_output;
}

void fft::run(const sample* in, sample* out)
{
    const int half = size() / 2;
    if (d_plan->own)
        return d_plan->own->run(
            d_is_inverse, { in, in + half }, { out, out + half }, d_work.data());
    if (!suits_fftw(in)) {
        d_work.assign(in, in + size());
        in = d_work.data();
    }
    sample* const to = suits_fftw(out) ? out : d_output.data();
    fftwf_execute_dft(d_plan->stock, raw(in), raw(to));
    if (to != out)
        std::copy_n(to, size(), out);
}

void fft::run_centred(const sample* in, sample* out)
{
    const int half = size() / 2;
    if (d_plan->own && d_is_inverse) {
        d_plan->own->run(true, { in + half, in }, { out, out + half }, d_work.data());
    } else if (d_plan->own) {
        d_plan->own->run(false, { in, in + half }, { out + half, out }, d_work.data());
    } else if (d_is_inverse) {
        d_work.resize(d_input.size());
        std::rotate_copy(in, in + half, in + size(), d_work.data());
        run(d_work.data(), out);
    } else {
        run(in, d_output.data());
        std::rotate_copy(d_output.begin(), d_output.begin() + half, d_output.end(), out);
    }
}

} // namespace gr::cellsync::dsp
