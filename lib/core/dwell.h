// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "core/wide_input.h"
#include "dsp/maths.h"
#include "dsp/scratch.h"

#include <optional>

namespace gr::cellsync {

/// Samples `begin` up to `end` of a stream.
struct interval {
    std::int64_t begin = 0;
    std::int64_t end = 0;

    std::int64_t size() const { return end - begin; }
};

/// A stretch of the stream that the stages search as a whole. Any number of dwells may
/// have been left out before it, so a stage counts time by `begin`.
struct dwell {
    std::int64_t begin = 0; ///< the stream position of samples[0]
    /// Scaled to a mean power of 1, so that level never matters; but see
    /// search_mode::takes_any_level.
    span<const sample> samples;
    double input_power = 0; ///< what a power of 1 in them was; full scale is 1
    scratch& memory;        ///< of the thread that searches it

    /// May be null when the input is no wider than the stream.
    const wide_input* wide = nullptr;

    /// Where carriers can lie, to 2.5 kHz and lowest first, once the crystal is known;
    /// else empty. Other offsets deserve a brief look, for a strong cell.
    span<const double> expected_offsets_hz = {};

    /// The other offsets have had their look lately, and may be left out.
    bool only_expected = false;

    /// It is only search_mode::glance_length long, and serves to follow the known cells.
    /// What takes a whole dwell can wait for one.
    bool is_glance = false;

    /// The drift that every cell will show, to 3 ppm, once the crystal is known.
    std::optional<double> expected_clock_ppm = {};

    /// The frequency at the middle of the stream, by the receiver's crystal.
    std::optional<double> center_hz = {};

    double input_middle_hz = 0; ///< where the input's centre lies in the stream
    double input_rate_hz = 0;   ///< 0 when it is not known

    /// A stream position as a position in `samples`, and back.
    double local(double position) const { return position - static_cast<double>(begin); }
    double global(double position) const { return position + static_cast<double>(begin); }
};

/// At most `size` samples from the middle.
inline dwell middle_of(dwell whole, int size)
{
    const int spare = std::max(0, length(whole.samples) - size);
    whole.begin += spare / 2;
    whole.samples = whole.samples.part(spare / 2, whole.samples.size() - spare);
    return whole;
}

/// Removes strong tones from `samples` and scales them, in place. The dwell is empty when
/// they are silent.
dwell make_dwell(std::int64_t begin, span<sample> samples, scratch& memory);

/// The same with fewer passes over them, since their `energy` is known. With `any_level`,
/// samples of an ordinary level are not scaled.
dwell make_dwell(std::int64_t begin,
                 span<sample> samples,
                 double energy,
                 bool any_level,
                 scratch& memory);

/// The first of the frame starts, `frame_length` apart, that lies in a dwell. One within
/// the error of measurement before its first sample counts as lying on it.
inline double first_frame_start(double any_frame_start, double frame_length)
{
    constexpr double tolerance = 0.25;
    return std::max(0.0,
                    dsp::wrap(any_frame_start + tolerance, frame_length) - tolerance);
}

/// A dwell from which a stage subtracts the cells that it has found, to see the weaker
/// ones. The copy is made at the first subtraction, in the dwell's scratch memory,
/// so a dwell has one residual at a time.
class residual
{
public:
    explicit residual(const dwell& whole) : d_rest(whole) {}

    span<const sample> samples() const { return d_rest.samples; }
    const dwell& as_dwell() const { return d_rest; }
    span<sample> writable();

private:
    dwell d_rest;
};

/// How a stream is cut into dwells, in samples.
struct dwell_plan {
    int length;
    int step;     ///< from one dwell to the next; under `length` they overlap
    int shortest; ///< fewer new samples than this at the end cannot show a new cell
};

/// Says where dwells end. They depend on the count of samples alone, and so results do
/// not depend on the pieces in which the samples arrive.
class dwell_clock
{
public:
    explicit dwell_clock(const dwell_plan& plan) : d_plan(plan), d_next_end(plan.length)
    {
    }

    std::int64_t next_end() const { return d_next_end; }

    /// Ends a dwell at `end`, which is next_end() unless the stream stops short. A last
    /// dwell reaches back over the one before it. Empty when too little is new.
    interval close(std::int64_t end);

private:
    dwell_plan d_plan;
    std::int64_t d_last_end = 0;
    std::int64_t d_next_end;
};

/// The latest samples of a stream.
class look_back
{
public:
    explicit look_back(std::size_t capacity)
        : d_capacity(static_cast<std::int64_t>(capacity))
    {
    }

    void push(span<const sample> in);

    /// Where the next `count` samples will lie, so that pushing them from there copies
    /// nothing; empty if not in one piece. Writing there spoils the oldest.
    span<sample> room(std::size_t count);

    std::int64_t end() const { return d_end; }

    /// Copies samples; zeros where none are held.
    void read(std::int64_t first, span<sample> out) const;

    /// The same samples, which are copied to `spare` only if they do not lie in one
    /// piece.
    const sample* view(std::int64_t first, span<sample> spare) const;

    /// As much of `wanted` as is still held. It lies in `memory`.
    dwell fetch(interval wanted, scratch& memory) const;

private:
    std::int64_t begin() const { return std::max<std::int64_t>(0, d_end - d_capacity); }

    std::int64_t d_capacity;
    buffer<sample> d_ring;
    std::int64_t d_end = 0;
};

} // namespace gr::cellsync
