// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/search.h>

#include "search/cells/cell_list.h"
#include "search/lanes/band_search.h"
#include "standards/list.h"
#include "support/limits.h"
#include "support/text.h"

namespace gr::cellsync {

class searcher::engine
{
public:
    engine(const search_options& options, listener on_update)
        : d_options(options),
          d_on_update(std::move(on_update)),
          d_band(make_band(options, {}))
    {
    }

    void push(span<const sample> in)
    {
        if (std::exchange(d_after_gap, false))
            d_band = make_band(d_options, d_now);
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
        auto next = make_band(options, origin);
        d_band->flush();
        d_band = std::move(next);
        d_options = options;
        d_now = d_last_restart = origin;
        d_after_gap = false;
    }

    band_search& band() { return *d_band; }
    const cell_list& list() const { return d_list; }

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
        constexpr double alias_free_share = 0.45; // of the rate, behind a usual filter
        for (const cell& record : records)
            if (const double edge = std::abs(record.offset_hz) / d_options.sample_rate;
                edge > alias_free_share && edge < 0.5)
                lines.push_back(
                    find_standard(record.standard).title + " " +
                    std::to_string(record.id) +
                    " lies at the edge of the input, and may be the alias of a carrier " +
                    quantity_text(d_options.sample_rate, "Hz") +
                    (record.offset_hz > 0 ? " lower" : " higher"));
        return lines;
    }

private:
    std::unique_ptr<band_search> make_band(const search_options& options,
                                           const stream_origin& origin)
    {
        return std::make_unique<band_search>(
            options,
            origin,
            d_memory,
            [this](const sighting& latest, const tuning& stream) {
                if (!is_wanted(*latest.found.record))
                    return;
                const cell update = d_list.add(latest, stream);
                if (d_on_update)
                    d_on_update(update);
            });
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
    scratch d_memory;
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
