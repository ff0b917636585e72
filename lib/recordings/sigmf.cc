// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/sigmf.h"

#include "recordings/sigmf_files.h"
#include "support/json.h"
#include "support/utc.h"

namespace gr::cellsync {

namespace {

/// Returns the name of the data file.
std::string write_meta(const std::string& name,
                       const recording_facts& facts,
                       const std::string& description,
                       bool overwrite)
{
    require_sigmf_datatype(*facts.format);
    const std::string base = sigmf_stem(name);
    if (!overwrite)
        for (const char* suffix : { sigmf_meta_suffix, sigmf_data_suffix })
            require_absent(base + suffix);

    json first{ { "core:sample_start", 0 } };
    if (facts.center_hz)
        first["core:frequency"] = *facts.center_hz;
    if (facts.utc_s)
        first["core:datetime"] = utc_text(*facts.utc_s, 6);
    json meta{ { "global",
                 { { "core:datatype", facts.format->datatype },
                   { "core:sample_rate", *facts.sample_rate },
                   { "core:version", "1.0.0" },
                   { "core:recorder", "cellsync" },
                   { "core:description", description } } },
               { "captures", json::array({ first }) },
               { "annotations", json::array() } };
    if (facts.where)
        meta["global"]["core:geolocation"] = {
            { "type", "Point" },
            { "coordinates", { facts.where->longitude, facts.where->latitude } }
        };
    write_whole_file(base + sigmf_meta_suffix, json_text(meta, 2) + "\n", overwrite);
    return base + sigmf_data_suffix;
}

} // namespace

sigmf_writer::sigmf_writer(const std::string& name,
                           const recording_facts& facts,
                           const std::string& description,
                           bool overwrite)
    : sample_writer(write_meta(name, facts, description, overwrite),
                    overwrite ? file::mode::replace : file::mode::create,
                    *facts.format)
{
}

} // namespace gr::cellsync
