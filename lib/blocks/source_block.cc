// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/source_block.h>

#include "blocks/setup.h"
#include "blocks/stream_end.h"
#include "sim/scene_renderer.h"

#include <gnuradio/io_signature.h>

namespace gr::cellsync {

namespace {

scene_renderer renderer_of(const source_setup& setup)
{
    scene_renderer renderer(setup.sent, setup.view);
    if (setup.is_one_cell && !renderer.unseen_cells().empty())
        throw std::invalid_argument("offset_hz puts the cell outside the sampled band");
    return renderer;
}

} // namespace

class source_block::runner
{
public:
    runner(source_block& block, const source_setup& setup)
        : d_block(block), d_now(setup.view), d_renderer(renderer_of(setup))
    {
        for (const int index : d_renderer.unseen_cells())
            block.d_logger->warn("cell {:d} lies outside the sampled band", index + 1);
    }

    /// Goes on from the same moment of the scene.
    void adjust(source_setup setup)
    {
        viewpoint& view = setup.view;
        view.first_sample = std::llround(static_cast<double>(d_now.first_sample) *
                                         view.sample_rate / d_now.sample_rate);
        d_renderer = renderer_of(setup);
        if (view.center_hz && view.center_hz != d_now.center_hz)
            tag("rx_freq", *view.center_hz);
        if (view.sample_rate != d_now.sample_rate)
            tag("rx_rate", view.sample_rate);
        d_now = view;
    }

    void render(span<sample> out)
    {
        d_renderer.render(out);
        d_now.first_sample += length(out);
    }

private:
    void tag(const char* key, double value)
    {
        d_block.add_item_tag(0,
                             d_block.nitems_written(0),
                             pmt::intern(key),
                             pmt::from_double(value),
                             d_block.alias_pmt());
    }

    source_block& d_block;
    viewpoint d_now;
    scene_renderer d_renderer;
};

source_block::source_block(const std::string& name,
                           const arguments& given,
                           setup_function setup)
    : gr::sync_block(name,
                     gr::io_signature::make(0, 0, 0),
                     gr::io_signature::make(1, 1, sizeof(sample))),
      adjustable(given),
      d_setup(setup),
      d_runner(std::make_unique<runner>(*this, setup(given)))
{
}

source_block::~source_block() = default;

void source_block::check(const arguments& given) const { renderer_of(d_setup(given)); }

int source_block::work(int noutput_items,
                       gr_vector_const_void_star& /*input_items*/,
                       gr_vector_void_star& output_items)
{
    return guarded_work(*d_logger, [&] {
        if (const auto given = take_changes())
            d_runner->adjust(d_setup(*given));
        d_runner->render({ static_cast<sample*>(output_items[0]),
                           static_cast<std::size_t>(noutput_items) });
        return noutput_items;
    });
}

} // namespace gr::cellsync
