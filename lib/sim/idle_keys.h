// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/standard.h"

namespace gr::cellsync {

/// That of a record's `channel`; empty when the standard has no such channel.
std::optional<double> frequency_of_channel(const standard& kind, const cell& record);

/// A line for each key of a scene's cell that has no effect, or not the one meant. Any
/// field of the record is accepted, so that a found cell can be pasted in.
std::vector<std::string> idle_keys_of(const cell& record);

} // namespace gr::cellsync
