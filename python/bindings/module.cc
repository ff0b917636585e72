// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#ifdef CELLSYNC_GNURADIO_PYBIND_ABI
static_assert(PYBIND11_INTERNALS_VERSION == CELLSYNC_GNURADIO_PYBIND_ABI,
              "GNU Radio was built with another pybind11, whose classes this one cannot "
              "see; install that version (with conda, add the package pybind11-abi)");
#endif

PYBIND11_MODULE(cellsync_python, module)
{
    using namespace gr::cellsync::bindings;
    py::module_::import("gnuradio.gr"); // it declares the base classes of every block
    module.attr("__version__") = CELLSYNC_VERSION;
    bind_all(module);
}
