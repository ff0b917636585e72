// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/schemes/definition/scheme.h"

namespace gr::cellsync::schemes {

/// `source` is a preset's name, a JSON file, or the JSON itself; empty for the first
/// preset. Throws std::invalid_argument naming a wrong key, or why the scheme is
/// impossible.
scheme load_scheme(const std::string& source);

/// JSON that load_scheme() reads back, with every key that has a value.
std::string scheme_text(const scheme& design);

} // namespace gr::cellsync::schemes
