// SPDX-License-Identifier: GPL-3.0-or-later
#include "scan/radio_clock.h"
#include "scan/radio_feed.h"
#include "scan/radio_habits.h"
#include "scan/stream_lag.h"
#include "testing.h"

namespace gr::cellsync::testing {

namespace {

constexpr double stream_rate_hz = 1e6;
constexpr double count = 5e4; // in a buffer
constexpr double buffer_s = count / stream_rate_hz;

radio_feed::piece piece_at(std::uint64_t first_sample)
{
    return { buffer<sample>(1000), first_sample };
}

std::optional<std::uint64_t> next_sample_of(radio_feed& feed)
{
    const radio_feed::event next = feed.next(0);
    const auto* samples = std::get_if<radio_feed::piece>(&next);
    return samples != nullptr ? std::optional(samples->first_sample) : std::nullopt;
}

} // namespace

TEST(scan_clock_ignores_a_time_that_counts_bytes)
{
    radio_clock clock;
    clock.begin_stream(stream_rate_hz, 100.0);
    for (int index = 0; index < 100; ++index) {
        const double late_s = index % 30 < 10 ? 0.4 - 0.04 * (index % 30) : 0;
        const auto stamp = clock.take(
            count, false, 2 * index * buffer_s, 100 + (index + 1) * buffer_s + late_s);
        CHECK(!stamp.follows_loss);
        CHECK_NEAR(index * buffer_s, stamp.start_s, 1e-9);
    }
}

TEST(scan_clock_believes_a_jump_of_one_buffer_in_a_time_that_has_been_true)
{
    radio_clock clock;
    clock.begin_stream(stream_rate_hz, {});
    CHECK(!clock.take(count, false, 7.0, {}).follows_loss);
    CHECK(!clock.take(count, false, 7 + buffer_s, {}).follows_loss);
    const auto stamp = clock.take(count, false, 7 + 3 * buffer_s, {});
    CHECK(stamp.follows_loss);
    CHECK_NEAR(3 * buffer_s, stamp.start_s, 1e-9);
}

TEST(scan_clock_notices_a_radio_that_loses_samples_in_silence)
{
    radio_clock clock;
    clock.begin_stream(stream_rate_hz, 0.0);
    int losses = 0;
    double last_s = 0;
    for (int index = 1; index <= 100; ++index) { // it delivers half
        const auto stamp = clock.take(count, false, {}, 2 * index * buffer_s);
        losses += stamp.follows_loss ? 1 : 0;
        last_s = stamp.start_s;
    }
    CHECK(losses >= 7);
    CHECK_NEAR(10, last_s, 1.2);
}

TEST(scan_lag_bounds_when_samples_were_taken_however_late_they_always_are)
{
    constexpr double late_s = 0.2;
    constexpr double lost_s = 0.8;
    stream_lag lag(50);
    double received_s = 0;
    const auto run = [&](double span_s, double missing_s) {
        for (const double end_s = received_s + span_s; received_s < end_s;) {
            received_s += buffer_s;
            lag.observe(50 + received_s + missing_s + late_s, received_s);
        }
        CHECK_NEAR(50 + received_s + missing_s, lag.taken_s(received_s).value(), 1e-6);
    };
    run(1, 0);
    run(100, 0);
    // The sample that tells of the loss may itself have queued.
    lag.observe_loss(50 + received_s + lost_s + late_s + 0.04, received_s);
    CHECK(!lag.taken_s(received_s));
    run(0.5, lost_s); // an overflow does not slow every later tuning
}

TEST(scan_feed_gives_nothing_of_an_earlier_request)
{
    radio_feed feed;
    feed.request({ 800e6, stream_rate_hz }, 1);
    CHECK(feed.take_request().value().center_hz == 800e6);
    feed.put(piece_at(0));
    feed.request({ 900e6, stream_rate_hz }, 1);
    feed.put(radio_feed::answer{ radio_place{ 800e6, stream_rate_hz } });
    feed.put(piece_at(1000));
    CHECK(std::holds_alternative<radio_feed::nothing_yet>(feed.next(0)));
    CHECK(feed.take_request().value().center_hz == 900e6);
    feed.put(piece_at(2000));
    CHECK(next_sample_of(feed) == 2000U);
}

TEST(scan_feed_is_bounded_and_drops_in_one_long_gap)
{
    radio_feed feed;
    feed.request({ 800e6, stream_rate_hz }, 0.002);
    feed.take_request();
    for (const int first : { 0, 1000, 2000 })
        feed.put(piece_at(first));
    CHECK(next_sample_of(feed) == 0U);
    feed.put(piece_at(3000));
    CHECK(next_sample_of(feed) == 1000U);
    feed.put(piece_at(4000));
    CHECK(next_sample_of(feed) == 4000U);
}

TEST(scan_feed_takes_samples_again_long_before_it_is_empty)
{
    radio_feed feed;
    feed.request({ 800e6, 1e4 }, 2); // 20 pieces
    feed.take_request();
    for (int index = 0; index < 27; ++index) {
        if (index > 20)
            next_sample_of(feed);
        feed.put(piece_at(index));
    }
    for (int index = 6; index < 20; ++index)
        next_sample_of(feed);
    CHECK(next_sample_of(feed) == 26U);
}

TEST(scan_opens_a_usrp_with_a_longer_queue_unless_one_is_given)
{
    CHECK_EQUAL(std::string("driver=uhd,type=b200,num_recv_frames=512"),
                with_opening_argument("driver=uhd,type=b200"));
    for (const std::string same :
         { "driver=uhd,num_recv_frames=64", "driver=lime,serial=uhd" })
        CHECK_EQUAL(same, with_opening_argument(same));
}

} // namespace gr::cellsync::testing
