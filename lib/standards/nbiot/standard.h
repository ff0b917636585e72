// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/standard.h"

namespace gr::cellsync::nbiot {

standard describe();

} // namespace gr::cellsync::nbiot
