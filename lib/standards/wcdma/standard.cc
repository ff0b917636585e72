// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/standard.h"

#include "standards/wcdma/bands.h"
#include "standards/wcdma/bch/bch_decoder.h"
#include "standards/wcdma/code_group/ssc_decoder.h"
#include "standards/wcdma/scrambling_code/scrambling_correlator.h"
#include "standards/wcdma/slot_timing/hgc_correlator.h"
#include "standards/wcdma/transmitter.h"
#include "support/text.h"

namespace gr::cellsync::wcdma {

namespace {

stage_list make_stages(const stage_options& options)
{
    hgc_correlator::config slots;
    slots.max_offset_hz = std::min(options.max_offset_hz, reach_hz);
    slots.max_clock_ppm = options.max_clock_ppm;
    for (const excluded_cell& each : options.hints.excluded)
        if (each.masked)
            slots.excluded.push_back(each);

    // The hints serve every standard that is searched, and not all ids are ours.
    const auto is_code = [](int id) { return id >= 0 && id < primary_codes; };
    scrambling_correlator::config codes;
    for (const excluded_cell& each : options.hints.excluded)
        if (is_code(each.id))
            codes.rejected.push_back(each.id);
    for (const int id : options.hints.neighbours)
        if (is_code(id))
            codes.neighbours.push_back(id);

    stage_list stages;
    stages.push_back(std::make_unique<hgc_correlator>(slots));
    stages.push_back(std::make_unique<ssc_decoder>(ssc_decoder::config{}));
    stages.push_back(std::make_unique<scrambling_correlator>(codes));
    stages.push_back(std::make_unique<bch_decoder>(bch_decoder::config{}));
    return stages;
}

} // namespace

standard describe()
{
    search_mode mode;
    mode.rate_hz = rate_hz;
    mode.min_input_rate_hz = 2.4e6; // holds over half of the signal
    mode.search_width_hz = chip_rate_hz;
    mode.reach_hz = reach_hz;
    mode.dwells = { dwell_frames * frame_samples,
                    dwell_frames * frame_samples,
                    frame_samples / 2 };
    mode.make_stages = make_stages;
    mode.finds_swapped = true;

    standard described;
    described.name = "wcdma";
    described.title = "W-CDMA";
    described.frame_s = utra::frame_s;
    described.modes = { mode };
    described.hints = { { "mask",
                          "ID@N[@PPM],...",
                          "W-CDMA: ignore these cells, and their timing: a frame_start "
                          "and its clock_ppm" } };
    described.fields = {
        { &cell::ecio_db,
          field_rule::level,
          "Ec/Io dB",
          [](const cell& record) {
              return "Ec/Io " + fixed_text(*record.ecio_db, 1) + " dB";
          } },
        { &cell::sttd,
          field_rule::latest,
          "",
          [](const cell& record) { return std::string(*record.sttd ? "STTD" : ""); } },
    };
    described.raster = { utra::grid_hz };
    described.channels = channels();
    described.echo_reach_hz = chip_rate_hz; // where a cut carrier shows again
    described.identity_wait_s = utra::identity_wait_s;
    described.send_with<cell_transmitter>();
    return described;
}

} // namespace gr::cellsync::wcdma
