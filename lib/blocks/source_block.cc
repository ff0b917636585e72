// SPDX-License-Identifier: GPL-3.0-or-later
#include <gr_cellsync/scene_source.h>

#include "blocks/stream_end.h"
#include "sim/scene_renderer.h"

#include <gnuradio/io_signature.h>

namespace gr::cellsync {

source_block::source_block(const std::string& name,
                           std::unique_ptr<scene_renderer> renderer)
    : gr::sync_block(name,
                     gr::io_signature::make(0, 0, 0),
                     gr::io_signature::make(1, 1, sizeof(sample))),
      d_renderer(std::move(renderer))
{
    for (const int index : d_renderer->unseen_cells())
        d_logger->warn("cell {:d} lies outside the sampled band", index + 1);
}

source_block::~source_block() = default;

int source_block::work(int noutput_items,
                       gr_vector_const_void_star& /*input_items*/,
                       gr_vector_void_star& output_items)
{
    return guarded_work(*d_logger, [&] {
        d_renderer->render({ static_cast<sample*>(output_items[0]),
                             static_cast<std::size_t>(noutput_items) });
        return noutput_items;
    });
}

scene_source::sptr scene_source::make(const std::string& scene,
                                      double sample_rate,
                                      std::optional<double> center_hz,
                                      std::uint64_t seed)
{
    return gnuradio::make_block_sptr<scene_source>(
        "scene_source",
        std::make_unique<scene_renderer>(load_scene(scene),
                                         viewpoint{ sample_rate, center_hz, seed }));
}

} // namespace gr::cellsync
