// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/transmitter.h"
#include "dsp/random.h"
#include "standards/gsm/bcch/system_information.h"
#include "standards/gsm/sch/sch.h"

#include <gr_cellsync/defaults.h>

namespace gr::cellsync::gsm {

/// Sends a beacon carrier: FCCH, SCH and BCCH, and random or dummy bursts in the rest.
class cell_transmitter : public transmitter
{
public:
    /// `load` is the share of the other bursts that are random. With `uneven_slots`,
    /// timeslots last 157 or 156 bits. With `only_si3`, every BCCH block is SI3.
    static transmitter_options default_options()
    {
        return { { "load", defaults::load }, { "uneven_slots", 0 }, { "only_si3", 0 } };
    }

    explicit cell_transmitter(const transmitter_config& settings);

    double rate_hz() const override { return oversampling * bit_rate_hz; }
    double frame_s() const override { return gsm::frame_s; }
    double bandwidth_hz() const override { return 2 * channel_spacing_hz; }
    int antennas() const override { return 1; }
    void render(std::int64_t frame, int antenna, span<sample> out) override;

private:
    static constexpr int oversampling = 4;

    burst burst_of(int frame_number, int slot, dsp::random& source) const;
    int slot_start(int slot) const;

    int d_bsic;
    int d_first_frame_number;
    system_information d_information;
    double d_load;
    bool d_uneven_slots;
    bool d_only_si3;
    std::uint64_t d_seed;
    sch d_sch;
    bcch d_bcch;
    std::vector<double> d_pulse; ///< the share of a bit's turn that falls in each sample
    std::vector<double> d_steps;
};

} // namespace gr::cellsync::gsm
