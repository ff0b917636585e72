// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/cell_log.h>

#include "blocks/pmt_records.h"
#include "results/cell_writer.h"
#include "search/cells/latest_cells.h"
#include "support/choice.h"

#include <gr_cellsync/standards.h>

#include <gnuradio/io_signature.h>

#include <filesystem>
#include <set>

namespace gr::cellsync {

namespace {

cell_writer::form form_of(const arguments& given)
{
    const std::string path = given.text("path");
    const std::string format = given.text("format");
    const bool follow = given.get<bool>("follow");
    using form = cell_writer::form;
    if (!format.empty()) {
        const auto chosen = static_cast<form>(require_choice(
            "format", format, std::array{ "table", "json", "csv", "geojson" }));
        if (follow && chosen == form::table)
            throw std::invalid_argument("follow needs the format json, csv or geojson");
        return chosen;
    }
    const std::string extension = lower_case(path.substr(path.rfind('.') + 1));
    if (extension == "csv" || extension == "geojson")
        return extension == "csv" ? form::csv : form::geojson;
    return path == "-" && !follow ? form::table : form::json_lines;
}

/// The cells of one run, in one file. A block cannot tell lock() from the end, so what it
/// writes at a stop may have to be corrected at the next.
class logbook
{
public:
    explicit logbook(const arguments& given)
        : d_path(given.text("path")),
          d_form(form_of(given)),
          d_follow(given.get<bool>("follow")),
          d_writer(std::in_place, d_path, d_form)
    {
    }

    void add(const cell& record)
    {
        if (d_follow)
            d_writer->write({ record });
        else
            d_cells.update(record);
    }

    void write()
    {
        if (!d_written.empty() && size() == d_end && d_end > d_begin) {
            std::filesystem::resize_file(d_path, d_begin);
            d_writer.emplace(d_path, d_form);
            d_written.clear();
        }
        std::vector<cell> news = d_cells.strongest_first();
        news.erase(std::remove_if(news.begin(),
                                  news.end(),
                                  [&](const cell& each) { return is_written(each); }),
                   news.end());
        if (news.empty() && !d_written.empty())
            return;
        // GeoJSON that is added to a collection takes the place of its ending.
        const bool is_whole =
            d_written.empty() && (d_form != cell_writer::form::geojson || size() == 0);
        d_begin = size();
        d_writer->write(news);
        d_end = is_whole ? size() : 0;
        d_written.insert(d_written.end(), news.begin(), news.end());
    }

    void close_run()
    {
        if (d_path != "-") // else the next run goes on with it, until the block's end
            d_writer->finish();
        d_cells = {};
        d_written.clear();
    }

private:
    /// 0 for the console or a pipe, which take nothing back.
    std::uintmax_t size() const
    {
        return d_path != "-" && is_regular_file(d_path)
                   ? std::filesystem::file_size(d_path)
                   : 0;
    }

    bool is_written(const cell& record) const
    {
        return std::any_of(d_written.begin(), d_written.end(), [&](const cell& each) {
            return same_cell(each, record) && each.status == record.status &&
                   each.cell_identity == record.cell_identity;
        });
    }

    std::string d_path;
    cell_writer::form d_form;
    bool d_follow;
    std::optional<cell_writer> d_writer;
    latest_cells d_cells;
    std::vector<cell> d_written;
    std::uintmax_t d_begin = 0; ///< where they lie in the file
    std::uintmax_t d_end = 0;
};

class cell_log_impl : public cell_log
{
public:
    explicit cell_log_impl(const arguments& given)
        : cell_log(given), d_book(std::make_unique<logbook>(given))
    {
        message_port_register_in(cells_port());
        set_msg_handler(cells_port(),
                        [this](const pmt::pmt_t& message) { take(message); });
        set_msg_handler(d_system_port,
                        [this](const pmt::pmt_t& message) { count_senders(message); });
    }

    bool stop() override
    {
        while (const auto message = delete_head_nowait(cells_port()))
            take(message);
        logging_errors([&] { d_book->write(); });
        if (d_senders_done > 0 && d_senders_done >= d_senders.size())
            logging_errors([&] { d_book->close_run(); });
        while (delete_head_nowait(d_system_port)) {
        }
        d_senders.clear();
        d_senders_done = 0;
        return true;
    }

private:
    void check(const arguments& given) const override { const logbook trial(given); }

    /// See announce_sender().
    void count_senders(const pmt::pmt_t& message)
    {
        if (pmt::eq(pmt::car(message), pmt::intern("sender")))
            d_senders.insert(pmt::cdr(message));
        else if (++d_senders_done >= d_senders.size())
            system_handler(message);
    }

    void take(const pmt::pmt_t& message)
    {
        logging_errors([&] {
            if (const auto given = take_changes())
                std::exchange(d_book, std::make_unique<logbook>(*given))->write();
            const cell record = cell_from_pmt(message);
            if (record.standard.empty())
                throw std::invalid_argument("ignored a message that is no cell");
            d_book->add(record);
        });
    }

    template <class Action>
    void logging_errors(const Action& action)
    {
        try {
            action();
        } catch (const std::exception& error) {
            d_logger->error("{:s}", error.what());
        }
    }

    std::unique_ptr<logbook> d_book;
    std::set<pmt::pmt_t> d_senders;
    std::size_t d_senders_done = 0;
};

} // namespace

cell_log::cell_log(const arguments& given)
    : gr::block(
          "cell_log", gr::io_signature::make(0, 0, 0), gr::io_signature::make(0, 0, 0)),
      adjustable(given)
{
}

namespace setups {

cellsync::cell_log::sptr cell_log(const arguments& given)
{
    return gnuradio::make_block_sptr<cell_log_impl>(given);
}

} // namespace setups

} // namespace gr::cellsync
