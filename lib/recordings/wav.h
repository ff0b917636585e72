// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/byte_source.h"
#include "recordings/recording_layout.h"

namespace gr::cellsync {

/// Empty unless the source is a WAV, RF64 or Wave64 file. Throws std::invalid_argument
/// when it is one and holds no IQ samples.
std::optional<recording_layout> read_wav_header(byte_source& source);

} // namespace gr::cellsync
