// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/channels.h"

#include <string_view>

/// Frequencies of FR1: TS 38.104 5.2, 5.4.2.1 and 5.4.3.
namespace gr::cellsync::nr {

/// The synchronisation raster, lowest first.
std::vector<double> raster_points(double low_hz, double high_hz);

double frequency_of_gscn(int gscn);

/// Empty for a frequency that is not on it.
std::optional<int> gscn_of(double frequency_hz);

/// The step of the NR-ARFCN, on whose grid every block lies.
double channel_step_hz(double frequency_hz);

/// By NR-ARFCN. Of bands that overlap, the one in wider use is first.
std::vector<channel_run> channels();

/// Whether a band at this frequency has bursts of one of these cases, such as "BC".
bool band_has_case(double frequency_hz, std::string_view cases);

/// Whether a band at this frequency has blocks of this spacing.
inline bool band_has_spacing(double frequency_hz, int scs_khz)
{
    return band_has_case(frequency_hz, scs_khz == 15 ? "A" : "BC");
}

inline bool band_has_other_spacing_only(double frequency_hz, int scs_khz)
{
    return band_has_case(frequency_hz, "ABC") && !band_has_spacing(frequency_hz, scs_khz);
}

/// L_max: TS 38.213 4.1.
int usual_candidates(double frequency_hz, int scs_khz);

} // namespace gr::cellsync::nr
