// SPDX-License-Identifier: GPL-3.0-or-later
#include "dsp/kernels.h"
#include "sim/scene_renderer.h"
#include "standards/wcdma/receiver/canceller.h"
#include "standards/wcdma/receiver/carrier_view.h"
#include "standards/wcdma/receiver/majority_vote.h"
#include "standards/wcdma/transmitter.h"
#include "testing.h"

#include <gr_cellsync/search.h>

namespace gr::cellsync::testing {

namespace {

buffer<sample> rendered(const std::string& cells, int frames, double noise_dbfs)
{
    buffer<sample> samples(std::size_t{ wcdma::frame_samples } * frames);
    scene whole = load_scene(R"({"cells": [)" + cells + "]}");
    whole.noise_dbfs = noise_dbfs;
    scene_renderer(whole, { wcdma::rate_hz, {}, 1 }).render(samples);
    return samples;
}

search_options narrow_search()
{
    search_options options;
    options.standard = "wcdma";
    options.sample_rate = wcdma::rate_hz;
    options.max_offset_hz = 3e3;
    return options;
}

} // namespace

TEST(wcdma_all_512_codes_are_found)
{
    // Eight cells at a time, each of another group.
    constexpr int together = 8;
    for (int first = 0; first < wcdma::primary_codes / together; ++first) {
        buffer<sample> total(wcdma::frame_samples);
        buffer<sample> frame(total.size());
        std::vector<int> sent;
        for (int index = 0; index < together; ++index) {
            transmitter_config settings{ {},
                                         wcdma::cell_transmitter::default_options(),
                                         0 };
            sent.push_back(settings.record.id =
                               first + index * wcdma::primary_codes / together);
            settings.options["load"] = 0;
            wcdma::cell_transmitter(settings).render(0, 0, frame);
            std::rotate(frame.begin(), frame.begin() + index * 9541 + first, frame.end());
            dsp::add_scaled(frame, 1, total.data());
        }
        std::vector<int> found;
        for (const cell& each : search(total.data(), total.size(), narrow_search()))
            found.push_back(each.id);
        std::sort(found.begin(), found.end());
        CHECK(found == sent);
    }
}

TEST(wcdma_subtraction_leaves_little_of_a_cell)
{
    for (const std::string keys :
         { R"("frame_start": 100.5)",
           R"("frame_start": 100, "sttd": true, "tstd": 1, "fading": "case3")" }) {
        const auto samples =
            rendered(R"({"standard": "wcdma", "id": 77, "load": 0, "offset_hz": 300, )" +
                         keys + "}",
                     3,
                     -70);
        wcdma::carrier_view view;
        view.load({ 0, samples, 1, memory() }, {}, 0);
        wcdma::cell_track track;
        track.code = 77;
        track.position = 100;
        CHECK(view.confirm(track, wcdma::carrier_view::frequency::unknown, 1e-8));
        view.follow_paths(track);
        view.subtract(track);
        CHECK(dsp::to_db(view.stream().mean_power() / view.total_power()) < -14);
    }
}

TEST(wcdma_a_cell_under_an_excluded_one_is_found_at_any_timing)
{
    for (const std::string frame_start : { "1000", "1040", "30000" }) {
        const auto samples = rendered(
            R"({"standard": "wcdma", "id": 8, "frame_start": 1000, "mnc": "02", "mcc": "250"},
            {"standard": "wcdma", "id": 300, "power_dbfs": -25, "frame_start": )" +
                frame_start + "}",
            10,
            -30);
        search_options options = narrow_search();
        options.hints.excluded = { { 8, 1000, 0 } };
        const auto cells = search(samples.data(), samples.size(), options);
        CHECK_EQUAL(1, length(cells));
        CHECK(cells[0].id == 300 && cells[0].mcc == "001");
    }
}

TEST(wcdma_a_vote_needs_enough_frames)
{
    wcdma::majority_vote vote(3);
    for (const int choice : { 5, 7, 5, 7, 9 })
        vote.cast(choice);
    CHECK(!vote.winner());
    vote.cast(7);
    CHECK(vote.winner() == 7);
    vote.reset();
    CHECK(!vote.winner());
}

} // namespace gr::cellsync::testing
