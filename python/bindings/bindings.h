// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/cell.h>

#include <pybind11/complex.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace gr::cellsync::bindings {

namespace py = pybind11;
using namespace pybind11::literals;

/// Declares a block; its make() is then added with py::init.
template <class Block, class... Bases>
using block_class = py::class_<Block, Bases..., std::shared_ptr<Block>>;

/// Between a record and a cellsync.Cell, or any dictionary of its fields.
py::object to_python(const cell& record);
py::list to_python(const std::vector<cell>& records);
cell cell_from_python(const py::dict& fields);

template <class Block>
py::list cells_of(const Block& block)
{
    std::vector<cell> records;
    {
        const py::gil_scoped_release unlocked; // the block may be amid a dwell
        records = block.cells();
    }
    return to_python(records);
}

void bind_engine(py::module_& module);
void bind_recording(py::module_& module);
void bind_common(py::module_& module);
void bind_radio(py::module_& module);

// One for each family of blocks; they need the base classes of bind_common().
void bind_lte(py::module_& module);
void bind_wcdma(py::module_& module);
void bind_tdscdma(py::module_& module);
void bind_schemes(py::module_& module);

} // namespace gr::cellsync::bindings
