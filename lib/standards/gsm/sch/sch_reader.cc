// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/sch/sch_reader.h"

#include "dsp/kernels.h"
#include "dsp/thresholds.h"

#include <numeric>

namespace gr::cellsync::gsm {

namespace {

constexpr int timing_reach_bits = 32; // of the FCCH's estimate

// Noise passes it once in some hundred looks. It saves work, and proves nothing.
constexpr double least_path_score = 7;

double margin_of(const std::array<float, burst_bits>& soft, const pattern& word)
{
    std::array<float, sync_format.data_bits> support{};
    for (int index = 0; index < length(support); ++index) {
        const int bit = sync_format.place_of(index);
        support[index] = soft[bit] * word.symbols[bit];
    }
    std::sort(support.begin(), support.end());
    const auto weakest_end =
        std::max(support.begin() + block_code::free_distance,
                 std::lower_bound(support.begin(), support.end(), 0.0F));
    return std::accumulate(support.begin(), weakest_end, 0.0);
}

pattern normal_training(int code)
{
    pattern known = pattern::of_whole(normal_burst(code));
    known.usable = normal_format.training; // the stealing flags vary
    return known;
}

} // namespace

std::optional<sch_reading> sch_reader::acquire(const dwell& input,
                                               const sync_candidate& candidate)
{
    constexpr bit_run training = sync_format.training;
    constexpr int lags = 2 * timing_reach_bits + 1;
    double position =
        candidate.position + frame_samples - timing_reach_bits * samples_per_bit;
    std::array<sample, training.size() + lags + 1> around{};
    d_bursts.read(input,
                  position + (training.begin - 1) * samples_per_bit,
                  candidate.offset_hz,
                  around);
    std::array<sample, lags + 2> taps{};
    for (int lag = 0; lag < length(taps); ++lag)
        taps[lag] = despread({ &around[lag], std::size_t{ training.size() } },
                             &d_training.symbols[training.begin]);
    std::array<float, lags> powers{};
    for (int lag = 0; lag < lags; ++lag)
        powers[lag] =
            dsp::power(taps[lag + 1] + sample(0, pulse(1)) * (taps[lag + 2] - taps[lag]));
    position += dsp::index_of_max(powers) * samples_per_bit;
    if (!burst_reader::holds(input, position))
        return std::nullopt;

    const received_burst received = d_bursts.read(input, position, candidate.offset_hz);
    const path strongest = find_path(received, d_training);
    if (strongest.score < least_path_score)
        return std::nullopt;
    double offset_hz = candidate.offset_hz;
    if (!candidate.has_tone)
        offset_hz +=
            frequency_error_hz(received, d_training, sound_channel(received, d_training));
    const auto reading =
        read(input, position + strongest.delay_bits * samples_per_bit, offset_hz);
    return reading && is_mirror_image(input, *reading) ? std::nullopt : reading;
}

// With I and Q swapped, GMSK turns the other way. One side of such a carrier then reads
// as a carrier half the bit rate away, with the same FCCH and the same bits. Its power
// leans towards the true one, where there is more of it.
bool sch_reader::is_mirror_image(const dwell& input, const sch_reading& reading)
{
    constexpr double harmless_lean_hz = bit_rate_hz / 8; // an image has over twice this
    const pattern sent = pattern::of_whole(d_sch.encode(reading.message));
    const channel here =
        sound_channel(d_bursts.read(input, reading.position, reading.offset_hz), sent);
    const double lean_hz = here.centroid_hz();
    if (std::abs(lean_hz) < harmless_lean_hz)
        return false;
    received_burst beside =
        d_bursts.read(input,
                      reading.position,
                      reading.offset_hz + std::copysign(bit_rate_hz / 2, lean_hz));
    dsp::rotate(beside.values, 0, 0.5, beside.values.data());
    return sound_channel(beside, sent).power() > here.power();
}

std::optional<sch_reading>
sch_reader::read(const dwell& input, double position, double offset_hz)
{
    burst_estimate estimate{ d_bursts.read(input, position, offset_hz), d_training };
    std::optional<sch_message> message;
    for (int pass = 0; pass < equaliser::passes && !message; ++pass) {
        d_equaliser.run(pass, estimate);
        message = d_sch.decode(estimate.soft);
    }
    if (!message)
        return std::nullopt;

    received_burst& received = estimate.received;
    const pattern sent = pattern::of_whole(d_sch.encode(*message));
    const double error_hz =
        frequency_error_hz(received, sent, sound_channel(received, sent));
    dsp::rotate(received.values, 0, -error_hz / bit_rate_hz, received.values.data());
    const channel paths = sound_channel(received, sent);
    const path strongest = find_path(received, sent);
    const double independent_samples =
        paths.samples_of(whole_burst).size() * burst_reader::noise_share;
    return sch_reading{ *message,
                        estimate.soft,
                        margin_of(estimate.soft, sent),
                        position + strongest.delay_bits * samples_per_bit,
                        strongest.score < least_path_score ? 0 : strongest.weight,
                        offset_hz + error_hz,
                        paths.power(),
                        true_noise(received, sent, paths) / burst_reader::noise_share,
                        dsp::match_score(paths.power() / (paths.power() + paths.noise),
                                         independent_samples),
                        paths.size };
}

burst_arrival
sch_reader::time_other(const dwell& input, double position, double offset_hz, int bsic)
{
    const received_burst received = d_bursts.read(input, position, offset_hz);
    const path normal = find_path(received, normal_training(bsic % colour_codes));
    const path dummy = find_path(received, d_dummy);
    const path& better = normal.score > dummy.score ? normal : dummy;
    if (better.score < least_path_score)
        return {};
    const float energy = dsp::energy({ &received[0], std::size_t{ burst_bits } });
    return { position + better.delay_bits * samples_per_bit,
             better.weight,
             input.input_power * energy / burst_bits };
}

void sch_reader::score_trainings(const dwell& input,
                                 double position,
                                 double offset_hz,
                                 std::array<float, colour_codes>& scores)
{
    const received_burst received = d_bursts.read(input, position, offset_hz);
    const double dummy_score = find_path(received, d_dummy).score;
    std::array<double, colour_codes> own{};
    for (int code = 0; code < colour_codes; ++code)
        own[code] = find_path(received, normal_training(code)).score;
    if (*std::max_element(own.begin(), own.end()) > dummy_score)
        for (int code = 0; code < colour_codes; ++code)
            scores[code] += static_cast<float>(own[code]);
}

} // namespace gr::cellsync::gsm
