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

/// Written when building: it calls every `void bind_NAME(py::module_&)` of this folder,
/// and then declares each block as its public header does.
void bind_all(py::module_& module);

} // namespace gr::cellsync::bindings
