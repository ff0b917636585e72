// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gr_cellsync/tdscdma_trellis.h>

namespace gr::cellsync::bindings {

void bind_tdscdma_trellis(py::module_& module)
{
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
}

} // namespace gr::cellsync::bindings
