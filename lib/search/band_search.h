// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "search/diagnosis.h"
#include "search/tuner.h"
#include "search/worker_pool.h"

namespace gr::cellsync {

/// Searches one unbroken stretch of the input, at one rate and centre frequency: the
/// front end, and a lane for each standard and slice of the band.
class band_search
{
public:
    using listener = std::function<void(const sighting&, const tuning&)>;

    /// Throws std::invalid_argument for options that cannot be met.
    band_search(const search_options& options,
                const stream_origin& origin,
                listener on_sighting);

    void push(span<const sample> in);
    void flush();

    const std::vector<std::string>& notes() const { return d_plan.notes; }
    std::vector<std::string> diagnosis() const;

private:
    struct lane {
        tuner front;
        pipeline stages;
        std::vector<sighting> sightings;
    };

    void take_turn(bool input_ends);

    search_plan d_plan;
    double d_sample_rate;
    listener d_on_sighting;
    conditioner d_conditioner;
    buffer<sample> d_clean;
    std::vector<lane> d_lanes;
    worker_pool d_workers;
};

} // namespace gr::cellsync
