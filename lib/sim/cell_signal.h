// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/scratch.h"
#include "sim/fading.h"
#include "sim/scene.h"

#include <memory>

namespace gr::cellsync {

/// The receiver that a scene is rendered for.
struct viewpoint {
    double sample_rate = 0;
    std::optional<double> center_hz; ///< needed by cells that have a frequency_hz
    std::uint64_t seed = 0;
    std::int64_t first_sample = 0; ///< where in the scene's time to begin
    int oversampling = 1;          ///< these samples for each one that the scene counts
};

/// One cell as that receiver sees it: faded, filtered to its band, resampled by its
/// clock, and shifted.
class cell_signal
{
public:
    /// Throws std::invalid_argument for a value that cannot be sent.
    cell_signal(const scene& whole, int index, const viewpoint& view);

    /// Whether any of the cell lies in the receiver's band.
    bool is_visible() const { return d_resampler.has_value(); }

    /// Adds the next samples to `total`.
    void add_to(span<sample> total, scratch& memory);

private:
    void render_frame(scratch& memory);
    float amplitude_at(std::int64_t position) const;

    std::unique_ptr<transmitter> d_transmitter;
    std::vector<fading_channel> d_channels; ///< one per antenna, or none
    std::optional<dsp::resampler> d_resampler;
    bool d_conjugate;
    float d_amplitude;
    std::vector<gain_point> d_gains;
    double d_sample_rate;
    double d_on_sample;
    double d_off_sample;
    double d_centring_turns = 0; ///< per sample of the transmitter
    double d_placing_turns = 0;  ///< per sample of the receiver
    std::int64_t d_next_frame = 0;
    std::int64_t d_next_sample;
    buffer<sample> d_ready;
};

} // namespace gr::cellsync
