// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/front_end/conditioner.h"
#include "search/lanes/standard_search.h"

namespace gr::cellsync {

/// Searches one unbroken stretch of the input, at one rate and centre frequency.
class band_search
{
public:
    /// Throws std::invalid_argument for options that cannot be met. The host must
    /// outlive it.
    band_search(const search_options& options,
                const stream_origin& origin,
                search_host& host);

    /// Goes on with the turns and the carriers of the stretch before a gap, if that had
    /// the same lanes on the same frequencies.
    void resume(const band_search& earlier);

    void push(span<const sample> in);
    void flush();

    /// How far before the end of the input the next sighting may begin.
    double look_back_s() const;

    const std::vector<std::string>& notes() const { return d_plan.notes; }
    std::vector<std::string> diagnosis() const;

private:
    void advance(span<const sample> clean, bool input_ends);
    void measure_levels();

    search_plan d_plan;
    double d_sample_rate;
    std::optional<double> d_center_hz;
    conditioner d_conditioner;
    search_context d_context;
    std::int64_t d_measured_blocks = 0;
    std::vector<standard_search> d_standards;
};

} // namespace gr::cellsync
