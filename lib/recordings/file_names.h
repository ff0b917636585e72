// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "recordings/recording_layout.h"

namespace gr::cellsync {

/// In lower case and with its dot; empty when there is none.
std::string extension_of(const std::string& path);

/// What a name says, by its extension and by the habits of the programs that record. What
/// is ambiguous is left out.
recording_facts facts_in_name(const std::string& path);

/// Whether it is as Universal Radio Hacker proposes: DEVICE-DATE_TIME-806MHz-2_048MSps.
bool is_named_by_urh(const std::string& path);

} // namespace gr::cellsync
