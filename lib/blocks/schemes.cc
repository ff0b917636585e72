// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/gcl_code_detector.h>
#include <gr_cellsync/gcl_timing_correlator.h>
#include <gr_cellsync/ofdm_cell_search.h>
#include <gr_cellsync/ofdm_pilot_verifier.h>
#include <gr_cellsync/ofdm_source.h>

#include "blocks/ofdm_tags.h"
#include "blocks/setup.h"
#include "standards/schemes/codes/code_detector.h"
#include "standards/schemes/definition/scheme_file.h"
#include "standards/schemes/pilots/pilot_verifier.h"
#include "standards/schemes/timing_correlator.h"

namespace gr::cellsync {

static void exchange(tag_keys& keys, schemes::found_cell& found)
{
    keys("code", found.id);
    keys("layout", found.prefix_index);
}

namespace {

template <class Stage>
std::unique_ptr<tagged_stage> scheme_stage(const stage_options& options,
                                           double false_alarm_probability)
{
    return with_tags<Stage>(schemes::load_scheme(options.scheme),
                            options,
                            typename Stage::config{ false_alarm_probability });
}

} // namespace

gcl_timing_correlator::sptr gcl_timing_correlator::make(const std::string& scheme,
                                                        double max_offset_hz,
                                                        double false_alarm_probability)
{
    const stage_options options{ max_offset_hz, default_max_clock_ppm, scheme, {} };
    return make_stage_block<gcl_timing_correlator>(
        { "gcl_timing_correlator",
          "ofdm",
          scheme_stage<schemes::timing_correlator>(options, false_alarm_probability),
          scheme });
}

gcl_code_detector::sptr gcl_code_detector::make(const std::string& scheme,
                                                double max_offset_hz,
                                                double max_clock_ppm,
                                                double false_alarm_probability,
                                                const std::vector<int>& neighbours)
{
    stage_options options{ max_offset_hz, max_clock_ppm, scheme, {} };
    options.hints.neighbours = neighbours;
    return make_stage_block<gcl_code_detector>(
        { "gcl_code_detector",
          "ofdm",
          scheme_stage<schemes::code_detector>(options, false_alarm_probability),
          scheme });
}

ofdm_pilot_verifier::sptr ofdm_pilot_verifier::make(const std::string& scheme,
                                                    double false_alarm_probability,
                                                    const std::vector<int>& neighbours)
{
    stage_options options;
    options.scheme = scheme;
    options.hints.neighbours = neighbours;
    return make_stage_block<ofdm_pilot_verifier>(
        { "ofdm_pilot_verifier",
          "ofdm",
          scheme_stage<schemes::pilot_verifier>(options, false_alarm_probability),
          scheme });
}

ofdm_cell_search::sptr ofdm_cell_search::make(double sample_rate,
                                              const std::string& scheme,
                                              std::optional<double> center_hz,
                                              std::optional<double> max_offset_hz,
                                              double max_clock_ppm,
                                              const std::vector<int>& neighbours,
                                              std::optional<double> frame_start,
                                              std::optional<int> antennas,
                                              std::optional<int> first_layer_group)
{
    search_options options = block_search_options(
        "ofdm", sample_rate, center_hz, max_offset_hz, max_clock_ppm, neighbours);
    options.scheme = scheme;
    options.hints.frame_start = frame_start;
    options.hints.antennas = antennas;
    options.hints.first_layer_group = first_layer_group;
    return gnuradio::make_block_sptr<ofdm_cell_search>("ofdm_cell_search", options);
}

ofdm_source::sptr ofdm_source::make(double sample_rate,
                                    const std::string& scheme,
                                    int id,
                                    const std::string& cp,
                                    std::optional<int> ports,
                                    int sfn,
                                    std::int64_t cell_identity,
                                    double load,
                                    double power_dbfs,
                                    double offset_hz,
                                    double frame_start,
                                    std::uint64_t seed)
{
    scene_cell sent = block_cell("ofdm", id, power_dbfs, offset_hz, frame_start);
    sent.record.scheme = scheme;
    if (!cp.empty())
        sent.record.cp = cp;
    sent.record.ports = ports;
    sent.record.sfn = sfn;
    sent.record.cell_identity = cell_identity;
    sent.options["load"] = load;
    return make_source_block<ofdm_source>("ofdm_source", sent, sample_rate, seed);
}

} // namespace gr::cellsync
