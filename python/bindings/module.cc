// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

PYBIND11_MODULE(cellsync_python, module)
{
    using namespace gr::cellsync::bindings;
    py::module_::import("gnuradio.gr"); // it declares the base classes of every block
    module.attr("__version__") = CELLSYNC_VERSION;
    bind_all(module);
}
