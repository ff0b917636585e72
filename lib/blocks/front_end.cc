// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/front_end.h>

#include "blocks/pmt_records.h"
#include "blocks/stream_end.h"
#include "search/front_end/conditioner.h"
#include "search/front_end/tuned_input.h"
#include "standards/list.h"
#include "support/limits.h"

#include <gnuradio/io_signature.h>

namespace gr::cellsync {

namespace {

class front_end_impl : public front_end
{
public:
    explicit front_end_impl(const tuning& stream)
        : front_end("front_end",
                    gr::io_signature::make(1, 1, sizeof(sample)),
                    gr::io_signature::make(1, 1, sizeof(sample))),
          d_conditioner(stream.input_rate_hz),
          d_stream(stream),
          d_input(stream.input_rate_hz, front_end_lead_s)
    {
        d_input.expect(stream);
        set_relative_rate(stream.rate_hz / stream.input_rate_hz);
        set_tag_propagation_policy(TPP_DONT);
    }

    double output_rate() const override { return d_stream.rate_hz; }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        required[0] = d_sent < d_ready.size() ? 0 : items_required(*this, 1);
    }

    int general_work(int noutput_items,
                     gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override
    {
        return guarded_work(*d_logger, [&] {
            if (d_sent == d_ready.size())
                refill(static_cast<const sample*>(input_items[0]), ninput_items[0]);
            const auto count =
                std::min<std::size_t>(noutput_items, d_ready.size() - d_sent);

            std::copy_n(
                d_ready.data() + d_sent, count, static_cast<sample*>(output_items[0]));
            d_sent += count;
            return static_cast<int>(count);
        });
    }

private:
    void refill(const sample* in, int offered)
    {
        const input_share share = items_to_take(*this, offered);
        d_ready.clear();
        d_sent = 0;
        for (span<const sample> rest(in, share.count); !rest.empty();) {
            const auto piece =
                rest.first(std::min(rest.size(), d_conditioner.block_size()));
            rest = rest.from(piece.size());
            d_conditioner.push(piece, d_clean);
            tune(false);
        }
        if (share.is_last) {
            d_conditioner.flush(d_clean);
            tune(true);
        }
        consume_each(share.count);
    }

    void tune(bool input_ends)
    {
        d_input.push(d_clean);
        d_clean.clear();
        if (input_ends)
            d_input.flush();

        const auto first = static_cast<std::int64_t>(nitems_written(0) + d_ready.size());
        const std::int64_t count = d_input.end(d_stream) - first;
        if (count <= 0)
            return;
        d_ready.resize(d_ready.size() + count);
        d_input.read(d_stream,
                     first,
                     span<sample>(d_ready).from(d_ready.size() - count),
                     d_memory);

        if (first == 0)
            add_item_tag(0, 0, front_end_key(), to_pmt(d_stream), alias_pmt());
        if (d_stream.input_rate_hz > d_stream.rate_hz)
            for (; d_spectra_sent < d_input.band()->blocks(); ++d_spectra_sent) {
                const auto bins = d_input.band()->spectrum(d_spectra_sent);
                add_item_tag(0,
                             first,
                             spectrum_key(),
                             pmt::init_c32vector(bins.size(), bins.data()),
                             alias_pmt());
            }
    }

    conditioner d_conditioner;
    tuning d_stream;
    tuned_input d_input;
    scratch d_memory;
    std::int64_t d_spectra_sent = 0;
    buffer<sample> d_clean;
    buffer<sample> d_ready;
    std::size_t d_sent = 0; ///< of d_ready
};

} // namespace

front_end::sptr front_end::make(double sample_rate,
                                const std::string& standard,
                                std::optional<double> center_hz,
                                double shift_hz)
{
    const search_mode& mode = find_mode(standard);
    const auto& kind = find_standard(standard.substr(0, standard.find(':')));
    require_range("for " + kind.title + " the sample rate",
                  sample_rate,
                  mode.min_input_rate_hz,
                  highest_sample_rate);
    require_range("shift_hz", shift_hz, -sample_rate / 2, sample_rate / 2);
    return gnuradio::make_block_sptr<front_end_impl>(
        tuning{ sample_rate, mode.rate_hz, shift_hz, require_center(center_hz) });
}

} // namespace gr::cellsync
