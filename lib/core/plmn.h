// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/cell.h>

namespace gr::cellsync {

/// As "250-02".
std::string plmn_text(const plmn& network);

/// Reads that form, or five or six digits. Throws std::invalid_argument for anything
/// else.
plmn parse_plmn(const std::string& text);

/// The operators of a record: its `plmns`, or else its `mcc` and `mnc`, or else none.
std::vector<plmn> plmns_of(const cell& record);

/// The operators that a scene's cell announces: plmns_of(), or else the test network
/// 001-01. Throws std::invalid_argument for a code with wrong digits.
std::vector<plmn> plmns_to_send(const cell& record);

} // namespace gr::cellsync
