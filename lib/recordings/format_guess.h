// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/sample_format.h"

namespace gr::cellsync {

constexpr std::size_t inspected_bytes = 3072; ///< whole samples of every format

/// The common format that explains the bytes clearly better than `stated` does, which may
/// be null. Null when there is none. The bytes must begin with a whole sample.
const sample_format* likelier_format(std::string_view bytes, const sample_format* stated);

} // namespace gr::cellsync
