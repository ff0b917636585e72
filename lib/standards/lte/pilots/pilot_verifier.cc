// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/pilots/pilot_verifier.h"

#include "dsp/thresholds.h"
#include "support/errors.h"

namespace gr::cellsync::lte {

namespace {

constexpr int measurement_period = 32 * ofdm::frame_samples;
constexpr double steady_db = 0.5;
constexpr double least_tilt_snr_db = -5;

// Paths that take turns scatter the timing, as a lone one that fades does not; but
// little, since they lie closer than its pilots resolve.
constexpr double wander_per_scatter = 5;

found_cell followed(const found_cell& known, const dwell& input)
{
    found_cell found = known;
    found.position = input.global(first_frame_start(
        input.local(known.position), ofdm::frame_samples * known.stretch()));
    found.clock_error_ppm.reset(); // the drift is no new evidence
    found.timing_jumps = false;
    return found;
}

/// Whether the levels of all subframes show MBSFN subframes, against those of the `rows`
/// that never are: the pilots are weaker, or their gaps pass for much noise.
bool lacks_pilots(const channel_estimator::levels& all,
                  const channel_estimator::levels& sure,
                  int rows)
{
    constexpr double least_loss = 0.05;
    constexpr double noise_ratio = 2.5;
    const double deviation =
        std::sqrt(std::max(0.0, sure.signal) * sure.noise / (rows * pilot_grid::columns));
    return all.signal < (1 - least_loss) * sure.signal - 2 * deviation ||
           all.noise > noise_ratio * sure.noise;
}

} // namespace

pilot_verifier::pilot_verifier(const config& settings)
    : d_false_alarm_probability(require_probability("false_alarm_probability",
                                                    settings.false_alarm_probability))
{
}

void pilot_verifier::process(const dwell& input,
                             span<const ofdm::frame_timing> in,
                             std::vector<found_cell>& out)
{
    d_tracks.expire(input);
    const bool measures_all = input.begin >= d_next_measurement || has_faded(input, in);
    if (measures_all) {
        d_next_measurement = input.begin + measurement_period;
        d_measured_power = input.input_power;
        d_measured.clear();
        for (const ofdm::frame_timing& timing : in)
            d_measured.push_back(cell_of(timing));
    }

    residual rest(input);
    for (const ofdm::frame_timing& timing : in) {
        const found_cell candidate = cell_of(timing);
        if (const found_cell* known =
                measures_all ? nullptr : d_tracks.match(candidate)) {
            out.push_back(followed(*known, input));
            continue;
        }
        auto track = track_of(candidate, input);
        found_cell found = candidate;
        if (!track || !confirm(rest.samples(), *track, found))
            continue;
        if (out.empty())
            d_metric.assign(d_sync.delay_profile().begin(), d_sync.delay_profile().end());

        const double from = d_sync.followed_from();
        found.position = input.global(
            from + first_frame_start(track->frame_start - from, track->frame_length()));
        found.offset_hz = track->offset_hz;
        found.clock_ppm = (track->stretch - 1) * 1e6;
        found.timing_jumps = d_sync.followed().breaks;
        found.lasts_dwell = d_sync.followed().lasts;
        found.record = measure(input, rest.samples(), *track);
        if (found.record->snr_db > least_tilt_snr_db) {
            found.tilt_db = d_ports[0].tilt_db();
            found.tilt_reach_hz =
                central_subcarriers / 4.0 * ofdm::rate_hz / ofdm::fft_size;
        }
        out.push_back(found);
        d_tracks.update(found);

        if (&timing + 1 != in.end()) {
            d_ports[1].estimate(d_grid, 1);
            d_grid.subtract({ d_ports[0].at_pilots(), d_ports[1].at_pilots() },
                            rest.writable());
        }
    }
}

/// A strong cell's fading shows in the dwell's power, and a weak one's in its SSS.
bool pilot_verifier::has_faded(const dwell& input, span<const ofdm::frame_timing> in)
{
    const auto has_moved = [](double now, double before) {
        return std::abs(dsp::to_db(now / before)) > steady_db;
    };
    return std::any_of(in.begin(), in.end(), [&](const ofdm::frame_timing& timing) {
        const found_cell now = cell_of(timing);
        const auto before = find_cell(d_measured, now.key());
        return before != d_measured.end() && d_tracks.match(now) != nullptr &&
               (has_moved(input.input_power, d_measured_power) ||
                has_moved(now.score, before->score));
    });
}

/// Refines the track, leaves d_grid read along it, and sets the finding's score and
/// error.
bool pilot_verifier::confirm(span<const sample> samples,
                             cell_track& track,
                             found_cell& found)
{
    const auto read = [&] {
        d_grid.read(samples, track);
        return d_grid.rows() > 0;
    };
    if (!read())
        return false;
    const double threshold = dsp::power_sum_threshold(
        2, d_false_alarm_probability / pilot_sync::search_points(d_grid));

    const auto peak = d_sync.acquire(d_grid);
    if (!(peak.strength > threshold / 2)) // refining gains less than this
        return false;
    track.offset_hz += peak.offset_error_hz;
    track.frame_start += peak.delay;
    if (!read())
        return false;

    const pilot_sync::delay_line line = d_sync.follow(d_grid);
    const double error_ppm = line.slope_error * 1e6;
    if (error_ppm < default_max_clock_ppm / 4) { // else the dwell is too short to tell
        if (const double wide_ppm = widened(error_ppm, line.freedom);
            std::isfinite(wide_ppm))
            found.clock_error_ppm = std::hypot(
                wide_ppm, std::min(wander_per_scatter * wide_ppm, 1e6 * line.wander));
        track.frame_start += line.slope * (track.frame_start - line.middle);
        track.stretch *= 1 + line.slope;
    }
    track.frame_start += line.delay;
    if (!read())
        return false;

    found.score = d_sync.agreement(d_grid) / threshold;
    return found.score >= 1;
}

/// `rest` is the dwell without the pilots of stronger cells. Leaves port 0 estimated on
/// d_grid.
cell pilot_verifier::measure(const dwell& input,
                             span<const sample> rest,
                             const cell_track& track)
{
    using subframes = pilot_grid::subframes;
    d_ports[0].estimate(d_grid, 0);
    auto levels = d_ports[0].measure(d_grid, 0);
    auto measured = subframes::downlink;
    double band_power = d_grid.band_power();
    if (!track.layout.tdd) { // of which only subframes 0 and 5 are read
        d_part_grid.read(rest, track, subframes::never_mbsfn);
        if (const int rows = d_part_grid.rows(); rows > 0) {
            d_ports[1].estimate(d_part_grid, 0);
            if (const auto sure = d_ports[1].measure(d_part_grid, 0);
                lacks_pilots(levels, sure, rows)) {
                levels = sure;
                measured = subframes::never_mbsfn;
                band_power = d_part_grid.band_power();
            }
        }
    }
    if (rest.data() != input.samples.data()) {
        d_part_grid.read(input.samples, track, measured);
        band_power = d_part_grid.band_power();
    }
    const double signal = std::max(levels.signal, 1e-12);

    cell record;
    record.standard = "lte";
    record.id = track.pci;
    record.group = track.pci / 3;
    record.status = status_confirmed;
    record.duplex = track.layout.tdd ? "TDD" : "FDD";
    record.cp = track.layout.extended_cp ? "extended" : "normal";
    record.power_dbfs = dsp::to_db(central_subcarriers * signal * input.input_power);
    record.snr_db = dsp::to_db(signal / std::max(levels.noise, 1e-6 * signal));
    // TS 36.214 5.1.1 and 5.1.3
    record.rsrp_dbfs = dsp::to_db(signal * input.input_power);
    record.rsrq_db = dsp::to_db(central_rbs * signal / band_power);
    return record;
}

} // namespace gr::cellsync::lte
