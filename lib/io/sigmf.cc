// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/sigmf.h"

#include "core/errors.h"
#include "core/json.h"
#include "core/text.h"

#include <unistd.h>

namespace gr::cellsync {

namespace {

constexpr std::size_t largest_meta_bytes = std::size_t{ 16 } << 20;

bool exists(const std::string& path) { return ::access(path.c_str(), F_OK) == 0; }

std::optional<std::string> without_suffix(const std::string& path)
{
    const std::size_t dot = std::min(path.rfind('.'), path.size());
    if (path.substr(dot) == sigmf_meta_suffix || path.substr(dot) == sigmf_data_suffix)
        return path.substr(0, dot);
    return std::nullopt;
}

template <class T>
std::optional<T> field(const json& object, const char* key)
{
    std::optional<T> value;
    if (object.contains(key))
        read_json(object[key], key, value);
    return value;
}

recording_facts facts_of(const json& meta)
{
    if (!meta.contains("global") || !meta["global"].is_object())
        throw std::invalid_argument("it has no \"global\" object, so it is not SigMF");
    const json& global = meta["global"];
    if (field<int>(global, "core:num_channels").value_or(1) != 1)
        throw std::invalid_argument("core:num_channels must be 1");

    recording_facts facts;
    if (const auto datatype = field<std::string>(global, "core:datatype"))
        facts.format = &find_sample_format(*datatype);
    facts.sample_rate = field<double>(global, "core:sample_rate");
    if (meta.contains("captures") && meta["captures"].is_array() &&
        !meta["captures"].empty())
        facts.center_hz = field<double>(meta["captures"].front(), "core:frequency");
    return facts;
}

} // namespace

std::optional<std::string> sigmf_base(const std::string& path)
{
    if (!exists(path) && exists(path + sigmf_meta_suffix))
        return path;
    return without_suffix(path);
}

recording_facts read_sigmf_meta(const std::string& path)
{
    const std::string text = read_text_file(path, largest_meta_bytes);
    return within(in_quotes(path), [&] { return facts_of(parse_json(text)); });
}

sigmf_writer::sigmf_writer(const std::string& name,
                           const recording_facts& facts,
                           const std::string& description,
                           bool overwrite)
    : d_format(facts.format)
{
    const std::string base = without_suffix(name).value_or(name);
    for (const char* suffix : { sigmf_meta_suffix, sigmf_data_suffix })
        if (!overwrite && exists(base + suffix))
            throw std::invalid_argument(in_quotes(base + suffix) +
                                        " exists: choose another name, or give --force");

    json capture{ { "core:sample_start", 0 } };
    if (facts.center_hz)
        capture["core:frequency"] = *facts.center_hz;
    const json meta{ { "global",
                       { { "core:datatype", d_format->datatype },
                         { "core:sample_rate", *facts.sample_rate },
                         { "core:version", "1.0.0" },
                         { "core:recorder", "cellsync" },
                         { "core:description", description } } },
                     { "captures", json::array({ capture }) },
                     { "annotations", json::array() } };
    const auto mode = overwrite ? file::mode::replace : file::mode::create;
    file(base + sigmf_meta_suffix, mode).write(json_text(meta, 2) + "\n");
    d_data.emplace(base + sigmf_data_suffix, mode);
}

void sigmf_writer::write(span<const sample> samples)
{
    d_bytes.resize(samples.size() * d_format->bytes);
    d_clipped += d_format->encode(samples, d_bytes.data());
    d_data->write(d_bytes.data(), d_bytes.size());
}

} // namespace gr::cellsync
