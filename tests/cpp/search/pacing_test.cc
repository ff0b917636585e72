// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/pacing/paced_searcher.h"
#include "testing.h"

#include <gr_cellsync/generate.h>

#include <future>
#include <map>

namespace gr::cellsync::testing {

namespace {

constexpr double paced_rate_hz = 2.4e6;

search_options whole_band()
{
    search_options options;
    options.sample_rate = paced_rate_hz;
    options.standard = "lte";
    return options;
}

/// A dwell that can be repeated, with cells in the middle lane and in an outer one.
const std::vector<sample>& two_carriers()
{
    static const auto samples = generate(R"({"noise_dbfs": -30, "cells": [
        {"standard": "lte", "id": 1, "offset_hz": -200e3, "mcc": "001", "mnc": "01"},
        {"standard": "lte", "id": 2, "offset_hz": 900e3, "power_dbfs": -24}]})",
                                         paced_rate_hz,
                                         0.08,
                                         {},
                                         1);
    return samples;
}

/// The verdict after `input_s` of 55 ms buffers, of which the first `held_s` come at
/// once.
source_kind verdict_on(double speed, double input_s, double held_s = 0)
{
    source_watch watch(3);
    for (int count = 1; count * 0.055 < input_s; ++count)
        watch.note(0.055, std::max(0.0, count * 0.055 - held_s) / speed);
    return watch.verdict();
}

} // namespace

TEST(pacing_only_a_source_that_keeps_time_is_live)
{
    CHECK(verdict_on(1, 1.5) == source_kind::live);
    CHECK(verdict_on(1.0002, 3000) == source_kind::live);
    CHECK(verdict_on(1, 2.5, 0.8) == source_kind::live);
    CHECK(verdict_on(100, 1.5) == source_kind::recorded);
    CHECK(verdict_on(1.5, 3) == source_kind::unknown);
    CHECK(verdict_on(1.1, 20) == source_kind::recorded);
    CHECK(verdict_on(0.2, 20) == source_kind::unknown);
}

TEST(pacing_a_slower_computer_searches_less_and_still_reaches_every_place)
{
    // The computer's clock runs only while it searches for new cells, so that no time is
    // measured. A full search takes `slowness` times as long as the input lasts.
    for (const double slowness : { 2, 10 }) {
        std::map<int, double> last_seen_s;
        double longest_gap_s = 0;
        search_options options = whole_band();
        options.revisit_s = 0; // or lanes would rest
        searcher finder(options, [&](const cell& update) {
            if (last_seen_s.count(update.id) > 0)
                longest_gap_s =
                    std::max(longest_gap_s, update.last_seen_s - last_seen_s[update.id]);
            last_seen_s[update.id] = update.last_seen_s;
        });
        double most_behind_s = 0;
        finder.set_pace([&] {
            const search_progress now = finder.progress();
            const double behind_s = (slowness * now.share_searched - 1) * now.input_s;
            most_behind_s = std::max(most_behind_s, behind_s);
            return paced_wait_s(behind_s, 3);
        });
        for (int dwell = 0; dwell < 100; ++dwell)
            finder.push(two_carriers().data(), two_carriers().size());

        CHECK(last_seen_s[1] > 7.4 && last_seen_s[2] > 7.4 && longest_gap_s < 1);
        CHECK(most_behind_s < 2 && finder.progress().longest_wait_s < 6);
        CHECK_NEAR(1, slowness * finder.progress().share_searched, 0.25);
    }
}

TEST(pacing_a_live_source_is_not_kept_waiting_by_a_search_that_stands_still)
{
    std::promise<void> stuck;
    std::promise<void> released;
    bool is_first = true;
    paced_searcher::listeners told;
    told.on_update = [&](const cell&) {
        if (std::exchange(is_first, false)) {
            stuck.set_value();
            released.get_future().wait();
        }
    };
    paced_searcher finder(whole_band(), source_kind::live, told);
    for (int dwell = 0; dwell < 2; ++dwell)
        finder.push(two_carriers());
    stuck.get_future().wait();
    for (int dwell = 2; dwell < 42; ++dwell)
        finder.push(two_carriers());
    released.set_value();
    finder.flush();

    const paced_progress done = finder.progress();
    CHECK_NEAR(42 * 0.08, done.input_s, 1e-9);
    CHECK_NEAR(3, done.discarded_s, 0.1);
    CHECK(done.share_searched < 0.15 && finder.cells().at(0).last_seen_s > 3.2);
    CHECK(left_out_text(done).find("came too fast") != std::string::npos);
}

TEST(pacing_a_source_that_is_not_live_gets_the_results_of_a_file)
{
    paced_searcher piped(whole_band(), source_kind::unknown, {});
    searcher plain(whole_band());
    for (int dwell = 0; dwell < 20; ++dwell)
        piped.push(two_carriers());
    piped.flush();
    for (int dwell = 0; dwell < 20; ++dwell)
        plain.push(two_carriers().data(), two_carriers().size());
    plain.flush();
    CHECK(left_out_text(piped.progress()).empty() && piped.cells().size() == 2);
    CHECK_EQUAL(plain.cells().at(1).power_dbfs, piped.cells().at(1).power_dbfs);
}

TEST(pacing_faults_reach_the_caller)
{
    paced_searcher::listeners told;
    told.on_update = [](const cell&) { throw std::invalid_argument("the disk is full"); };
    paced_searcher finder(whole_band(), source_kind::live, told);
    search_options too_slow = whole_band();
    too_slow.sample_rate = 1e4;
    CHECK_REFUSED(finder.restart(too_slow), "too low");
    CHECK_REFUSED(
        (finder.push(two_carriers()), finder.push(two_carriers()), finder.flush()),
        "the disk is full");
}

} // namespace gr::cellsync::testing
