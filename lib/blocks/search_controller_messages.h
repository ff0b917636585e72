// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "scan/scanner.h"

#include <pmt/pmt.h>

/// What search_controller sends besides cells. docs/live-radios.md lists the keys.
namespace gr::cellsync {

pmt::pmt_t command_message(double center_hz, bool asks_for_tag);
pmt::pmt_t status_message(const std::string& state, const controller& control);
pmt::pmt_t spectrum_message(const scanner::capture& dwell);

} // namespace gr::cellsync
