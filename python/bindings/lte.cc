// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr_cellsync/lte_cell_search.h>
#include <gr_cellsync/lte_pbch_decoder.h>
#include <gr_cellsync/lte_pilot_verifier.h>
#include <gr_cellsync/lte_sib1_decoder.h>
#include <gr_cellsync/lte_source.h>
#include <gr_cellsync/pss_correlator.h>
#include <gr_cellsync/ssch_pair_detector.h>

namespace gr::cellsync::bindings {

void bind_lte(py::module_& module)
{
    block_class<pss_correlator, stage_block>(
        module,
        "pss_correlator",
        R"(Finds the PSS of LTE, or the P-SCH of an OFDM `scheme`, at 1.92 MS/s. Tags: `pss`.

The false-alarm probability is that of one timing, offset, drift and root.)")
        .def(py::init(&pss_correlator::make),
             "max_offset_hz"_a = 150e3,
             "max_clock_ppm"_a = 120.0,
             "false_alarm_probability"_a = 4e-6,
             "scheme"_a = "");

    block_class<ssch_pair_detector, stage_block>(
        module,
        "ssch_pair_detector",
        R"(Reads group and frame timing from LTE's SSS, or the S-SCH of an OFDM `scheme`.

It follows pss_correlator. Tags: `sss`. The false-alarm probability is per PSS peak.)")
        .def(py::init(&ssch_pair_detector::make),
             "false_alarm_probability"_a = 0.02,
             "scheme"_a = "");

    block_class<lte_pilot_verifier, stage_block>(
        module,
        "lte_pilot_verifier",
        R"(Confirms LTE cells by their reference signals, and measures their levels.

It follows ssch_pair_detector. Tags: `crs`. The false-alarm probability is per candidate.)")
        .def(py::init(&lte_pilot_verifier::make), "false_alarm_probability"_a = 1e-7);

    block_class<lte_pbch_decoder, stage_block>(
        module,
        "lte_pbch_decoder",
        R"(Decodes the MIB of each confirmed LTE cell, again every `repeat_s`.

It follows lte_pilot_verifier. Tags: `mib`. The false-alarm probability is per cell and dwell.)")
        .def(py::init(&lte_pbch_decoder::make),
             "false_alarm_probability"_a = 1e-6,
             "repeat_s"_a = 2.0);

    block_class<lte_sib1_decoder, stage_block>(
        module,
        "lte_sib1_decoder",
        R"(Reads each LTE cell's operators, tracking area, identity and band from SIB1.

It follows lte_pbch_decoder, and gets the cell's full width from the front_end that opens the chain.
Tags: `sib1`. A cell that keeps failing is tried at least every `retry_s`.)")
        .def(py::init(&lte_sib1_decoder::make), "retry_s"_a = 5.0);

    block_class<lte_cell_search, search_block>(
        module,
        "lte_cell_search",
        R"(The whole LTE search in one block, at any sample rate.

With `center_hz`, cells get a band and an EARFCN. `max_offset_hz=None` searches the whole input.)")
        .def(py::init(&lte_cell_search::make),
             "sample_rate"_a = 1.92e6,
             "center_hz"_a = py::none(),
             "max_offset_hz"_a = 150e3,
             "max_clock_ppm"_a = 120.0,
             "neighbours"_a = std::vector<int>());

    block_class<lte_source, source_block>(module,
                                          "lte_source",
                                          R"(One LTE cell, without noise.

The parameters are the keys of a scene's cell. `load` is the share of resource blocks in use.)")
        .def(py::init(&lte_source::make),
             "sample_rate"_a = 1.92e6,
             "id"_a = 0,
             "duplex"_a = "FDD",
             "cp"_a = "normal",
             "ports"_a = 1,
             "n_rb"_a = 6,
             "sfn"_a = 0,
             "load"_a = 0.5,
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
