// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/gold.h"
#include "standards/schemes/definition/scheme.h"

namespace gr::cellsync::schemes {

/// The first `count` codes of a family, with chips of modulus 1. Throws
/// std::invalid_argument when it has no such length, or too few codes. With `spread`,
/// chirps have roots far apart, so that a short piece of each is unlike the others.
std::vector<buffer<sample>>
family_codes(family_kind family, int length, int count, bool spread = false);

/// The family's longest length up to `room`.
int longest_length(family_kind family, int room);

/// exp(-j pi root n (n + 1) / length), for an odd length.
buffer<sample> chirp(int root, int length);

/// What a pseudo-random sequence is for. Each use has its own.
enum class pn_use { code = 1, common, primary, group, first_code, pilots, broadcast };

/// `index` is under 2^27.
dsp::gold_sequence pn_sequence(pn_use use, int index);

/// The first bits of that sequence, as 1 and -1.
buffer<sample> pn_chips(pn_use use, int index, int length);

} // namespace gr::cellsync::schemes
