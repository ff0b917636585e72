// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/schemes/pilots/pilot_verifier.h"

#include "dsp/thresholds.h"
#include "support/errors.h"

namespace gr::cellsync::schemes {

namespace {
constexpr int delay_reach = 2; // 128ths of a symbol: the error of the stage before
}

pilot_verifier::pilot_verifier(const scheme& design,
                               const stage_options& options,
                               const config& settings)
    : d_design(design),
      d_hints(options.hints),
      d_expected(expectation_of(design, options)),
      d_false_alarm_probability(require_probability("false_alarm_probability",
                                                    settings.false_alarm_probability)),
      d_coarse(design),
      d_fine(design),
      d_broadcast(design)
{
}

void pilot_verifier::process(const dwell& input,
                             span<const ofdm::frame_timing> in,
                             std::vector<found_cell>& out)
{
    for (const ofdm::frame_timing& candidate : in) {
        if (candidate.cell_number < 0 || candidate.cell_number >= d_design.codes() ||
            candidate.layout_index < 0 ||
            candidate.layout_index >= length(d_design.prefixes) ||
            !d_expected.wants(candidate.cell_number) ||
            !d_expected.fits(candidate.position, d_design.grid().frame_samples()))
            continue;
        const prefix_kind prefix = d_design.prefixes[candidate.layout_index];
        const cell_track rough{ d_design.slot(candidate.layout_index),
                                input.local(candidate.position),
                                candidate.stretch(),
                                candidate.offset_hz };
        if (!d_coarse.read(input.samples, rough))
            continue;

        for (identity who = d_design.identity_of_code(candidate.cell_number);
             who.pilot_code < d_design.pilot_codes;
             ++who.pilot_code) {
            found_cell found{ candidate, d_design.id_of(who), candidate.layout_index };
            cell_track track = rough;
            if (!is_wanted(d_design, d_hints, who) || has_cell(out, found.key()) ||
                !confirm(input.samples, cell_pilots(d_design, who, prefix), track, found))
                continue;
            if (out.empty())
                draw_metric();
            track.frame_start =
                first_frame_start(track.frame_start, track.frame_length());
            found.position = input.global(track.frame_start);
            found.offset_hz = track.offset_hz;
            found.clock_ppm = (track.stretch - 1) * 1e6;
            found.record = measure(input, track, who, prefix);
            out.push_back(found);
        }
    }
}

/// Refines the track, leaves d_fine read along it, and sets the finding's score and
/// error.
bool pilot_verifier::confirm(span<const sample> samples,
                             const cell_pilots& pilots,
                             cell_track& track,
                             finding& found)
{
    const double threshold = dsp::power_sum_threshold(
        1, d_false_alarm_probability / (d_coarse.search_points() * d_design.pilot_codes));
    const auto read = [&] {
        const bool enough = d_fine.read(samples, track);
        d_fine.descramble(pilots);
        return enough;
    };

    d_coarse.descramble(pilots);
    const auto peak = d_coarse.acquire(delay_reach);
    if (peak.strength < threshold * 2 / 3) // refining seldom gains more
        return false;
    track.offset_hz += peak.offset_error_hz;
    track.frame_start += peak.delay;

    // The rows give the frequency modulo the symbol rate, and strong pilots leak that
    // far.
    const double acquired_hz = track.offset_hz;
    double best_hz = acquired_hz;
    double most = 0;
    for (const int alias : { -1, 1, 0 }) {
        track.offset_hz = acquired_hz + alias * d_coarse.symbol_rate_hz();
        if (const double agreement = read() ? d_fine.agreement() : 0; agreement > most) {
            most = agreement;
            best_hz = track.offset_hz;
        }
    }
    track.offset_hz = best_hz;
    if (!(most > 0) || (best_hz != acquired_hz && !read()))
        return false;

    const dsp::line_fit path = d_fine.follow();
    const double error_ppm = path.slope_error() * d_fine.samples_per_column() * 1e6;
    if (error_ppm < default_max_clock_ppm / 4) { // else the dwell is too short to tell
        found.clock_error_ppm = error_ppm;
        track.frame_start += d_fine.delay_of(path.at(track.frame_start));
        track.stretch *= 1 + path.slope() * d_fine.samples_per_column();
    } else {
        track.frame_start += d_fine.delay_of(path.mean_y());
    }
    if (!read())
        return false;
    track.offset_hz += d_fine.acquire(0).offset_error_hz;
    if (!read())
        return false;

    found.score = d_fine.agreement() / threshold;
    return found.score >= 1;
}

cell pilot_verifier::measure(const dwell& input,
                             const cell_track& track,
                             const identity& who,
                             prefix_kind prefix)
{
    const auto [signal, noise] = d_fine.measure();
    cell record;
    record.standard = "ofdm";
    record.scheme = d_design.name;
    record.id = d_design.id_of(who);
    record.group = who.group;
    record.status = status_confirmed;
    record.cp = prefix_names[static_cast<int>(prefix)];
    if (d_design.antennas.size() > 1)
        record.ports = d_design.antennas[who.antenna_choice];
    record.power_dbfs =
        dsp::to_db(d_design.central_subcarriers() * signal * input.input_power);
    record.snr_db = dsp::to_db(signal / std::max(noise, 1e-6 * signal));

    if (const auto word = d_design.broadcast
                              ? d_broadcast.decode(input.samples, track, who)
                              : std::nullopt) {
        record.status = status_decoded;
        record.sfn = word->sfn;
        record.cell_identity = word->cell_identity;
    }
    return record;
}

void pilot_verifier::draw_metric()
{
    const auto profile = d_fine.delay_profile();
    const float top = profile[dsp::index_of_max(profile)];
    d_metric.assign(profile.begin(), profile.end());
    for (float& power : d_metric)
        power /= top;
}

} // namespace gr::cellsync::schemes
