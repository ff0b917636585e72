// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/lte_resource_grid.h>

#include "blocks/stream_end.h"
#include "dsp/fft.h"
#include "dsp/kernels.h"
#include "phy/eutra/frame.h"
#include "support/errors.h"
#include "support/text.h"

#include <gnuradio/io_signature.h>

namespace gr::cellsync {

namespace {

constexpr int most_rbs = 110; // TS 36.211 6.2.1

// At the lowest rate, 1.92 MS/s.
constexpr int least_fft_size = 128;
constexpr int least_frame_samples = eutra::slots_per_frame * eutra::slot_samples;
constexpr int early_samples = 3; // the FFT begins within the prefix, for earlier paths

class lte_resource_grid_impl : public lte_resource_grid
{
public:
    explicit lte_resource_grid_impl(int subcarriers)
        : lte_resource_grid("lte_resource_grid",
                            gr::io_signature::make(1, 1, sizeof(sample)),
                            gr::io_signature::make(
                                1, 1, subcarriers * static_cast<int>(sizeof(sample)))),
          d_subcarriers(subcarriers)
    {
        set_relative_rate(1, least_fft_size);
        set_tag_propagation_policy(TPP_DONT);
    }

    int subcarriers() const override { return d_subcarriers; }

    bool start() override
    {
        d_symbols_left = 0;
        d_skipped = 0;
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        required[0] = 1;
    }

    int general_work(int noutput_items,
                     gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override
    {
        return guarded_work(*d_logger, [&] {
            span<const sample> in(static_cast<const sample*>(input_items[0]),
                                  ninput_items[0]);
            in = in.first(read_tags(in.size()));
            if (d_symbols_left == 0) {
                skip(in.size());
                return 0;
            }
            auto* const out = static_cast<sample*>(output_items[0]);
            int made = 0;
            int taken = 0;
            while (d_symbols_left > 0 && made < noutput_items && taken < length(in)) {
                const int count =
                    std::min(length(in) - taken, symbol_samples() - length(d_symbol));
                append(d_symbol, in.part(taken, count));
                taken += count;
                if (length(d_symbol) == symbol_samples())
                    demodulate(out, made++);
            }
            consume_each(taken);
            return made;
        });
    }

private:
    /// Begins a frame if one is tagged on the first sample. Returns the samples before
    /// the next.
    std::size_t read_tags(std::size_t count)
    {
        get_tags_in_window(d_tags, 0, 0, count, pmt::intern("frame"));
        for (const gr::tag_t& tag : d_tags)
            if (tag.offset == nitems_read(0))
                begin_frame(tag.value);
            else
                count = std::min<std::size_t>(count, tag.offset - nitems_read(0));
        return count;
    }

    void begin_frame(const pmt::pmt_t& tag)
    {
        const auto field = [&](const char* key) {
            return pmt::is_dict(tag) ? pmt::dict_ref(tag, pmt::intern(key), pmt::PMT_NIL)
                                     : pmt::PMT_NIL;
        };
        d_symbols_left = 0;
        if (!pmt::is_integer(field("samples")) ||
            !pmt::eq(field("standard"), pmt::intern("lte")))
            return warn("its frames are not those of a frame_aligner for LTE");
        const long samples = pmt::to_long(field("samples"));
        const int fewest = d_subcarriers / least_fft_size + 1;
        if (samples % least_frame_samples != 0 ||
            samples < long{ fewest } * least_frame_samples)
            return warn(
                "the frame_aligner's output_rate must be a multiple of 1.92 MS/s, from " +
                quantity_text(fewest * 1.92e6, "S/s"));

        d_oversampling = static_cast<int>(samples / least_frame_samples);
        if (!d_fft || d_fft->size() != d_oversampling * least_fft_size)
            d_fft.emplace(d_oversampling * least_fft_size, dsp::fft::direction::forward);
        d_layout.extended_cp = pmt::eq(field("cp"), pmt::intern("extended"));
        d_symbols_left = eutra::slots_per_frame * d_layout.symbols_per_slot();
        d_symbol.clear();
        d_frame_tag = tag;
        d_skipped = 0;
    }

    int symbol_samples() const
    {
        const int symbol = dsp::wrap(-d_symbols_left, d_layout.symbols_per_slot());
        return d_oversampling * (d_layout.prefix(symbol) + least_fft_size);
    }

    void demodulate(sample* vectors, int index)
    {
        if (d_frame_tag)
            add_item_tag(0,
                         nitems_written(0) + index,
                         pmt::intern("frame"),
                         std::exchange(d_frame_tag, nullptr),
                         alias_pmt());

        // Moving the early samples to the end, where their copies lie, turns no phase.
        const int size = d_fft->size();
        const int early = d_oversampling * early_samples;
        const auto first = d_symbol.end() - size - early;
        std::rotate_copy(first, first + early, first + size, d_fft->input().begin());
        const span<const sample> bins = d_fft->run();

        const int half = d_subcarriers / 2;
        sample* const out = vectors + std::ptrdiff_t{ index } * d_subcarriers;
        const float gain = 1.0F / static_cast<float>(size);
        dsp::scale(bins.from(size - half), gain, out);
        dsp::scale(bins.part(1, half), gain, out + half);
        d_symbol.clear();
        --d_symbols_left;
    }

    void skip(std::size_t count)
    {
        consume_each(static_cast<int>(count));
        if ((d_skipped += count) > 16 * least_frame_samples && d_last_warning.empty())
            warn("its input has no tags `frame`: put a frame_aligner before it");
    }

    void warn(const std::string& text)
    {
        if (std::exchange(d_last_warning, text) != text)
            d_logger->warn("{:s}", text);
    }

    int d_subcarriers;
    std::vector<gr::tag_t> d_tags;
    pmt::pmt_t d_frame_tag; ///< until it has been passed on
    eutra::frame_layout d_layout;
    int d_oversampling = 1;
    int d_symbols_left = 0; ///< of the frame
    std::optional<dsp::fft> d_fft;
    buffer<sample> d_symbol;
    std::size_t d_skipped = 0;
    std::string d_last_warning;
};

} // namespace

lte_resource_grid::sptr lte_resource_grid::make(int n_rb)
{
    return gnuradio::make_block_sptr<lte_resource_grid_impl>(
        eutra::subcarriers_per_rb * require_range("n_rb", n_rb, 1, most_rbs));
}

} // namespace gr::cellsync
