// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/wcdma_bch_decoder.h>
#include <gr_cellsync/wcdma_cell_search.h>
#include <gr_cellsync/wcdma_hgc_correlator.h>
#include <gr_cellsync/wcdma_scrambling_correlator.h>
#include <gr_cellsync/wcdma_source.h>
#include <gr_cellsync/wcdma_ssc_decoder.h>

#include "blocks/setup.h"
#include "standards/wcdma/bch/bch_decoder.h"
#include "standards/wcdma/code_group/ssc_decoder.h"
#include "standards/wcdma/scrambling_code/scrambling_correlator.h"
#include "standards/wcdma/slot_timing/hgc_correlator.h"
#include "support/limits.h"

namespace gr::cellsync {

static void exchange(tag_keys& keys, wcdma::slot_timing& found)
{
    keys("state", found.firm_after_frames);
}

static void exchange(tag_keys& keys, wcdma::frame_timing& found)
{
    keys("code", found.group);
}

static void exchange(tag_keys& keys, wcdma::found_cell& found)
{
    keys("code", found.scrambling_code);
    keys("layout", found.antennas);
    std::vector<sample> delays(found.finger_delays.begin(), found.finger_delays.end());
    keys("values", delays);
    found.finger_delays.clear();
    for (const sample delay : delays)
        found.finger_delays.push_back(dsp::round_to_int(delay.real()));
}

wcdma_hgc_correlator::sptr wcdma_hgc_correlator::make(double max_offset_hz,
                                                      double max_clock_ppm,
                                                      double false_alarm_probability,
                                                      int frames,
                                                      int max_peaks,
                                                      const std::vector<double>& mask,
                                                      int mask_chips,
                                                      double mask_clock_ppm)
{
    wcdma::hgc_correlator::config settings{
        max_offset_hz, max_clock_ppm, false_alarm_probability, frames, max_peaks, {},
        mask_chips
    };
    require_range("mask_clock_ppm", mask_clock_ppm, -widest_clock_ppm, widest_clock_ppm);
    for (const double position : mask)
        settings.excluded.push_back({ 0, position, mask_clock_ppm });
    return make_stage_block<wcdma_hgc_correlator>(
        { "wcdma_hgc_correlator", "wcdma", with_tags<wcdma::hgc_correlator>(settings) });
}

wcdma_ssc_decoder::sptr wcdma_ssc_decoder::make(double false_alarm_probability,
                                                double tentative_probability,
                                                int votes)
{
    const wcdma::ssc_decoder::config settings{ false_alarm_probability,
                                               tentative_probability,
                                               votes };
    return make_stage_block<wcdma_ssc_decoder>(
        { "wcdma_ssc_decoder", "wcdma", with_tags<wcdma::ssc_decoder>(settings) });
}

wcdma_scrambling_correlator::sptr
wcdma_scrambling_correlator::make(double false_alarm_probability,
                                  int frames,
                                  int votes,
                                  const std::vector<int>& rejected,
                                  const std::vector<int>& neighbours)
{
    wcdma::scrambling_correlator::config settings{
        false_alarm_probability, {}, rejected, neighbours
    };
    settings.bank.frames = frames;
    settings.bank.votes = votes;
    return make_stage_block<wcdma_scrambling_correlator>(
        { "wcdma_scrambling_correlator",
          "wcdma",
          with_tags<wcdma::scrambling_correlator>(settings) });
}

wcdma_bch_decoder::sptr wcdma_bch_decoder::make(int fingers)
{
    const wcdma::bch_decoder::config settings{ fingers };
    return make_stage_block<wcdma_bch_decoder>(
        { "wcdma_bch_decoder", "wcdma", with_tags<wcdma::bch_decoder>(settings) });
}

wcdma_cell_search::sptr wcdma_cell_search::make(double sample_rate,
                                                std::optional<double> center_hz,
                                                std::optional<double> max_offset_hz,
                                                double max_clock_ppm,
                                                const std::vector<int>& neighbours)
{
    return gnuradio::make_block_sptr<wcdma_cell_search>(
        "wcdma_cell_search",
        block_search_options(
            "wcdma", sample_rate, center_hz, max_offset_hz, max_clock_ppm, neighbours));
}

wcdma_source::sptr wcdma_source::make(double sample_rate,
                                      int id,
                                      bool sttd,
                                      bool tstd,
                                      int sfn,
                                      double load,
                                      double sch_db,
                                      double pccpch_db,
                                      const std::string& mcc,
                                      const std::string& mnc,
                                      int area_code,
                                      std::int64_t cell_identity,
                                      double power_dbfs,
                                      double offset_hz,
                                      double frame_start,
                                      std::uint64_t seed)
{
    scene_cell sent = block_cell("wcdma", id, power_dbfs, offset_hz, frame_start);
    sent.record.sttd = sttd;
    sent.record.sfn = sfn;
    set_operator(sent.record, { mcc, mnc }, area_code, cell_identity);
    sent.options = { { "load", load },
                     { "sch_db", sch_db },
                     { "pccpch_db", pccpch_db },
                     { "tstd", tstd ? 1 : 0 } };
    return make_source_block<wcdma_source>("wcdma_source", sent, sample_rate, seed);
}

} // namespace gr::cellsync
