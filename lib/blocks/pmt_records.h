// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/front_end/tuning.h"

#include <gr_cellsync/cell.h>

#include <pmt/pmt.h>

/// The engine's records as PMT dictionaries, under their fields' own names. Reading
/// throws std::logic_error for a value of the wrong type, and ignores keys that it does
/// not know.
namespace gr::cellsync {

pmt::pmt_t to_pmt(const cell& record);
cell cell_from_pmt(const pmt::pmt_t& dictionary);

pmt::pmt_t to_pmt(const tuning& stream);
tuning tuning_from_pmt(const pmt::pmt_t& dictionary);

/// The name of every message port that carries cells.
inline pmt::pmt_t cells_port() { return pmt::intern("cells"); }

/// The key of the tag that carries a tuning.
inline pmt::pmt_t front_end_key() { return pmt::intern("front_end"); }

/// In its value: true while the samples may be of the tuning before.
inline pmt::pmt_t settling_key() { return pmt::intern("settling"); }

} // namespace gr::cellsync
