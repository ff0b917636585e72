// SPDX-License-Identifier: GPL-3.0-or-later
// The CPU time that SIB1 adds to the search of one dwell of a 20 MHz cell.

#include "search/front_end/band_slice.h"
#include "standards/lte/standard.h"

#include <gr_cellsync/generate.h>

#include <cstdio>
#include <ctime>
#include <utility>

namespace gr::cellsync {

namespace {

constexpr double input_rate_hz = 19.2e6;
constexpr int repeats = 10;

double cpu_ms() { return 1e3 * static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

void measure(const char* title, const std::string& fields)
{
    const search_mode lte = lte::describe().modes.front();
    const std::string scene = R"({"noise_dbfs": -20, "clock_ppm": 20, "cells": [)"
                              R"({"standard": "lte", "id": 301, "n_rb": 100, )" +
                              fields + "}]}";
    const auto samples = generate(scene, input_rate_hz, lte.dwell_s());

    double first_ms = 0;
    double sib1_ms = 0;
    double rest_ms = 0;
    bool is_read = false;
    scratch work;
    for (int repeat = 0; repeat <= repeats; ++repeat) {
        const double start_ms = cpu_ms();
        band_memory memory(input_rate_hz, lte.dwell_s());
        memory.push(samples);
        memory.flush();
        const span<sample> narrow = work.room<sample, dwell>(lte.dwells.length);
        memory.read(lte.rate_hz, 0, 0, narrow, work);
        const band_slice wide(memory, tuning{ input_rate_hz, lte.rate_hz }, work);
        dwell input = make_dwell(0, narrow, work);
        input.wide = &wide;

        const results_of<finding> none;
        const finding_list* found = &none;
        double last_start_ms = 0;
        const stage_list stages = lte.make_stages({});
        for (const auto& each : stages) {
            last_start_ms = cpu_ms();
            found = &each->run(input, *found);
        }
        (repeat == 0 ? first_ms : sib1_ms) += cpu_ms() - last_start_ms;
        rest_ms += repeat == 0 ? 0 : last_start_ms - start_ms;
        is_read = found->size() > 0 && (*found)[0].record->mcc;
    }
    std::printf("%s\t%s\t%.1f\t%.1f\t%.0f %%\n",
                title,
                is_read ? "yes" : "no",
                first_ms,
                sib1_ms / repeats,
                100 * sib1_ms / rest_ms);
}

} // namespace

} // namespace gr::cellsync

int main()
{
    using gr::cellsync::measure;
    measure("FDD, 2 ports", R"("ports": 2)");
    measure("TDD, 4 ports", R"("ports": 4, "duplex": "TDD")");
    measure("FDD, 2 ports, sends no SIB1", R"("ports": 2, "sib1": 0)");
    measure("TDD, 4 ports, sends no SIB1", R"("ports": 4, "duplex": "TDD", "sib1": 0)");
}
