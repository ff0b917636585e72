// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/wcdma/receiver/rake.h"

namespace gr::cellsync::wcdma {

/// Rebuilds the CPICH, P-CCPCH and SCH of the cell that a rake has received from a
/// stream, and subtracts them from it.
void subtract_cell(const rake& received, chip_stream& stream);

} // namespace gr::cellsync::wcdma
