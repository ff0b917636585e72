// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/eutra/frame.h"

namespace gr::cellsync::lte {

using namespace eutra; // its frames, pilots and coding

} // namespace gr::cellsync::lte
