// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/standard.h"

namespace gr::cellsync::lte {

standard describe();

} // namespace gr::cellsync::lte
