// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/search.h>

#include "search/cells/cell_list.h"
#include "search/lanes/band_search.h"
#include "search/option_notes.h"
#include "standards/list.h"
#include "support/limits.h"
#include "support/text.h"

namespace gr::cellsync {

namespace {

/// `record` is the cell as it stands after the sighting.
cell as_sighted(cell record, const sighting& latest, const tuning& stream)
{
    const cell& own = *latest.found.record;
    record.power_dbfs = own.power_dbfs;
    for (const field_rule& field : fields_of(record))
        if (field.merge == field_rule::level || field.merge == field_rule::of_frame)
            field.copy(own, record);
    record.offset_hz = latest.found.offset_hz + stream.shift_hz;
    record.frame_start = stream.input_position(latest.found.position);
    record.first_seen_s = stream.input_time_s(latest.seen.begin);
    record.last_seen_s = stream.input_time_s(latest.seen.end);
    return record;
}

/// Empty unless the strongest cell with a channel contradicts the given crystal.
std::string crystal_note(const std::vector<cell>& records, double given_ppm)
{
    constexpr double harmless_ppm = 5;
    const auto shown = std::find_if(records.begin(), records.end(), [](const cell& each) {
        return each.channel && each.clock_ppm;
    });
    if (shown == records.end() || std::abs(*shown->clock_ppm - given_ppm) < harmless_ppm)
        return "";
    return "the crystal's error was given as " + fixed_text(given_ppm, 0) +
           " ppm, but the cells show " + fixed_text(*shown->clock_ppm, 0);
}

} // namespace

class searcher::engine
{
public:
    engine(const search_options& options, listener on_update)
        : d_options(options),
          d_on_update(std::move(on_update)),
          d_band(std::make_unique<band_search>(options, stream_origin{}, d_host))
    {
        d_host.report = [this](const sighting& latest, const tuning& stream) {
            report(latest, stream);
        };
    }

    void set_sighting_listener(listener told) { d_on_sighting = std::move(told); }
    void set_pace(ration::pace wait_s) { d_host.pace = std::move(wait_s); }

    void push(span<const sample> in)
    {
        if (std::exchange(d_after_gap, false))
            replace_band(std::make_unique<band_search>(d_options, d_now, d_host));
        d_band->push(in);
        advance(in.size());
    }

    void skip(std::uint64_t count)
    {
        if (count > 0 && !std::exchange(d_after_gap, true))
            d_band->flush();
        advance(count);
    }

    void restart(const search_options& options, double lost_s)
    {
        require_range("the time lost", lost_s, 0.0, 1e10);
        const stream_origin origin{ d_now.first_sample, d_now.start_s + lost_s };
        auto next = std::make_unique<band_search>(options, origin, d_host);
        d_band->flush();
        replace_band(std::move(next));
        d_options = options;
        d_now = d_last_restart = origin;
        d_after_gap = false;
    }

    band_search& band() { return *d_band; }
    const cell_list& list() const { return d_list; }

    search_progress progress() const
    {
        const coverage& covered = d_host.covered;
        return { d_now.start_s,
                 std::max(0.0, d_now.start_s - d_band->look_back_s()),
                 covered.left_out_s > 0
                     ? std::max(0.0, 1 - covered.left_out_s / covered.offered_s)
                     : 1,
                 covered.longest_wait_s };
    }

    std::vector<std::string> notes() const
    {
        std::vector<std::string> lines = d_band->notes();
        const std::vector<cell> records = d_list.cells();
        for (const standard& kind : all_standards()) {
            double rate_hz = 0;
            for (const cell& record : records)
                if (record.standard == kind.name)
                    rate_hz = std::max(rate_hz, kind.identity_rate_hz(record));
            if (rate_hz > d_options.sample_rate)
                lines.push_back("the input is too narrow to name the operator of every " +
                                kind.title + " cell: that takes " +
                                quantity_text(rate_hz, "S/s") +
                                ", centred on the carrier");
        }
        if (d_options.clock_ppm)
            if (std::string line = crystal_note(records, *d_options.clock_ppm);
                !line.empty())
                lines.push_back(std::move(line));
        for (std::string& line : option_notes(d_options, records))
            lines.push_back(std::move(line));
        for (std::string& line : d_list.notes(d_options.sample_rate))
            lines.push_back(std::move(line));
        return lines;
    }

private:
    /// A search that leaves places out must not begin with the same ones after each gap.
    void replace_band(std::unique_ptr<band_search> next)
    {
        if (d_host.covered.left_out_s > 0)
            next->resume(*d_band);
        d_band = std::move(next);
    }

    void report(const sighting& latest, const tuning& stream)
    {
        if (!is_wanted(*latest.found.record))
            return;
        const cell_update update = d_list.add(latest, stream);
        if (d_on_update) {
            for (const cell& other : update.revised)
                d_on_update(other);
            d_on_update(update);
        }
        if (d_on_sighting && !update.was_echo)
            d_on_sighting(as_sighted(update, latest, stream));
    }

    bool is_wanted(const cell& record) const
    {
        const auto& ids = d_options.hints.neighbours;
        const auto& excluded = d_options.hints.excluded;
        return (ids.empty() || std::count(ids.begin(), ids.end(), record.id) > 0) &&
               std::none_of(
                   excluded.begin(), excluded.end(), [&](const excluded_cell& each) {
                       return each.id == record.id;
                   });
    }

    void advance(std::uint64_t count)
    {
        d_now.first_sample += static_cast<double>(count);
        d_now.start_s =
            d_last_restart.start_s +
            (d_now.first_sample - d_last_restart.first_sample) / d_options.sample_rate;
    }

    search_options d_options;
    listener d_on_update;
    listener d_on_sighting;
    search_host d_host;
    std::unique_ptr<band_search> d_band;
    cell_list d_list;
    stream_origin d_last_restart;
    stream_origin d_now;
    bool d_after_gap = false;
};

searcher::searcher(const search_options& options, listener on_update)
    : d_engine(std::make_unique<engine>(options, std::move(on_update)))
{
}

searcher::~searcher() = default;

void searcher::set_sighting_listener(listener on_sighting)
{
    d_engine->set_sighting_listener(std::move(on_sighting));
}

void searcher::set_pace(std::function<double()> wait_s)
{
    d_engine->set_pace(std::move(wait_s));
}

void searcher::push(const std::complex<float>* samples, std::size_t count)
{
    d_engine->push({ samples, count });
}

void searcher::skip(std::uint64_t count) { d_engine->skip(count); }

void searcher::restart(const search_options& options, double lost_s)
{
    d_engine->restart(options, lost_s);
}

void searcher::flush() { d_engine->band().flush(); }
std::vector<cell> searcher::cells() const { return d_engine->list().cells(); }
search_progress searcher::progress() const { return d_engine->progress(); }
std::vector<std::string> searcher::notes() const { return d_engine->notes(); }
std::vector<std::string> searcher::diagnosis() const
{
    return d_engine->band().diagnosis();
}

std::vector<cell> search(const std::complex<float>* samples,
                         std::size_t count,
                         const search_options& options)
{
    searcher whole(options);
    whole.push(samples, count);
    whole.flush();
    return whole.cells();
}

} // namespace gr::cellsync
