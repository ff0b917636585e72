// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/radio_reader.h"

#include "dsp/kernels.h"
#include "dsp/maths.h"
#include "support/text.h"

#include <chrono>

namespace gr::cellsync {

namespace {

constexpr double tuner_settling_s = 0.01;
constexpr double opening_s = 0.02; // holds a burst of nearly any cell
constexpr double clipping_watch_s = 0.25;
constexpr double faintness_watch_s = 5;
constexpr int most_gain_tries = 4;

} // namespace

radio_reader::radio_reader(radio& device, radio_feed& feed)
    : d_device(device),
      d_feed(feed),
      d_asked_rate(device.sample_rate()),
      d_gain(device.gain_steps()),
      d_thread([this] { run(); })
{
}

radio_reader::~radio_reader()
{
    d_feed.close();
    d_thread.join();
}

void radio_reader::run()
{
    try {
        for (bool is_tuned = false; !d_feed.is_closed();) {
            const bool waits = !is_tuned || d_device.is_patient();
            if (waits && !d_feed.await(is_tuned, 1))
                continue;
            if (const auto place = d_feed.take_request()) {
                is_tuned = retune(*place);
            } else if (is_tuned && !d_feed.is_closed()) {
                radio_feed::piece next = read();
                d_lately.add(next.samples);
                deliver(std::move(next));
                watch_level();
            }
        }
    } catch (const std::exception&) {
        d_feed.fail(std::current_exception());
    }
}

bool radio_reader::retune(const radio_place& place)
{
    if (std::exchange(d_asked_rate, place.sample_rate) != place.sample_rate)
        d_device.set_sample_rate(place.sample_rate);
    const auto center_hz = d_device.tune(place.center_hz);
    for (const std::string& line : d_device.take_notes())
        d_feed.note(line);
    if (!center_hz) {
        d_feed.put(radio_feed::answer{});
        return false;
    }
    d_center_hz = *center_hz;
    d_feed.put(radio_feed::answer{ radio_place{ *center_hz, d_device.sample_rate() } });
    if (d_gain)
        d_gain->move_to(*center_hz, d_device.sample_rate() / 8);
    begin_stream();
    return true;
}

void radio_reader::begin_stream()
{
    std::vector<radio_feed::piece> opening = read_opening();
    bool has_clipped = false;
    for (int tries = 1; d_gain && tries < most_gain_tries; ++tries) {
        has_clipped = has_clipped || d_lately.clips();
        if (!(has_clipped ? d_gain->lower_if_clipped(d_lately)
                          : d_gain->raise_if_faint(d_lately)))
            break;
        opening = read_opening();
    }
    if (d_lately.clips())
        tell_clipping();
    for (radio_feed::piece& each : opening)
        deliver(std::move(each));
    d_longer = {};
}

/// The first samples of a new stream, after those of a tuner that is still settling.
std::vector<radio_feed::piece> radio_reader::read_opening()
{
    apply_gain();
    const double rate = d_device.sample_rate();
    d_clock.begin_stream(rate, wall_s());
    std::vector<radio_feed::piece> pieces;
    level_meter heard;
    for (auto unsettled = std::lround(tuner_settling_s * rate);
         heard.count() < opening_s * rate;) {
        radio_feed::piece next = read();
        const long cut = std::min<long>(unsettled, length(next.samples));
        unsettled -= cut;
        next.samples.erase(next.samples.begin(), next.samples.begin() + cut);
        next.first_sample += cut;
        next.start_s += static_cast<double>(cut) / rate;
        heard.add(next.samples);
        if (!next.samples.empty())
            pieces.push_back(std::move(next));
    }
    d_lately = heard;
    return pieces;
}

radio_feed::piece radio_reader::read()
{
    const radio::delivery got = d_device.read();
    const auto stamp =
        d_clock.take(length(got.samples), got.overflowed, got.time_s, wall_s());
    radio_feed::piece next{ {}, d_position, stamp.start_s, stamp.follows_loss };
    append(next.samples, got.samples);
    d_position += got.samples.size();
    return next;
}

void radio_reader::watch_level()
{
    const double rate = d_device.sample_rate();
    if (d_lately.count() < clipping_watch_s * rate)
        return;
    const level_meter lately = std::exchange(d_lately, {});
    d_longer.add(lately);
    const bool is_long = d_longer.count() >= faintness_watch_s * rate;
    if (d_gain && (d_gain->lower_if_clipped(lately) ||
                   (is_long && d_gain->raise_if_faint(d_longer))))
        begin_stream();
    else if (lately.clips())
        tell_clipping();
    if (is_long)
        d_longer = {};
}

void radio_reader::tell_clipping()
{
    if (!std::exchange(d_told_clipping, true))
        d_feed.note("the radio clips at " + fixed_text(d_center_hz / 1e6, 1) + " MHz" +
                    (d_gain ? ", even at its lowest gain: add an attenuator"
                            : ": lower --gain, or leave it out"));
}

void radio_reader::deliver(radio_feed::piece next)
{
    next.is_scaled = d_scale != 1;
    if (next.is_scaled)
        dsp::scale(next.samples, d_scale, next.samples.data());
    d_feed.put(std::move(next));
}

void radio_reader::apply_gain()
{
    if (!d_gain || std::exchange(d_applied_db, d_gain->gain_db()) == d_gain->gain_db())
        return;
    const double gain_db = d_device.set_gain_step(d_gain->gain_db());
    d_reference_db = d_reference_db.value_or(gain_db);
    d_scale = static_cast<float>(std::sqrt(dsp::from_db(*d_reference_db - gain_db)));
}

std::optional<double> radio_reader::wall_s() const
{
    if (d_device.is_patient())
        return std::nullopt;
    const auto now = std::chrono::steady_clock::now().time_since_epoch();
    return std::chrono::duration<double>(now).count();
}

} // namespace gr::cellsync
