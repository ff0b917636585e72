// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/front_end.h>

#include "blocks/pmt_records.h"
#include "blocks/stream_end.h"
#include "core/limits.h"
#include "registry/standards.h"
#include "search/conditioner.h"
#include "search/tuner.h"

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
          d_tuner(stream)
    {
        set_relative_rate(stream.rate_hz / stream.input_rate_hz);
        set_tag_propagation_policy(TPP_DONT);
    }

    double output_rate() const override { return d_tuner.settings().rate_hz; }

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
            if (count > 0 && nitems_written(0) == 0)
                add_item_tag(
                    0, 0, front_end_key(), to_pmt(d_tuner.settings()), alias_pmt());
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
        d_clean.clear();
        d_conditioner.push({ in, static_cast<std::size_t>(share.count) }, d_clean);
        consume_each(share.count);
        if (share.is_last)
            d_conditioner.flush(d_clean);

        const auto tuned = d_tuner.push(d_clean);
        d_ready.assign(tuned.begin(), tuned.end());
        d_sent = 0;
        if (share.is_last) {
            const auto rest = d_tuner.flush();
            d_ready.insert(d_ready.end(), rest.begin(), rest.end());
        }
    }

    conditioner d_conditioner;
    tuner d_tuner;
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
    const auto& kind = find_standard(standard);
    require_range("for " + kind.title + " the sample rate",
                  sample_rate,
                  kind.min_input_rate_hz,
                  highest_sample_rate);
    require_range("shift_hz", shift_hz, -sample_rate / 2, sample_rate / 2);
    return gnuradio::make_block_sptr<front_end_impl>(
        tuning{ sample_rate, kind.rate_hz, shift_hz, require_center(center_hz) });
}

} // namespace gr::cellsync
