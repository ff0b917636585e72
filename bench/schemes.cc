// SPDX-License-Identifier: GPL-3.0-or-later
// Compares the OFDM presets: depth, wrong cells, peak-to-average power and speed.
#include "scheme_trials.h"

#include <gr_cellsync/search.h>

#include <ctime>

namespace gr::cellsync::bench {
namespace {

constexpr int trial_samples = 4 * ofdm::frame_samples;
constexpr int long_samples = 100 * ofdm::frame_samples;
constexpr double offset_hz = 5e3;

search_options narrow_search(const std::string& name)
{
    search_options options;
    options.sample_rate = ofdm::rate_hz;
    options.scheme = name;
    options.max_offset_hz = 7e3;
    return options;
}

/// One random cell and one piece of noise, to be mixed in any ratio.
class trial
{
public:
    trial(const std::string& name, bool fades, dsp::random& dice, int& wrong)
        : d_options(narrow_search(name)),
          d_sent(random_cell(name, schemes::load_scheme(name), dice)),
          d_wrong(wrong)
    {
        d_sent.record.offset_hz = dice.below(2) == 0 ? offset_hz : -offset_hz;
        if (fades) {
            d_sent.fading = "case3";
            d_sent.record.clock_ppm = 200 * dice.uniform() - 100;
        }
        d_signal = render({ d_sent }, {}, trial_samples, dice);
        d_noise = render({}, 0, trial_samples, dice);
    }

    const cell& sent() const { return d_sent.record; }
    search_hints& hints() { return d_options.hints; }

    bool found_at(double snr_db)
    {
        buffer<sample> mixed = d_noise;
        dsp::add_scaled(
            d_signal, static_cast<float>(dsp::from_db(snr_db / 2)), mixed.data());
        bool found = false;
        for (const cell& each : search(mixed.data(), mixed.size(), d_options)) {
            const bool right = each.id == sent().id && each.cp == sent().cp &&
                               each.ports.value_or(*sent().ports) == sent().ports &&
                               same_frame(each.frame_start, sent().frame_start, 5) &&
                               std::abs(each.offset_hz - sent().offset_hz) < 500;
            found = found || right;
            d_wrong += right ? 0 : 1;
        }
        return found;
    }

    /// By bisection, to a quarter of a decibel.
    double lowest_snr_db()
    {
        double snr_db = -8;
        for (const double step_db : { 4.0, 2.0, 1.0, 0.5, 0.25 })
            snr_db += found_at(snr_db) ? -step_db : step_db;
        return snr_db;
    }

private:
    search_options d_options;
    scene_cell d_sent;
    buffer<sample> d_signal;
    buffer<sample> d_noise;
    int& d_wrong;
};

/// That at which nine trials in ten succeed.
std::string snr_text(std::vector<double> lowest_db)
{
    std::sort(lowest_db.begin(), lowest_db.end());
    return fixed_text(lowest_db[lowest_db.size() * 9 / 10], 1);
}

std::string
times_real_time(span<const sample> samples, const search_options& options, int repeats)
{
    std::clock_t least = std::numeric_limits<std::clock_t>::max();
    for (int repeat = 0; repeat < repeats; ++repeat) {
        const std::clock_t start = std::clock();
        search(samples.data(), samples.size(), options);
        least = std::min(least, std::clock() - start);
    }
    return fixed_text(
        length(samples) / ofdm::rate_hz * CLOCKS_PER_SEC / static_cast<double>(least), 1);
}

void compare(const std::string& name, int trials, span<const sample> noise)
{
    const schemes::scheme design = schemes::load_scheme(name);
    dsp::random dice(1);
    search_options options = narrow_search(name);
    int wrong = length(search(noise.data(), noise.size(), options));
    int steady = 0;
    int faded = 0;
    std::vector<double> lowest_db;
    for (int index = 0; index < trials; ++index) {
        trial plain(name, false, dice, wrong);
        steady += plain.found_at(0) ? 1 : 0;
        lowest_db.push_back(plain.lowest_snr_db());
        faded += trial(name, true, dice, wrong).found_at(0) ? 1 : 0;
    }

    const auto samples =
        render({ random_cell(name, design, dice) }, -10, long_samples, dice);
    const std::string narrow = times_real_time(samples, options, 3);
    options.max_offset_hz.reset();
    const auto [median_db, worst_db] = papr_db(design);
    print_row({ "`" + name + "`",
                std::to_string(design.cells()),
                std::to_string(steady),
                std::to_string(faded),
                snr_text(lowest_db),
                std::to_string(wrong),
                median_db + " / " + worst_db,
                narrow,
                times_real_time({ samples.data(), samples.size() / 5 }, options, 1) });
}

void compare_hints(const std::string& name, int trials)
{
    dsp::random dice(2);
    int wrong = 0;
    std::array<std::vector<double>, 3> lowest_db;
    for (int index = 0; index < trials; ++index) {
        trial each(name, false, dice, wrong);
        lowest_db[0].push_back(each.lowest_snr_db());
        each.hints().neighbours = { each.sent().id, 0, 10, 20, 30, 40, 50, 60 };
        lowest_db[1].push_back(each.lowest_snr_db());
        each.hints().frame_start = each.sent().frame_start;
        lowest_db[2].push_back(each.lowest_snr_db());
    }
    print_row({ "`" + name + "`",
                snr_text(lowest_db[0]),
                snr_text(lowest_db[1]),
                snr_text(lowest_db[2]),
                std::to_string(wrong) });
}

} // namespace
} // namespace gr::cellsync::bench

int main(int argc, char** argv)
{
    using namespace gr::cellsync;
    using namespace gr::cellsync::bench;
    const int trials = trials_from(argc, argv, 50);
    dsp::random dice(0);
    const auto noise = render({}, 0, long_samples * std::min(trials, 50) / 10, dice);
    start_table(std::to_string(trials) + " random cells for each preset, in 40 ms",
                { "Preset",
                  "Cells",
                  "Found",
                  "Found, fading",
                  "SNR for 90 % (dB)",
                  "Wrong",
                  "PAPR (dB)",
                  "Speed",
                  "Speed, whole band" });
    for (const std::string& name : schemes::preset_names())
        compare(name, trials, noise);

    start_table("SNR for 90 % (dB), with advance knowledge",
                { "Preset", "None", "8 neighbours", "And the timing", "Wrong" });
    for (const char* name : { "pair-interleaved", "pair-single", "gcl-combination" })
        compare_hints(name, trials);
}
