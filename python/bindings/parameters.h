// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "bindings.h"

#include <gr_cellsync/adjustable.h>

#include <gnuradio/basic_block.h>

// These take any block, so that all blocks share a few instances and build quickly.
namespace gr::cellsync::bindings {

template <class Function, class... Extras>
void add_method(const py::object& kind,
                const std::string& name,
                Function function,
                const Extras&... extras)
{
    kind.attr(name.c_str()) = py::cpp_function(
        std::move(function), py::name(name.c_str()), py::is_method(kind), extras...);
}

/// Adds NAME() and set_NAME().
template <class T>
void add_parameter(const py::object& kind, const char* name, const char* text)
{
    const auto get = [name](const gr::basic_block& block) {
        return dynamic_cast<const adjustable&>(block).get<T>(name);
    };
    const auto set = [name](gr::basic_block& block, const T& value) {
        const py::gil_scoped_release unlocked;
        dynamic_cast<adjustable&>(block).set(name, value);
    };
    add_method(kind, name, get, text);
    add_method(kind, std::string("set_") + name, set, py::arg(name), text);
}

/// Adds set(**changes).
void add_setter_of_several(const py::object& kind);

} // namespace gr::cellsync::bindings
