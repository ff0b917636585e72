// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/sib1/subframe_channel.h"

#include "dsp/kernels.h"
#include "dsp/thresholds.h"
#include "dsp/wiener.h"
#include "phy/eutra/crs.h"

namespace gr::cellsync::lte {

namespace {

// The two pilot symbols of a port interleave. The gap at DC is ignored: it turns a path
// by 5 degrees for each microsecond of delay, and only within one window.
constexpr int joint_spacing = pilot_spacing / 2;
constexpr int longest_window = 32; // pilots

constexpr double distinct_delays_s = 1 / (joint_spacing * 15e3);
constexpr double false_path_probability = 0.01; // per tap of the delay profile

} // namespace

void subframe_channel::estimate(const subframe_grid& grid,
                                const cell_format& cell,
                                int subframe)
{
    d_port_count = cell.ports;
    const auto per_slot = static_cast<float>(cell.layout.symbols_per_slot());
    for (int symbol = 0; symbol < cell.symbols(); ++symbol)
        d_times[symbol] =
            (static_cast<float>(2 * symbol) - (per_slot - 3)) / per_slot - 1;

    for (int port = 0; port < cell.ports; ++port)
        read_pilots(grid, cell, subframe, port);
    design_filter(cell);
    for (port_estimate& port : span<port_estimate>(d_ports).first(cell.ports)) {
        smooth(port.raw_mean, port.mean);
        smooth(port.raw_slope, port.slope);
        const float power =
            dsp::energy(port.slope) / static_cast<float>(cell.subcarriers());
        dsp::scale(port.slope,
                   power > d_smoothed_noise ? 1 - d_smoothed_noise / power : 0,
                   port.slope.data());
    }
}

void subframe_channel::read_pilots(const subframe_grid& grid,
                                   const cell_format& cell,
                                   int subframe,
                                   int port)
{
    port_estimate& out = d_ports[port];
    out.places.clear();
    out.sent.clear();
    out.raw_mean.assign(cell.subcarriers() / joint_spacing, 0);
    out.raw_slope.assign(out.raw_mean.size(), 0);

    // Ports 2 and 3 visit each subcarrier once in a subframe, and so show no slope.
    const float mean_weight = port < 2 ? 0.5F : 1;
    const int per_slot = cell.layout.symbols_per_slot();
    const std::size_t count = cell.subcarriers() / pilot_spacing;
    for (int symbol = 0; symbol < cell.symbols(); ++symbol) {
        const int slot = 2 * subframe + symbol / per_slot;
        int k = crs_subcarrier(cell.pci, cell.layout, port, slot, symbol % per_slot);
        if (k < 0)
            continue;
        const float slope_weight = (1 - mean_weight) * (symbol < per_slot ? -1.0F : 1.0F);
        out.sent.resize(out.sent.size() + count);
        const auto sent = span<sample>(out.sent).from(out.sent.size() - count);
        crs_values(cell.pci, cell.layout, slot, symbol % per_slot, sent);
        for (const sample pilot : sent) {
            const sample seen =
                grid[out.places.emplace_back(element{ symbol, k })] * std::conj(pilot);
            out.raw_mean[k / joint_spacing] += mean_weight * seen;
            out.raw_slope[k / joint_spacing] += slope_weight * seen;
            k += pilot_spacing;
        }
    }
}

/// One filter serves all ports: they share their paths' delays, and their subcarriers.
void subframe_channel::design_filter(const cell_format& cell)
{
    const int pilots = length(d_ports[0].raw_mean);
    const int ports = std::min(cell.ports, 2);
    std::array<float, profile_taps> profile{};
    for (int port = 0; port < ports; ++port) {
        const auto in = d_to_delays.input();
        std::fill(
            std::copy_n(d_ports[port].raw_mean.begin(), pilots, in.begin()), in.end(), 0);
        dsp::add_power(d_to_delays.run(), profile.data());
    }
    auto sorted = profile;
    const double tap_noise =
        dsp::median_in_place(sorted) / dsp::power_sum_threshold(ports, 0.5);
    const double threshold =
        tap_noise * dsp::power_sum_threshold(ports, false_path_probability);

    d_window = std::min(pilots, longest_window);
    buffer<sample> correlation(std::size_t{ joint_spacing } * d_window);
    const auto tap_at = [](double delay_s) {
        return dsp::round_to_int(delay_s / distinct_delays_s * profile_taps);
    };
    for (int tap = tap_at(earliest_delay_s); tap <= tap_at(latest_delay_s); ++tap) {
        const double power = profile[dsp::wrap(tap, profile_taps)];
        if (!(power > threshold))
            continue;
        const sample turn = dsp::phasor(-tap / double{ joint_spacing * profile_taps });
        sample path =
            static_cast<float>((power / ports - tap_noise) / profile_taps / pilots);
        for (sample& value : correlation) {
            value += path;
            path *= turn;
        }
    }

    std::vector<int> observed(d_window);
    for (int i = 0; i < d_window; ++i)
        observed[i] = joint_spacing * i + cell.pci % joint_spacing;
    const auto noise = static_cast<float>(tap_noise / pilots);
    const float least_noise = 1e-3F * correlation[0].real() + 1e-12F; // keeps it solvable
    dsp::design_wiener(correlation, std::max(noise, least_noise), observed, d_filter);
    d_smoothed_noise =
        noise * dsp::energy(d_filter) / static_cast<float>(correlation.size());
}

void subframe_channel::smooth(span<const sample> raw, buffer<sample>& out) const
{
    out.resize(raw.size() * joint_spacing);
    for (int k = 0; k < length(out); ++k) {
        const int first =
            std::clamp(k / joint_spacing - d_window / 2, 0, length(raw) - d_window);
        const std::size_t row = k - first * joint_spacing;
        out[k] = dsp::dot(raw.part(first, d_window), &d_filter[row * d_window]);
    }
}

void subframe_channel::subtract_pilots(subframe_grid& grid) const
{
    for (int port = 0; port < d_port_count; ++port)
        for (std::size_t i = 0; i < d_ports[port].places.size(); ++i) {
            const element place = d_ports[port].places[i];
            grid[place] -= at(port, place) * d_ports[port].sent[i];
        }
}

} // namespace gr::cellsync::lte
