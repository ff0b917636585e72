// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/lte_cell_search.h>
#include <gr_cellsync/lte_pbch_decoder.h>
#include <gr_cellsync/lte_pilot_verifier.h>
#include <gr_cellsync/lte_sib1_decoder.h>
#include <gr_cellsync/lte_source.h>

#include "blocks/ofdm_tags.h"
#include "blocks/setup.h"
#include "standards/lte/pbch/pbch_decoder.h"
#include "standards/lte/pilots/pilot_verifier.h"
#include "standards/lte/sib1/decoder.h"

namespace gr::cellsync {

static void exchange(tag_keys& keys, lte::found_cell& found)
{
    keys("code", found.pci);
    int layout = found.layout.index();
    keys("layout", layout);
    found.layout = lte::frame_layout::from_index(layout);
}

lte_pilot_verifier::sptr lte_pilot_verifier::make(double false_alarm_probability)
{
    const lte::pilot_verifier::config settings{ false_alarm_probability };
    return make_stage_block<lte_pilot_verifier>(
        { "lte_pilot_verifier", "lte", with_tags<lte::pilot_verifier>(settings) });
}

lte_pbch_decoder::sptr lte_pbch_decoder::make(double false_alarm_probability,
                                              double repeat_s)
{
    const lte::pbch_decoder::config settings{ false_alarm_probability, repeat_s };
    return make_stage_block<lte_pbch_decoder>(
        { "lte_pbch_decoder", "lte", with_tags<lte::pbch_decoder>(settings) });
}

lte_sib1_decoder::sptr lte_sib1_decoder::make(double retry_s)
{
    stage_setup setup{ "lte_sib1_decoder",
                       "lte",
                       with_tags<lte::sib1_decoder>(
                           lte::sib1_decoder::config{ retry_s }) };
    setup.needs_wide_input = true;
    return make_stage_block<lte_sib1_decoder>(std::move(setup));
}

lte_cell_search::sptr lte_cell_search::make(double sample_rate,
                                            std::optional<double> center_hz,
                                            std::optional<double> max_offset_hz,
                                            double max_clock_ppm,
                                            const std::vector<int>& neighbours)
{
    return gnuradio::make_block_sptr<lte_cell_search>(
        "lte_cell_search",
        block_search_options(
            "lte", sample_rate, center_hz, max_offset_hz, max_clock_ppm, neighbours));
}

lte_source::sptr lte_source::make(double sample_rate,
                                  int id,
                                  const std::string& duplex,
                                  const std::string& cp,
                                  int ports,
                                  int n_rb,
                                  int sfn,
                                  double load,
                                  const std::string& mcc,
                                  const std::string& mnc,
                                  int area_code,
                                  std::int64_t cell_identity,
                                  double power_dbfs,
                                  double offset_hz,
                                  double frame_start,
                                  std::uint64_t seed)
{
    scene_cell sent = block_cell("lte", id, power_dbfs, offset_hz, frame_start);
    sent.record.duplex = duplex;
    sent.record.cp = cp;
    sent.record.ports = ports;
    sent.record.n_rb = n_rb;
    sent.record.sfn = sfn;
    set_operator(sent.record, { mcc, mnc }, area_code, cell_identity);
    sent.options["load"] = load;
    return make_source_block<lte_source>("lte_source", sent, sample_rate, seed);
}

} // namespace gr::cellsync
