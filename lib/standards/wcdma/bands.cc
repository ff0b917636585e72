// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/wcdma/bands.h"

#include <array>

namespace gr::cellsync::wcdma {

namespace {

constexpr double raster_hz = 200e3;

/// A carrier lies at its UARFCN times the raster, plus the offset.
struct uarfcn_range {
    int band;
    double offset_mhz;
    int first;
    int last;

    double hz(int uarfcn) const { return uarfcn * raster_hz + offset_mhz * 1e6; }
};

constexpr std::array<uarfcn_range, 21> general{ {
    { 1, 0, 10562, 10838 },   { 2, 0, 9662, 9938 },     { 3, 1575, 1162, 1513 },
    { 4, 1805, 1537, 1738 },  { 5, 0, 4357, 4458 },     { 6, 0, 4387, 4413 },
    { 7, 2175, 2237, 2563 },  { 8, 340, 2937, 3088 },   { 9, 0, 9237, 9387 },
    { 10, 1490, 3112, 3388 }, { 11, 736, 3712, 3787 },  { 12, -37, 3842, 3903 },
    { 13, -55, 4017, 4043 },  { 14, -63, 4117, 4143 },  { 19, 735, 712, 763 },
    { 20, -109, 4512, 4638 }, { 21, 1326, 862, 912 },   { 22, 2580, 4662, 5038 },
    { 25, 910, 5112, 5413 },  { 26, -291, 5762, 5913 }, { 32, 131, 6617, 6813 },
} };

// These lie 100 kHz off the raster, and 5 MHz apart.
constexpr int additional_step = 25;
constexpr std::array<uarfcn_range, 17> additional{ {
    { 2, 1850.1, 412, 687 },
    { 4, 1735.1, 1887, 2087 },
    { 5, 670.1, 1007, 1032 },
    { 5, 670.1, 1012, 1087 },
    { 6, 670.1, 1037, 1062 },
    { 7, 2105.1, 2587, 2912 },
    { 10, 1430.1, 3412, 3687 },
    { 12, -54.9, 3932, 3957 },
    { 12, -54.9, 3962, 3987 },
    { 12, -54.9, 3992, 3992 },
    { 13, -64.9, 4067, 4092 },
    { 14, -72.9, 4167, 4192 },
    { 19, 720.1, 787, 837 },
    { 25, 674.1, 6292, 6592 },
    { 26, -325.9, 5937, 6087 },
    { 26, -325.9, 5992, 6067 },
    { 32, 87.1, 6837, 7012 },
} };

} // namespace

std::vector<channel_run> channels()
{
    std::vector<channel_run> runs;
    const auto add = [&](const uarfcn_range& range, int first, int count) {
        runs.push_back({ range.band, "FDD", range.hz(first), raster_hz, first, count });
    };
    for (const uarfcn_range& range : general)
        add(range, range.first, range.last - range.first + 1);
    for (const uarfcn_range& range : additional)
        for (int uarfcn = range.first; uarfcn <= range.last; uarfcn += additional_step)
            add(range, uarfcn, 1);
    return runs;
}

} // namespace gr::cellsync::wcdma
