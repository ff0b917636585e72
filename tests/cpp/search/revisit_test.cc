// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/list.h"
#include "support/text.h"
#include "testing.h"

#include <gr_cellsync/generate.h>
#include <gr_cellsync/search.h>

#include <map>

namespace gr::cellsync::testing {

namespace {

constexpr double band20_center_hz = 806e6;

search_options options_for(const std::string& standard, double rate_hz)
{
    search_options options;
    options.sample_rate = rate_hz;
    options.center_hz = band20_center_hz;
    options.standard = standard;
    return options;
}

std::vector<sample> scene_of(const std::string& cells,
                             const search_options& options,
                             double duration_s,
                             int seed = 1)
{
    return generate(R"({"clock_ppm": 20, "noise_dbfs": -30, "cells": [)" + cells + "]}",
                    options.sample_rate,
                    duration_s,
                    options.center_hz,
                    seed);
}

struct outcome {
    std::map<int, std::vector<cell>> sightings; ///< by id
    search_progress progress;
};

outcome
searched(span<const sample> in, const search_options& options, std::size_t piece = 50000)
{
    outcome result;
    searcher finder(options);
    finder.set_sighting_listener([&](const cell& seen) {
        CHECK(seen.first_seen_s >= finder.progress().settled_s);
        result.sightings[seen.id].push_back(seen);
    });
    for (; !in.empty(); in = in.from(std::min(piece, in.size())))
        finder.push(in.data(), std::min(piece, in.size()));
    finder.flush();
    result.progress = finder.progress();
    return result;
}

void add_at(std::size_t first, span<const sample> more, span<sample> samples)
{
    for (std::size_t n = 0; n < more.size(); ++n)
        samples[first + n] += more[n];
}

} // namespace

TEST(search_every_standard_follows_a_cell_whose_level_changes)
{
    for (const standard& kind : all_standards()) {
        if (!kind.is_real)
            continue;
        search_options options = options_for(kind.name, kind.modes.front().rate_hz);
        options.center_hz.reset();
        options.max_offset_hz = 50e3;
        options.revisit_s = 100;
        const double half_s = std::max(0.45, 2 * kind.dwell_s());
        auto samples = scene_of(R"({"standard": ")" + kind.name +
                                    R"(", "id": 21, "offset_hz": 31000})",
                                options,
                                2 * half_s);
        for (sample& value : span<sample>(samples).from(samples.size() / 2))
            value /= 2;

        const outcome result = searched(samples, options);
        const std::vector<cell>& seen = result.sightings.at(21);
        CHECK(result.sightings.size() == 1 && result.progress.share_searched < 0.3);
        CHECK(seen.back().last_seen_s > 2 * half_s - std::max(0.35, kind.dwell_s()));
        CHECK_NEAR(seen.front().offset_hz, seen.back().offset_hz, 100);
        CHECK_NEAR(seen.front().power_dbfs - 6, seen.back().power_dbfs, 1);
    }
}

TEST(search_with_a_revisit_time_finds_a_late_cell_within_it_however_it_is_run)
{
    search_options options = options_for("lte", 2.4e6);
    options.revisit_s = 0.45;
    auto samples = scene_of(
        R"({"standard": "lte", "id": 1, "frequency_hz": 805.4e6})", options, 1.2);
    // It is too weak to change the spectrum greatly.
    const auto late = generate(
        R"({"clock_ppm": 20, "cells": [{"standard": "lte", "id": 2, "load": 0, "frequency_hz": 806.6e6, "power_dbfs": -41.5}]})",
        options.sample_rate,
        0.7,
        options.center_hz,
        2);
    add_at(samples.size() - late.size(), late, samples);

    const outcome result = searched(samples, options);
    CHECK(result.sightings.at(2).front().first_seen_s < 0.5 + 0.45);
    CHECK(result.progress.longest_wait_s < 0.45);
    CHECK_NEAR(0.2, result.progress.share_searched, 0.01);

    options.threads = 2;
    const outcome again = searched(samples, options, 777);
    for (const int id : { 1, 2 }) {
        CHECK_EQUAL(result.sightings.at(id).size(), again.sightings.at(id).size());
        CHECK_EQUAL(result.sightings.at(id).back().power_dbfs,
                    again.sightings.at(id).back().power_dbfs);
    }
}

TEST(search_with_a_revisit_time_looks_where_a_calm_ends_and_not_at_every_change)
{
    search_options options = options_for("lte", 1.92e6);
    options.revisit_s = 100;
    constexpr std::size_t dwell = 153600;
    buffer<sample> samples = noise(20 * dwell, 3);
    const double calm_share = searched(samples, options).progress.share_searched;

    // It begins late in a dwell. The bursts after it are noise.
    add_at(8 * dwell - 3000,
           generate(R"({"cells": [{"standard": "lte", "id": 7, "power_dbfs": 0}]})",
                    options.sample_rate,
                    0.08),
           samples);
    for (const int burst : { 10, 13, 16, 19 })
        add_at(burst * dwell, noise(dwell, burst), samples);
    const outcome result = searched(samples, options);
    CHECK(result.sightings.count(7) == 1);
    CHECK_NEAR(0.05, calm_share, 0.001);
    CHECK(result.progress.share_searched < 0.151);
}

TEST(search_finds_a_brief_weak_cell_in_any_dwell_of_a_long_input)
{
    // Outside every band, where lanes rest longest. Each cell is 8 dB under the noise.
    search_options options = options_for("lte", 2.4e6);
    options.center_hz = 100e6;
    constexpr std::size_t dwell = 192000;
    buffer<sample> samples = noise(24 * dwell, 3);
    for (const int id : { 5, 11, 19 }) {
        const auto brief = generate(
            R"({"cells": [{"standard": "lte", "load": 0, "power_dbfs": -11.5, "id": )" +
                std::to_string(id) + R"(, "offset_hz": )" +
                std::to_string(id * 100000 - 1200000) + "}]}",
            options.sample_rate,
            0.08,
            {},
            id);
        add_at(id * dwell, brief, samples);
    }
    const outcome result = searched(samples, options);
    CHECK(result.sightings.size() == 3 && result.progress.share_searched == 1);
    CHECK(result.progress.longest_wait_s > 0.5);
}

TEST(search_a_strong_cell_off_the_raster_hides_no_weak_one)
{
    const search_options options = options_for("lte", 7.68e6);
    for (int seed = 0; seed < 3; ++seed) {
        const auto samples = generate(
            R"({"noise_dbfs": -20, "cells": [
                {"standard": "lte", "id": 1, "frequency_hz": 806.05e6, "power_dbfs": -20},
                {"standard": "lte", "id": 2, "frequency_hz": 808e6, "power_dbfs": -39}]})",
            options.sample_rate,
            0.08,
            band20_center_hz,
            seed);
        CHECK(searched(samples, options).sightings.count(2) == 1);
    }
}

TEST(search_finds_a_brief_cell_off_the_raster_that_a_known_one_has_shown)
{
    const search_options options = options_for("lte", 2.4e6);
    auto samples = scene_of(
        R"({"standard": "lte", "id": 1, "frequency_hz": 805.4e6})", options, 0.56);
    const auto brief = generate(
        R"({"clock_ppm": 20, "cells": [{"standard": "lte", "id": 2, "load": 0, "offset_hz": 640e3, "power_dbfs": -30}]})",
        options.sample_rate,
        0.08,
        {},
        2);
    add_at(5 * brief.size(), brief, samples);
    CHECK(searched(samples, options).sightings.count(2) == 1);
}

TEST(search_a_known_crystal_hides_no_utra_cell_off_the_raster)
{
    for (const std::string name : { "wcdma", "tdscdma" }) {
        search_options options = options_for(name, 7.68e6);
        options.clock_ppm = 20;
        const auto samples =
            scene_of(R"({"standard": ")" + name +
                         R"(", "id": 9, "power_dbfs": -30, "frequency_hz": 806.447e6})",
                     options,
                     0.1);
        CHECK(searched(samples, options).sightings.count(9) == 1);
    }
}

TEST(search_with_i_and_q_swapped_expects_carriers_on_the_mirrored_raster)
{
    // The raster appears 16 kHz low, and its mirror image 16 kHz high.
    const search_options options = options_for("tdscdma", 5.12e6);
    auto samples = scene_of(
        R"({"standard": "tdscdma", "id": 1, "frequency_hz": 805e6})", options, 0.5);
    const auto weak = generate(
        R"({"clock_ppm": 20, "cells": [{"standard": "tdscdma", "id": 50, "frequency_hz": 807.2e6, "power_dbfs": -45}]})",
        options.sample_rate,
        0.4,
        options.center_hz,
        2);
    add_at(samples.size() - weak.size(), weak, samples);
    for (sample& value : samples)
        value = std::conj(value);
    CHECK(searched(samples, options).sightings.count(50) == 1);
}

TEST(search_finds_a_wcdma_cell_that_comes_on_beside_a_strong_one)
{
    search_options options = options_for("wcdma", 7.68e6);
    options.max_offset_hz = 3e3;
    options.center_hz.reset();
    auto samples = scene_of(R"({"standard": "wcdma", "id": 1})", options, 0.4);
    const auto late = generate(
        R"({"clock_ppm": 20, "cells": [{"standard": "wcdma", "id": 300, "frame_start": 999, "power_dbfs": -24}]})",
        options.sample_rate,
        0.2,
        {},
        2);
    add_at(samples.size() - late.size(), late, samples);
    CHECK(searched(samples, options).sightings.at(300).front().first_seen_s < 0.25);
}

TEST(search_a_wrong_crystal_hides_no_strong_cell)
{
    search_options options = options_for("lte", 2.4e6);
    const auto samples = scene_of(
        R"({"standard": "lte", "id": 1, "frequency_hz": 806.5e6})", options, 0.08);
    for (const double clock_ppm : { 20, -40 }) {
        options.clock_ppm = clock_ppm;
        searcher finder(options);
        finder.push(samples.data(), samples.size());
        finder.flush();
        CHECK(finder.cells().at(0).frequency_hz == 806.5e6);
        const std::string notes = join(finder.notes());
        CHECK((notes.find("but the cells show 20") == std::string::npos) ==
              (clock_ppm == 20));
    }
    options.clock_ppm = 1e4;
    CHECK_REFUSED(searcher{ options }, "the clock error");
}

TEST(search_a_narrow_search_glances_at_known_cells_unless_all_is_wanted)
{
    search_options options = options_for("nr", 3.84e6);
    options.center_hz.reset();
    options.max_offset_hz = 20e3;
    const auto samples =
        scene_of(R"({"standard": "nr", "id": 7, "k_ssb": 31, "sib1": 0})", options, 2.57);
    const auto glances_in = [&](const outcome& result) {
        const std::vector<cell>& all = result.sightings.at(7);
        CHECK_EQUAL(33, length(all)); // one for each dwell
        // A sighting gives the first frame that was looked at.
        return std::count_if(all.begin(), all.end(), [&](const cell& seen) {
            return seen.frame_start / options.sample_rate > seen.last_seen_s - 0.021;
        });
    };
    CHECK(glances_in(searched(samples, options)) >= 10);
    options.revisit_s = 0;
    CHECK(glances_in(searched(samples, options)) == 0);
}

} // namespace gr::cellsync::testing
