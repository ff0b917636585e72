// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/tdscdma_bch_decoder.h>
#include <gr_cellsync/tdscdma_cell_search.h>
#include <gr_cellsync/tdscdma_dwpts_correlator.h>
#include <gr_cellsync/tdscdma_midamble_detector.h>
#include <gr_cellsync/tdscdma_multiframe_tracker.h>
#include <gr_cellsync/tdscdma_phase_extractor.h>
#include <gr_cellsync/tdscdma_source.h>

#include "blocks/setup.h"
#include "standards/tdscdma/bch/bch_decoder.h"
#include "standards/tdscdma/dwpts/dwpts_correlator.h"
#include "standards/tdscdma/midamble/midamble_detector.h"
#include "standards/tdscdma/multiframe/multiframe_tracker.h"
#include "standards/tdscdma/multiframe/phase_extractor.h"

namespace gr::cellsync {

static void exchange(tag_keys& keys, tdscdma::dwpts_peak& found)
{
    keys("code", found.group);
}

static void exchange(tag_keys& keys, tdscdma::found_cell& found)
{
    using tdscdma::rotation;
    keys("code", found.id);
    int turns_against_midamble = found.sync_rotation == rotation::backward ? 1 : 0;
    keys("layout", turns_against_midamble);
    found.sync_rotation =
        turns_against_midamble == 0 ? rotation::forward : rotation::backward;
}

static void exchange(tag_keys& keys, tdscdma::phased_cell& found)
{
    exchange(keys, static_cast<tdscdma::found_cell&>(found));
    keys("values", found.phases);
}

static void exchange(tag_keys& keys, tdscdma::tracked_cell& found)
{
    exchange(keys, static_cast<tdscdma::phased_cell&>(found));
    keys("state", found.last_state);
}

namespace {

template <class Stage>
stage_setup setup_of(const char* block_name, const typename Stage::config& settings)
{
    return { block_name, "tdscdma", with_tags<Stage>(settings) };
}

} // namespace

tdscdma_dwpts_correlator::sptr
tdscdma_dwpts_correlator::make(double max_offset_hz,
                               double max_clock_ppm,
                               double false_alarm_probability,
                               double effort)
{
    return make_stage_block<tdscdma_dwpts_correlator>(setup_of<tdscdma::dwpts_correlator>(
        "tdscdma_dwpts_correlator",
        { max_offset_hz, max_clock_ppm, false_alarm_probability, effort }));
}

tdscdma_midamble_detector::sptr
tdscdma_midamble_detector::make(double false_alarm_probability)
{
    return make_stage_block<tdscdma_midamble_detector>(
        setup_of<tdscdma::midamble_detector>("tdscdma_midamble_detector",
                                             { false_alarm_probability }));
}

tdscdma_phase_extractor::sptr tdscdma_phase_extractor::make(const std::string& paths)
{
    return make_stage_block<tdscdma_phase_extractor>(
        setup_of<tdscdma::phase_extractor>("tdscdma_phase_extractor", { paths }));
}

tdscdma_multiframe_tracker::sptr
tdscdma_multiframe_tracker::make(int subframes, double error_probability)
{
    return make_stage_block<tdscdma_multiframe_tracker>(
        setup_of<tdscdma::multiframe_tracker>("tdscdma_multiframe_tracker",
                                              { subframes, error_probability }));
}

tdscdma_bch_decoder::sptr tdscdma_bch_decoder::make(double false_alarm_probability)
{
    return make_stage_block<tdscdma_bch_decoder>(setup_of<tdscdma::bch_decoder>(
        "tdscdma_bch_decoder", { false_alarm_probability }));
}

tdscdma_cell_search::sptr tdscdma_cell_search::make(double sample_rate,
                                                    std::optional<double> center_hz,
                                                    std::optional<double> max_offset_hz,
                                                    double max_clock_ppm,
                                                    const std::vector<int>& neighbours)
{
    return gnuradio::make_block_sptr<tdscdma_cell_search>(
        "tdscdma_cell_search",
        block_search_options(
            "tdscdma", sample_rate, center_hz, max_offset_hz, max_clock_ppm, neighbours));
}

tdscdma_source::sptr tdscdma_source::make(double sample_rate,
                                          int id,
                                          const std::string& sequence,
                                          int sfn,
                                          double load,
                                          double uplink_db,
                                          const std::string& mcc,
                                          const std::string& mnc,
                                          int area_code,
                                          std::int64_t cell_identity,
                                          double power_dbfs,
                                          double offset_hz,
                                          double frame_start,
                                          std::uint64_t seed)
{
    scene_cell sent = block_cell("tdscdma", id, power_dbfs, offset_hz, frame_start);
    sent.options = { { "load", load }, { "uplink_db", uplink_db } };
    sent.record.sequence = sequence;
    sent.record.sfn = sfn;
    set_operator(sent.record, { mcc, mnc }, area_code, cell_identity);
    return make_source_block<tdscdma_source>("tdscdma_source", sent, sample_rate, seed);
}

} // namespace gr::cellsync
