// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gr_cellsync/api.h>
#include <gr_cellsync/defaults.h>

#include <gnuradio/block.h>

#include <optional>

namespace gr::cellsync {

/// Opens a chain of stages: removes DC, blanks impulses, shifts, and resamples to the
/// rate of a standard's stages. Its tag `front_end` lets them report in the input's own
/// terms. When it lowers the rate, its tags `spectrum` carry the whole band past the
/// narrow stages, to one that needs it. Other tags stop here.
class CELLSYNC_API front_end : public gr::block
{
public:
    using sptr = std::shared_ptr<front_end>;

    /// `shift_hz` is the frequency of the input that becomes 0.
    static sptr make(double sample_rate = defaults::sample_rate,
                     const std::string& standard = defaults::standard,
                     std::optional<double> center_hz = {},
                     double shift_hz = 0);

    virtual double output_rate() const = 0;

protected:
    using gr::block::block;
};

} // namespace gr::cellsync
