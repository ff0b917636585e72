// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::cellsync::app {

/// Asks for huge pages under the heap. A short search otherwise spends a third of its
/// time in page faults. It is only a hint: where the system has none, nothing changes.
void prefer_huge_pages();

} // namespace gr::cellsync::app
