// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr_cellsync/tdscdma_bch_decoder.h>
#include <gr_cellsync/tdscdma_cell_search.h>
#include <gr_cellsync/tdscdma_dwpts_correlator.h>
#include <gr_cellsync/tdscdma_midamble_detector.h>
#include <gr_cellsync/tdscdma_multiframe_tracker.h>
#include <gr_cellsync/tdscdma_phase_extractor.h>
#include <gr_cellsync/tdscdma_source.h>
#include <gr_cellsync/tdscdma_trellis.h>

namespace gr::cellsync::bindings {

namespace {

void bind_stages(py::module_& module)
{
    block_class<tdscdma_dwpts_correlator, stage_block>(
        module,
        "tdscdma_dwpts_correlator",
        R"(Finds TD-SCDMA's subframe timing and SYNC-DL code, at 2.56 MS/s. Tags: `dwpts`.

The false-alarm probability is that of one timing, offset, drift and code. `effort` is the
work per dwell, in searches of every timing at one offset.)")
        .def(py::init(&tdscdma_dwpts_correlator::make),
             "max_offset_hz"_a = 150e3,
             "max_clock_ppm"_a = 120.0,
             "false_alarm_probability"_a = 1e-7,
             "effort"_a = 2.0);

    block_class<tdscdma_midamble_detector, stage_block>(
        module,
        "tdscdma_midamble_detector",
        R"(Confirms TD-SCDMA cells by TS0's midamble, and measures their levels.

It follows tdscdma_dwpts_correlator. Tags: `midamble`. The false-alarm probability is per
candidate.)")
        .def(py::init(&tdscdma_midamble_detector::make),
             "false_alarm_probability"_a = 1e-10);

    block_class<tdscdma_phase_extractor, stage_block>(
        module,
        "tdscdma_phase_extractor",
        R"(Measures the phase of SYNC-DL against the midamble in each subframe.

It follows tdscdma_midamble_detector. Tags: `phase`, with `values`. `paths` is "combined",
for paths chosen over all the subframes, or "strongest", for each subframe's strongest.)")
        .def(py::init(&tdscdma_phase_extractor::make), "paths"_a = "combined");

    block_class<tdscdma_multiframe_tracker, stage_block>(
        module,
        "tdscdma_multiframe_tracker",
        R"(Finds each TD-SCDMA cell's multiframe timing and sequence.

It follows tdscdma_phase_extractor. Tags: `multiframe`, with `state`. To feed the same
trellis with values of your own, use tdscdma_trellis.)")
        .def(py::init(&tdscdma_multiframe_tracker::make),
             "subframes"_a = 8,
             "error_probability"_a = 0.02);

    block_class<tdscdma_bch_decoder, stage_block>(
        module,
        "tdscdma_bch_decoder",
        R"(Decodes each TD-SCDMA cell's BCH, through to its frame number and operator.

It follows tdscdma_multiframe_tracker. Tags: `bch`. The false-alarm probability is per block.)")
        .def(py::init(&tdscdma_bch_decoder::make), "false_alarm_probability"_a = 1e-10);
}

} // namespace

void bind_tdscdma(py::module_& module)
{
    bind_stages(module);

    py::class_<tdscdma_trellis>(
        module,
        "tdscdma_trellis",
        R"(The trellis of tdscdma_multiframe_tracker, without a flowgraph.

Each decision rests on the last `subframes` values, at least 6. States 1 to 4 are the
subframes of S1, and 5 to 8 those of S2. A constant turn of all the phases makes no difference.)")
        .def(py::init<int>(), "subframes"_a = tdscdma_trellis::usual_subframes)
        .def(
            "push",
            &tdscdma_trellis::push,
            "value"_a,
            R"(Takes a subframe's SYNC-DL channel times the conjugate of its midamble channel.

Returns that subframe's state, or 0 until there have been enough values.)")
        .def("reset", &tdscdma_trellis::reset, "Forgets all the values.")
        .def_property_readonly("subframes", &tdscdma_trellis::subframes);

    block_class<tdscdma_cell_search, search_block>(
        module,
        "tdscdma_cell_search",
        R"(The whole TD-SCDMA search in one block, at any sample rate.

With `center_hz`, cells get a band and a UARFCN. `max_offset_hz=None` searches the whole input.)")
        .def(py::init(&tdscdma_cell_search::make),
             "sample_rate"_a = 2.56e6,
             "center_hz"_a = py::none(),
             "max_offset_hz"_a = 150e3,
             "max_clock_ppm"_a = 120.0,
             "neighbours"_a = std::vector<int>());

    block_class<tdscdma_source, source_block>(module,
                                              "tdscdma_source",
                                              R"(One TD-SCDMA cell, without noise.

The parameters are the keys of a scene's cell. `sequence` is a run such as "S1,S1,S2" that
repeats, and `load` the share of the slots TS1 to TS6 in use.)")
        .def(py::init(&tdscdma_source::make),
             "sample_rate"_a = 2.56e6,
             "id"_a = 0,
             "sequence"_a = "S1",
             "sfn"_a = 0,
             "load"_a = 0.5,
             "uplink_db"_a = 0.0,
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
