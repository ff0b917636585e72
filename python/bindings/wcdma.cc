// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr_cellsync/wcdma_bch_decoder.h>
#include <gr_cellsync/wcdma_cell_search.h>
#include <gr_cellsync/wcdma_hgc_correlator.h>
#include <gr_cellsync/wcdma_scrambling_correlator.h>
#include <gr_cellsync/wcdma_source.h>
#include <gr_cellsync/wcdma_ssc_decoder.h>

namespace gr::cellsync::bindings {

void bind_wcdma(py::module_& module)
{
    block_class<wcdma_hgc_correlator, stage_block>(
        module,
        "wcdma_hgc_correlator",
        R"(Step 1 of the W-CDMA search: slot timing, offset and drift, at 7.68 MS/s. Tags: `psc`.

The false-alarm probability is that of any firm peak in 100 ms. The accumulators are reset
after `frames`. Nothing is found within `mask_chips` of the slot timings in `mask`, which
are in samples and drift by `mask_clock_ppm`.)")
        .def(py::init(&wcdma_hgc_correlator::make),
             "max_offset_hz"_a = 150e3,
             "max_clock_ppm"_a = 120.0,
             "false_alarm_probability"_a = 1e-2,
             "frames"_a = 10,
             "max_peaks"_a = 12,
             "mask"_a = std::vector<double>(),
             "mask_chips"_a = 8,
             "mask_clock_ppm"_a = 0.0);

    block_class<wcdma_ssc_decoder, stage_block>(
        module,
        "wcdma_ssc_decoder",
        R"(Step 2 of the W-CDMA search: code group and frame timing. Tags: `ssc`.

It follows wcdma_hgc_correlator. Where there is no cell, a decision is firm with the first
probability and tentative with the second, or when `votes` frames agree.)")
        .def(py::init(&wcdma_ssc_decoder::make),
             "false_alarm_probability"_a = 1e-3,
             "tentative_probability"_a = 0.05,
             "votes"_a = 3);

    block_class<wcdma_scrambling_correlator, stage_block>(
        module,
        "wcdma_scrambling_correlator",
        R"(Step 3 of the W-CDMA search: the scrambling code, confirmed by the CPICH. Tags: `cpich`.

It follows wcdma_ssc_decoder. The false-alarm probability is per candidate. Without a firm
decision in `frames`, `votes` of them may name the code. `rejected` codes are subtracted
and not reported; `neighbours` are looked for at every timing of a carrier.)")
        .def(py::init(&wcdma_scrambling_correlator::make),
             "false_alarm_probability"_a = 1e-8,
             "frames"_a = 5,
             "votes"_a = 4,
             "rejected"_a = std::vector<int>(),
             "neighbours"_a = std::vector<int>());

    block_class<wcdma_bch_decoder, stage_block>(
        module,
        "wcdma_bch_decoder",
        R"(Decodes the BCH of each confirmed W-CDMA cell, through to its operator. Tags: `bch`.

It follows wcdma_scrambling_correlator. The rake's `fingers` lie half a chip apart.)")
        .def(py::init(&wcdma_bch_decoder::make), "fingers"_a = 8);

    block_class<wcdma_cell_search, search_block>(
        module,
        "wcdma_cell_search",
        R"(The whole W-CDMA search in one block, at any sample rate from 2.4 MS/s.

With `center_hz`, cells get a band and a UARFCN. `max_offset_hz=None` searches the whole
input.)")
        .def(py::init(&wcdma_cell_search::make),
             "sample_rate"_a = 7.68e6,
             "center_hz"_a = py::none(),
             "max_offset_hz"_a = 150e3,
             "max_clock_ppm"_a = 120.0,
             "neighbours"_a = std::vector<int>());

    block_class<wcdma_source, source_block>(
        module,
        "wcdma_source",
        R"(One W-CDMA cell, without noise: SCH, CPICH, a real BCH and traffic.

The parameters are the keys of a scene's cell. `power_dbfs` is the power at full `load`;
the CPICH lies 10 dB under it, and `sch_db` and `pccpch_db` are relative to it.)")
        .def(py::init(&wcdma_source::make),
             "sample_rate"_a = 7.68e6,
             "id"_a = 0,
             "sttd"_a = false,
             "tstd"_a = false,
             "sfn"_a = 0,
             "load"_a = 0.5,
             "sch_db"_a = -12.0,
             "pccpch_db"_a = -12.0,
             "mcc"_a = "001",
             "mnc"_a = "01",
             "area_code"_a = 1,
             "cell_identity"_a = 1,
             "power_dbfs"_a = -20.0,
             "offset_hz"_a = 0.0,
             "frame_start"_a = 0.0,
             "seed"_a = 0);
}

} // namespace gr::cellsync::bindings
