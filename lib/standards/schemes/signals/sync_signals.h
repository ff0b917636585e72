// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/schemes/definition/scheme.h"

namespace gr::cellsync::schemes {

constexpr int most_primaries = 7;

/// Puts a scheme's table, families, scrambling and layout together. The codebook's groups
/// are the scheme's rows, and its words have a mean power of 1 on each subcarrier.
ofdm::pair_codebook make_codebook(const scheme& design);

/// Throws std::invalid_argument when two words differ only in phase.
void require_distinct_words(const ofdm::pair_codebook& codebook);

/// Whether the scrambling of a place's subcarriers changes with the P-SCH number.
bool follows_primary(const scheme& design, int place);

buffer<sample> primary_signal(int primary, int subcarriers = most_primary_subcarriers);

/// For the P-SCH correlator and the pair detector. Throws std::invalid_argument for a
/// scheme without a P-SCH.
ofdm::sync_format make_sync_format(const scheme& design);

} // namespace gr::cellsync::schemes
