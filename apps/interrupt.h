// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::cellsync::app {

/// From now on, Ctrl-C and SIGTERM only set interrupted() and end standard input, so that
/// a command can write what it has found. A second one ends the program at once.
void catch_interrupts();

bool interrupted();

} // namespace gr::cellsync::app
