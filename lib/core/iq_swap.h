// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/types.h"

#include <gr_cellsync/cell.h>

/// Swapping I and Q conjugates a signal, and so mirrors its spectrum.
namespace gr::cellsync {

inline void conjugate(span<sample> samples)
{
    for (sample& value : samples)
        value = std::conj(value);
}

/// What turns a cell's `offset_hz` into its distance from the centre frequency, and back.
inline double spectrum_sense(const cell& record)
{
    return record.iq_swapped.value_or(false) ? -1 : 1;
}

} // namespace gr::cellsync
