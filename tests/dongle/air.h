// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <iterator>
#include <sstream>
#include <string>
#include <vector>

namespace standin {

using std::int64_t;
using complex = std::complex<double>;

inline complex turn(double cycles)
{
    return std::polar(1.0, 2 * M_PI * std::fmod(cycles, 1.0));
}
inline double amplitude(double db) { return std::pow(10.0, db / 20); }

/// A file that is on the air for ever.
class transmitter
{
public:
    /// HZ,FILE,RATE[,PPM[,DBFS]]
    explicit transmitter(const std::string& description)
    {
        std::vector<std::string> fields;
        std::istringstream list(description);
        for (std::string field; std::getline(list, field, ',');)
            fields.push_back(field);
        const auto field = [&](std::size_t index, double usual) {
            return index < fields.size() ? std::atof(fields[index].c_str()) : usual;
        };
        const std::string name = fields.size() > 2 ? fields[1] : "";
        std::ifstream file(name, std::ios::binary);
        const std::vector<unsigned char> bytes(std::istreambuf_iterator<char>(file), {});
        const int64_t count = int64_t(bytes.size() / 2);
        if (!(field(2, 0) > 0) || double(count) < 0.01 * field(2, 0)) {
            std::fprintf(
                stderr, "rtlsdr stand-in: cannot play '%s'\n", description.c_str());
            std::exit(70);
        }
        const double clock = 1 + 1e-6 * field(3, 0);
        d_center_hz = field(0, 0);
        d_rate = field(2, 0) * clock;
        d_period = std::floor(double(count) / d_rate * 100 + 0.1) / 100 * d_rate;

        const bool is_signed = name.size() > 4 && name.substr(name.size() - 4) == ".ci8";
        const auto at = [&](int64_t index) {
            const int flip = is_signed ? 128 : 0;
            return complex(bytes[2 * index] ^ flip, bytes[2 * index + 1] ^ flip);
        };
        complex mean = 0;
        double power = 0;
        for (int64_t n = 0; n < count; ++n) {
            mean += at(n) / double(count);
            power += std::norm(at(n)) / double(count);
        }
        complex spin =
            128 * amplitude(field(4, -20)) / std::sqrt(power - std::norm(mean));
        const complex step = turn(d_center_hz * (clock - 1) / d_rate);
        d_re.resize(std::size_t(d_period) + 2 * most_taps);
        d_im.resize(d_re.size());
        for (int64_t n = 0; n < count && double(n) < d_period; ++n, spin *= step) {
            const complex value = (at(n) - mean) * spin;
            d_re[n + most_taps] = float(value.real());
            d_im[n + most_taps] = float(value.imag());
        }
        const auto length = std::size_t(std::lround(d_period));
        for (std::vector<float>* part : { &d_re, &d_im })
            std::copy_n(part->begin() + length, most_taps, part->begin());
    }

    /// Adds what a receiver at a true frequency and rate hears from `start_s` on.
    void add(double center_hz, double rate, double start_s, int count, float* out)
    {
        const double shift_hz = d_center_hz - center_hz;
        const double low_hz = std::max(-0.47 * d_rate, -shift_hz - 0.47 * rate);
        const double high_hz = std::min(0.47 * d_rate, -shift_hz + 0.47 * rate);
        if (low_hz >= high_hz)
            return;
        if (d_band != std::pair(low_hz, high_hz))
            design(low_hz, high_hz, rate);

        double place = std::fmod(start_s * d_rate, d_period);
        std::complex<float> spin(turn(shift_hz * start_s));
        const std::complex<float> step(turn(shift_hz / rate));
        for (int n = 0; n < count; ++n, spin *= step) {
            const auto fine = int64_t(place * phases);
            const float* const h_re = &d_taps[fine % phases * 2 * d_length];
            const float* const h_im = h_re + d_length;
            const float* const re = &d_re[fine / phases + most_taps - d_length];
            const float* const im = &d_im[fine / phases + most_taps - d_length];
            lanes sum_re{}, sum_im{};
            for (int k = 0; k < d_length; k += 4) {
                sum_re += load(re + k) * load(h_re + k) - load(im + k) * load(h_im + k);
                sum_im += load(re + k) * load(h_im + k) + load(im + k) * load(h_re + k);
            }
            const auto value = spin * std::complex<float>(total(sum_re), total(sum_im));
            out[2 * n] += value.real();
            out[2 * n + 1] += value.imag();
            if ((place += d_rate / rate) >= d_period)
                place -= d_period;
        }
    }

private:
    static constexpr int phases = 256, most_taps = 256;
    using lanes = float __attribute__((vector_size(16)));

    static lanes load(const float* from)
    {
        lanes values;
        std::memcpy(&values, from, sizeof values);
        return values;
    }
    static float total(lanes values)
    {
        return values[0] + values[1] + values[2] + values[3];
    }

    /// One filter both interpolates and keeps the part of the file that the tuning
    /// covers.
    void design(double low_hz, double high_hz, double rate)
    {
        d_band = { low_hz, high_hz };
        d_length = std::min(most_taps, 24 * std::max(1, int(std::lround(d_rate / rate))));
        const double width = (high_hz - low_hz) / d_rate;
        d_taps.resize(std::size_t(phases) * 2 * d_length);
        for (int phase = 0; phase < phases; ++phase)
            for (int k = 0; k < d_length; ++k) {
                const double lag = 0.5 * d_length - 1 - k + (phase + 0.5) / phases;
                const complex tap = turn(lag * (low_hz + high_hz) / 2 / d_rate) *
                                    std::sin(M_PI * width * lag) / (M_PI * lag) *
                                    (0.54 + 0.46 * std::cos(2 * M_PI * lag / d_length));
                d_taps[phase * 2 * d_length + k] = float(tap.real());
                d_taps[(phase * 2 + 1) * d_length + k] = float(tap.imag());
            }
    }

    double d_center_hz, d_rate;
    double d_period; ///< whole frames of 10 ms, in samples
    std::vector<float> d_re, d_im, d_taps;
    std::pair<double, double> d_band;
    int d_length = 0;
};

} // namespace standin
