// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/scanner.h"
#include "testing.h"

#include "sim/scene_renderer.h"

namespace gr::cellsync::testing {

TEST(search_scanner_excludes_the_timing_that_a_cell_has_after_samples_were_lost)
{
    constexpr double rate = 7.68e6;
    constexpr double frame_start = 1234;
    constexpr std::int64_t lost_at_each_retune = 5555; // and the scanner is not told
    const scene air = load_scene(R"({"noise_dbfs": -30, "cells": [{"standard": "wcdma",
        "id": 100, "frequency_hz": 2140e6, "frame_start": 1234, "mnc": "01", "mcc": "250"}]})");
    scan_options options;
    options.search.sample_rate = rate;
    options.search.standard = "wcdma";
    options.from_hz = 2140e6;
    options.to_hz = 2146e6;
    options.wanted = plmn{ "250", "02" };

    std::vector<excluded_cell> excluded;
    scanner scan(options, { {}, [&](const scanner::capture& dwell) {
                               excluded = dwell.search.hints.excluded;
                           } });
    std::optional<scene_renderer> radio;
    std::int64_t position = 0;
    std::int64_t lost = 0;
    while (!scan.control().is_over()) {
        if (scan.needs_tuning()) {
            const double center_hz = *scan.control().current().search.center_hz;
            lost += lost_at_each_retune;
            radio.emplace(air, viewpoint{ rate, center_hz, 0, position + lost });
            scan.tuned(center_hz, rate);
        }
        buffer<sample> dwell(scan.room());
        radio->render(dwell);
        scan.push(dwell);
        position += length(dwell);
    }

    CHECK(scan.control().now() == controller::state::no_service);
    CHECK(scan.cells().empty() && scan.heard().size() == 1);
    CHECK(excluded.size() == 1 && excluded[0].id == 100);
    const double error =
        excluded[0].frame_start + static_cast<double>(lost) - frame_start;
    CHECK_NEAR(0, dsp::wrap_centred(error, rate * 0.01), 0.5);
}

} // namespace gr::cellsync::testing
