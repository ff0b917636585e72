// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/cell_log.h>

#include "blocks/pmt_records.h"
#include "results/cell_writer.h"
#include "search/cells/latest_cells.h"
#include "support/choice.h"

#include <gnuradio/io_signature.h>

namespace gr::cellsync {

namespace {

cell_writer::form form_of(const std::string& path, const std::string& format, bool follow)
{
    using form = cell_writer::form;
    if (!format.empty()) {
        const auto chosen = static_cast<form>(
            require_choice("format", format, std::array{ "table", "json", "csv" }));
        if (follow && chosen == form::table)
            throw std::invalid_argument("follow needs the format json or csv");
        return chosen;
    }
    if (lower_case(path.substr(path.rfind('.') + 1)) == "csv")
        return form::csv;
    return path == "-" && !follow ? form::table : form::json;
}

class cell_log_impl : public cell_log
{
public:
    cell_log_impl(const std::string& path, cell_writer::form form, bool follow)
        : cell_log("cell_log",
                   gr::io_signature::make(0, 0, 0),
                   gr::io_signature::make(0, 0, 0)),
          d_writer(path, form),
          d_follow(follow)
    {
        message_port_register_in(cells_port());
        set_msg_handler(cells_port(),
                        [this](const pmt::pmt_t& message) { take(message); });
    }

    bool stop() override
    {
        while (const auto message = delete_head_nowait(cells_port()))
            take(message);
        logging_errors(
            [&] { d_writer.write(std::exchange(d_cells, {}).strongest_first()); });
        return true;
    }

private:
    void take(const pmt::pmt_t& message)
    {
        logging_errors([&] {
            const cell record = cell_from_pmt(message);
            if (record.standard.empty())
                throw std::invalid_argument("ignored a message that is no cell");
            if (d_follow)
                d_writer.write({ record });
            else
                d_cells.update(record);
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

    cell_writer d_writer;
    bool d_follow;
    latest_cells d_cells;
};

} // namespace

cell_log::sptr
cell_log::make(const std::string& path, const std::string& format, bool follow)
{
    return gnuradio::make_block_sptr<cell_log_impl>(
        path, form_of(path, format, follow), follow);
}

} // namespace gr::cellsync
