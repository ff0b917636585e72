// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air.h"

#include <array>
#include <atomic>
#include <chrono>
#include <ctime>
#include <deque>
#include <mutex>
#include <random>
#include <thread>

namespace standin {

using std::uint32_t;

constexpr double crystal_hz = 28.8e6;
constexpr double intermediate_hz = 3.57e6;
constexpr int usb_gone = -4, usb_busy = -6;
constexpr int chunk = 2048; // samples that are made at once
constexpr int64_t slice = 8 * chunk;
constexpr std::array gain_steps{ 0,   9,   14,  27,  37,  77,  87,  125, 144, 157,
                                 166, 197, 207, 229, 254, 280, 297, 328, 338, 364,
                                 372, 386, 402, 421, 434, 439, 445, 480, 496 };
constexpr int reference_gain = 297; // at which the levels are as they were set

inline std::string text(const std::string& name)
{
    const char* const value = std::getenv(("RTLSDR_STANDIN_" + name).c_str());
    return value != nullptr ? value : "";
}

inline double number(const std::string& name, double usual)
{
    return text(name).empty() ? usual : std::atof(text(name).c_str());
}

inline double now_s()
{
    const auto since = std::chrono::steady_clock::now().time_since_epoch();
    return std::chrono::duration<double>(since).count();
}

inline double thread_cpu_s()
{
    timespec used{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return double(used.tv_sec) + 1e-9 * double(used.tv_nsec);
}

inline void sleep_s(double span)
{
    std::this_thread::sleep_for(std::chrono::duration<double>(span));
}

/// What the dongle was set to from a moment on.
struct setting {
    double since_s = 0;
    double center_hz = 0; ///< by the dongle's own crystal; 0 while its PLL is unlocked
    int gain = -1;        ///< tenths of a dB, or -1 for automatic
};

struct dongle {
    const double ppm = number("PPM", 0);
    const double highest_hz = number("MAX_HZ", 1766e6);
    const double retune_s = number("RETUNE_MS", 20) / 1e3;
    const double latency_s = number("LATENCY_MS", 0) / 1e3;
    const double unplug_s = number("UNPLUG_S", 1e9);
    const double noise_dbfs = number("NOISE_DBFS", -36);
    const float spike = float(128 * amplitude(number("DC_DBFS", -35)) / std::sqrt(2.0));
    const std::string counts_file = text("COUNTS");

    std::mutex mutex; // of the settings
    std::deque<setting> history{ setting{} };
    std::atomic<double> rate{ 2.048e6 }, first_stream_s{ 1e18 };
    std::atomic<uint32_t> asked_hz{ 0 }, told_rate{ 0 };
    std::atomic<int> correction{ 0 }, asked_gain{ 0 };
    std::atomic<bool> is_open{ false }, is_streaming{ false }, is_cancelled{ false };
    std::atomic<int64_t> delivered{ 0 }, dropped{ 0 }, gaps{ 0 }, retunes{ 0 };

    std::vector<transmitter> air; // these belong to the thread that reads
    std::vector<float> noise;
    std::mt19937 random{ 1 };
    double next_s = 0; ///< when the next sample is taken
    std::atomic<double> cpu_s{ 0 }, latest_s{ 0 };

    bool is_gone() const { return now_s() > first_stream_s + unplug_s; }
    double clock() const { return (1 + 1e-6 * ppm) / (1 + 1e-6 * correction); }
    double true_rate() const { return rate * clock(); }

    void load()
    {
        const double before_s = thread_cpu_s();
        std::istringstream list(text("RECORDINGS"));
        for (std::string each; std::getline(list, each, ';');)
            air.emplace_back(each);
        std::normal_distribution<float> normal(0, float(std::sqrt(0.5)));
        noise.resize(1 << 19);
        for (float& value : noise)
            value = normal(random);
        cpu_s = thread_cpu_s() - before_s;
    }

    template <class Change>
    int change(Change apply)
    {
        if (is_gone())
            return usb_gone;
        const std::lock_guard lock(mutex);
        history.push_back(history.back());
        history.back().since_s = now_s();
        apply(history.back());
        return 0;
    }

    /// The setting at `next_s`, and when it ends.
    std::pair<setting, double> in_force()
    {
        const std::lock_guard lock(mutex);
        while (history.size() > 1 && history[1].since_s <= next_s)
            history.pop_front();
        return { history[0], history.size() > 1 ? history[1].since_s : next_s + 1 };
    }

    void render(unsigned char* out, int64_t count)
    {
        const double before_s = thread_cpu_s();
        while (count > 0) {
            const auto [set, until_s] = in_force();
            const int length = int(std::min<double>(
                std::min<int64_t>(count, chunk), (until_s - next_s) * true_rate() + 1));
            std::array<float, 2 * chunk> sum{};
            for (transmitter& each : air)
                each.add(set.center_hz * clock(),
                         true_rate(),
                         next_s - first_stream_s,
                         length,
                         sum.data());
            const auto gain =
                float(set.gain < 0 ? 1 : amplitude((set.gain - reference_gain) / 10.0));
            const auto hiss = float(std::hypot(128 * gain * amplitude(noise_dbfs), 0.5));
            const float* const pool = &noise[random() % (noise.size() - sum.size())];
            for (int n = 0; n < 2 * length; ++n)
                out[n] = static_cast<unsigned char>(
                    std::clamp(gain * sum[n] + hiss * pool[n] + spike + 128, 0.F, 255.F));
            out += 2 * length;
            count -= length;
            next_s += length / true_rate();
        }
        cpu_s = cpu_s + thread_cpu_s() - before_s;
    }

    bool wait_until(double due_s) const
    {
        while (now_s() < due_s && !is_cancelled && !is_gone())
            sleep_s(std::min(0.02, due_s - now_s()));
        return !is_cancelled && !is_gone();
    }

    /// Fills a transfer that was handed to USB at `submitted_s`. Until then there was
    /// nowhere to put samples, and nothing tells the reader so.
    bool transfer(unsigned char* out, int64_t count, double submitted_s)
    {
        if (const auto lost = int64_t((submitted_s - next_s) * true_rate()); lost > 0) {
            dropped += lost;
            ++gaps;
            next_s += double(lost) / true_rate();
        }
        // In slices as the time passes, so that making the samples does not delay them.
        for (int64_t done = 0; done < count; done += slice) {
            const int64_t length = std::min(slice, count - done);
            if (!wait_until(next_s + double(length) / true_rate()))
                return false;
            render(out + 2 * done, length);
        }
        if (!wait_until(next_s + latency_s))
            return false;
        latest_s = std::max<double>(latest_s, now_s() - next_s);
        delivered += count;
        write_counts();
        return true;
    }

    void start_clock()
    {
        next_s = now_s();
        first_stream_s = std::min<double>(first_stream_s, next_s);
    }

    int tune(uint32_t hz)
    {
        if (is_gone())
            return usb_gone;
        sleep_s(retune_s);
        const double oscillator_hz = hz + intermediate_hz;
        const bool has_divider = hz >= 24e6 && hz <= 1766e6;
        // Out of range, the library either finds no PLL values and fails, or finds wrong
        // ones and reports success. Eight bits of its integer divider decide which.
        if (!has_divider && int64_t(oscillator_hz * 64 / crystal_hz) % 256 > 63) {
            std::fprintf(stderr, "rtlsdr stand-in: the PLL cannot make %u Hz\n", hz);
            asked_hz = 0;
            return -1;
        }
        double reached_hz = 0;
        if (has_divider && hz <= highest_hz) {
            const double divider =
                std::exp2(std::ceil(std::log2(1770e6 / oscillator_hz)));
            const double step_hz = 2 * crystal_hz / 65536 / divider;
            reached_hz = std::round(oscillator_hz / step_hz) * step_hz - intermediate_hz;
        } else {
            std::fprintf(stderr, "rtlsdr stand-in: the PLL has no lock at %u Hz\n", hz);
        }
        asked_hz = hz;
        ++retunes;
        return change([&](setting& set) { set.center_hz = reached_hz; });
    }

    void write_counts()
    {
        static std::mutex writing;
        const std::lock_guard lock(writing);
        if (counts_file.empty())
            return;
        const std::string draft = counts_file + ".new";
        std::ofstream(draft) << "{\"delivered\": " << delivered
                             << ", \"dropped\": " << dropped << ", \"gaps\": " << gaps
                             << ", \"retunes\": " << retunes
                             << ", \"rate\": " << told_rate
                             << ", \"correction_ppm\": " << correction
                             << ", \"worst_latency_s\": " << latest_s
                             << ", \"cpu_s\": " << cpu_s << "}\n";
        std::rename(draft.c_str(), counts_file.c_str());
    }
};

} // namespace standin
