// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "standards/gsm/frame.h"

#include <array>

/// The bursts of TS 45.002 5.2.
namespace gr::cellsync::gsm {

using burst = std::array<std::uint8_t, burst_bits>;

/// Bits `begin` up to `end` of a burst.
struct bit_run {
    int begin;
    int end;

    constexpr int size() const { return end - begin; }
};

constexpr int tail_bits = 3;
constexpr bit_run whole_burst{ 0, burst_bits };

/// Training bits in the middle, and half of the data after the first tail and before the
/// last.
struct burst_format {
    bit_run training;
    int data_bits;

    constexpr int place_of(int data_bit) const
    {
        return data_bit < data_bits / 2 ? tail_bits + data_bit
                                        : burst_bits - tail_bits - data_bits + data_bit;
    }
};

constexpr burst_format sync_format{ { 42, 106 }, 78 };
constexpr burst_format normal_format{ { 61, 87 }, 114 };

/// Without `data`, its bits are 0.
burst sync_burst(span<const std::uint8_t> data = {});

/// With both stealing flags set, as on the BCCH.
burst normal_burst(int training_code, span<const std::uint8_t> data = {});

burst dummy_burst();

} // namespace gr::cellsync::gsm
