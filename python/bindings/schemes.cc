// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr_cellsync/gcl_code_detector.h>
#include <gr_cellsync/gcl_timing_correlator.h>
#include <gr_cellsync/ofdm_cell_search.h>
#include <gr_cellsync/ofdm_pilot_verifier.h>
#include <gr_cellsync/ofdm_source.h>

namespace gr::cellsync::bindings {

void bind_schemes(py::module_& module)
{
    block_class<gcl_timing_correlator, stage_block>(
        module,
        "gcl_timing_correlator",
        R"(Finds timing and frequency of an OFDM `scheme` without a P-SCH, at 1.92 MS/s.

Tags: `timing`. The false-alarm probability is per dwell.)")
        .def(py::init(&gcl_timing_correlator::make),
             "scheme"_a = "gcl-common",
             "max_offset_hz"_a = 150e3,
             "false_alarm_probability"_a = 0.2);

    block_class<gcl_code_detector, stage_block>(
        module,
        "gcl_code_detector",
        R"(Reads group and frame position from the two codes of an OFDM `scheme`, by inverse FFT.

It follows gcl_timing_correlator or pss_correlator. Tags: `codes`. The false-alarm probability is
per dwell.)")
        .def(py::init(&gcl_code_detector::make),
             "scheme"_a = "gcl-common",
             "max_offset_hz"_a = 150e3,
             "max_clock_ppm"_a = 120.0,
             "false_alarm_probability"_a = 0.02,
             "neighbours"_a = std::vector<int>());

    block_class<ofdm_pilot_verifier, stage_block>(
        module,
        "ofdm_pilot_verifier",
        R"(Confirms the cells of an OFDM `scheme` by their pilots, and reads the broadcast word.

It follows ssch_pair_detector or gcl_code_detector. Tags: `pilots`. The false-alarm probability is
per candidate.)")
        .def(py::init(&ofdm_pilot_verifier::make),
             "scheme"_a = "pair-interleaved",
             "false_alarm_probability"_a = 1e-8,
             "neighbours"_a = std::vector<int>());

    block_class<ofdm_cell_search, search_block>(
        module,
        "ofdm_cell_search",
        R"(The whole search for an OFDM scheme in one block, at any sample rate.

`scheme` is a preset's name, a JSON file, or the JSON itself. `max_offset_hz=None` searches the whole
input. The last four parameters say what is known beforehand.)")
        .def(py::init(&ofdm_cell_search::make),
             "sample_rate"_a = 1.92e6,
             "scheme"_a = "pair-interleaved",
             "center_hz"_a = py::none(),
             "max_offset_hz"_a = 150e3,
             "max_clock_ppm"_a = 120.0,
             "neighbours"_a = std::vector<int>(),
             "frame_start"_a = py::none(),
             "antennas"_a = py::none(),
             "first_layer_group"_a = py::none());

    block_class<ofdm_source, source_block>(module,
                                           "ofdm_source",
                                           R"(One cell of an OFDM scheme, without noise.

`scheme` is a preset's name, a JSON file, or the JSON itself. The other parameters are the keys of a
scene's cell. `cp` and `ports` default to the first that the scheme lists.)")
        .def(py::init(&ofdm_source::make),
             "sample_rate"_a = 1.92e6,
             "scheme"_a = "pair-interleaved",
             "id"_a = 0,
             "cp"_a = "",
             "ports"_a = py::none(),
             "sfn"_a = 0,
             "cell_identity"_a = 0,
             "load"_a = 0.5,
             "power_dbfs"_a = -20.0,
             "offset_hz"_a = 0.0,
             "frame_start"_a = 0.0,
             "seed"_a = 0);
}

} // namespace gr::cellsync::bindings
