// SPDX-License-Identifier: GPL-3.0-or-later
#include "results/annotations.h"

#include "recordings/sigmf_files.h"
#include "recordings/sigmf_meta.h"
#include "standards/list.h"
#include "support/json.h"
#include "support/limits.h"
#include "support/text.h"
#include "support/utc.h"

#include <gr_cellsync/cell_text.h>

#include <unistd.h>

#include <filesystem>

namespace gr::cellsync {

namespace {

namespace fs = std::filesystem;

constexpr const char* generator = "cellsync";
constexpr const char* start_key = "core:sample_start";

fs::path folder_of(const std::string& path) { return fs::absolute(path).parent_path(); }

json& list_at(json& object, const char* key)
{
    if (!object[key].is_array())
        object[key] = json::array();
    return object[key];
}

void set_or_erase(json& object, const char* key, std::uint64_t count)
{
    if (count > 0)
        object[key] = count;
    else
        object.erase(key);
}

/// SigMF lets core:dataset name only a file in the metadata's own folder. Samples that
/// lie elsewhere get a link there.
struct dataset {
    std::string name;
    std::optional<fs::path> link_target;
};

dataset dataset_of(const recording& input, const std::string& path)
{
    const auto is_allowed = [](const std::string& name) {
        return name.find_first_of(R"(\:*?"<>|)") == std::string::npos;
    };
    const recording_source& source = input.source();
    const fs::path samples = source.bytes->on_disk()->path;
    if (fs::equivalent(folder_of(samples), folder_of(path)) &&
        is_allowed(samples.filename()))
        return { samples.filename(), {} };
    // Only a file of nothing but samples may bear SigMF's own suffix.
    const bool is_bare =
        *input.size() * source.layout.facts.format->bytes * source.layout.channels ==
        fs::file_size(samples);
    const std::string name =
        fs::path(path).stem().string() + (is_bare ? sigmf_data_suffix : ".samples");
    if (!is_bare && !is_allowed(name))
        throw std::invalid_argument("SigMF allows none of \\:*?\"<>| in " +
                                    in_quotes(name));
    std::error_code absent;
    if (fs::equivalent(folder_of(path) / name, samples, absent))
        return { name, {} };
    return { name,
             fs::proximate(folder_of(samples), folder_of(path)) / samples.filename() };
}

/// For a file that is not SigMF.
json captures_of(const recording& input)
{
    const recording_layout& layout = input.source().layout;
    json captures = json::array();
    std::uint64_t header_bytes = 0;
    for (const capture& each : layout.captures) {
        json& object = captures.emplace_back(json{ { start_key, each.first_sample } });
        set_or_erase(object, "core:header_bytes", each.bytes_before - header_bytes);
        header_bytes = each.bytes_before;
        if (layout.facts.utc_s)
            object["core:datetime"] = utc_text(
                *layout.facts.utc_s + input.seconds_at(each.first_sample) + each.lost_s,
                6);
    }
    return captures;
}

/// The recording's metadata, as a file at `path` must state it.
json metadata_of(const recording& input, const std::string& path)
{
    const recording_source& source = input.source();
    const recording_layout& layout = source.layout;
    const bool is_sigmf = !source.sigmf_text.empty();
    json meta =
        is_sigmf ? parse_json(with_valid_utf8(source.sigmf_text)) : json::object();
    const sigmf_meta stated =
        is_sigmf ? parse_sigmf_meta(source.sigmf_text, layout.facts) : sigmf_meta{};

    if (!is_sigmf)
        meta = { { "global", json::object() }, { "captures", captures_of(input) } };
    if (meta["captures"].is_object() && !meta["captures"].empty())
        meta["captures"] = json::array({ meta["captures"] });
    json& captures = list_at(meta, "captures");
    if (captures.empty() || (layout.captures.size() > captures.size()))
        captures.insert(captures.begin(), json{ { start_key, stated.first_index } });
    const byte_source::extent& extent = *source.bytes->on_disk();
    if (extent.first_byte > 0) // in an archive
        captures[0]["core:header_bytes"] =
            extent.first_byte + layout.captures[0].bytes_before;
    for (json& each : captures) {
        std::optional<double> start;
        read_json(each.value(start_key, json(0)), start_key, start);
        const auto index = static_cast<std::uint64_t>(start.value_or(0));
        if (const auto center_hz = input.center_hz(index - stated.first_index))
            each["core:frequency"] = *center_hz;
    }

    json& global = meta["global"];
    global["core:datatype"] = layout.facts.format->datatype;
    global["core:sample_rate"] = input.sample_rate();
    global.emplace("core:version", "1.0.0");
    set_or_erase(global, "core:offset", stated.first_index);
    const std::uint64_t end_byte =
        extent.first_byte + std::min(*source.bytes->size(), layout.end_byte);
    set_or_erase(global, "core:trailing_bytes", fs::file_size(extent.path) - end_byte);
    if (extent.first_byte > 0)
        global.erase("core:sha512");
    if (layout.channels > 1)
        global["core:num_channels"] = layout.channels;
    global["core:dataset"] = dataset_of(input, path).name;
    if (global["core:dataset"] == fs::path(path).stem().string() + sigmf_data_suffix)
        global.erase("core:dataset");
    json& extensions = list_at(global, "core:extensions");
    const json ours{ { "name", generator },
                     { "version", "1.0.0" },
                     { "optional", true } };
    if (std::find(extensions.begin(), extensions.end(), ours) == extensions.end())
        extensions.push_back(ours);
    return meta;
}

double width_hz_of(cell record, const std::string& scheme)
{
    const standard& kind = find_standard(record.standard);
    if (kind.takes_hint("scheme"))
        record.scheme = scheme;
    try {
        return kind.make_transmitter({ record, kind.default_options })->bandwidth_hz();
    } catch (const std::invalid_argument&) { // a cell that we could not send
        return kind.search_width_hz();
    }
}

json annotation_of(const cell& record,
                   double width_hz,
                   const recording& input,
                   std::uint64_t first_index)
{
    const auto sample_at = [&](double seconds) {
        return std::min<std::uint64_t>(input.index_at(seconds), *input.size());
    };
    const std::uint64_t first = sample_at(record.first_seen_s);
    // A little way in, since rounding might fall into the capture before.
    const double carrier_hz =
        input.center_hz(sample_at(record.first_seen_s + 1e-3)).value_or(0) +
        record.offset_hz;
    const std::string title = find_standard(record.standard).title;
    json annotation{ { start_key, first_index + first },
                     { "core:sample_count", sample_at(record.last_seen_s) - first },
                     { "core:freq_lower_edge", std::round(carrier_hz - width_hz / 2) },
                     { "core:freq_upper_edge", std::round(carrier_hz + width_hz / 2) },
                     { "core:label", title + " " + std::to_string(record.id) },
                     { "core:generator", generator } };
    const json fields = parse_json(json_line(record));
    for (const auto& [name, value] : fields.items())
        annotation[generator + (":" + name)] = value;
    return annotation;
}

} // namespace

annotation_writer::annotation_writer(const std::string& name,
                                     const recording& input,
                                     bool overwrite)
    : d_path(sigmf_stem(name) + sigmf_meta_suffix), d_input(input), d_overwrite(overwrite)
{
    if (input.is_pipe())
        throw std::invalid_argument("a pipe cannot be annotated");
    if (!input.source().bytes->on_disk())
        throw std::invalid_argument(
            "SigMF cannot point to samples that are compressed, or are in text or in a "
            "MATLAB file, so they cannot be annotated");
    require_sigmf_datatype(*input.source().layout.facts.format);
    if (!overwrite)
        require_absent(d_path);
    if (::access(folder_of(d_path).c_str(), W_OK) != 0)
        throw std::invalid_argument("cannot write " + in_quotes(d_path) + ": " +
                                    std::generic_category().message(errno));
    if (const dataset samples = dataset_of(input, d_path); samples.link_target) {
        const fs::path link = fs::path(d_path).replace_filename(samples.name);
        if (exists(link) && !(overwrite && fs::is_symlink(link)))
            throw std::invalid_argument(in_quotes(link) + " exists: choose another name");
    }
    within("the metadata", [&] { metadata_of(input, d_path); });
}

void annotation_writer::write(const std::vector<cell>& records,
                              const std::string& scheme) const
{
    json meta = metadata_of(d_input, d_path);
    const auto first_index = meta["global"].value("core:offset", std::uint64_t{ 0 });
    auto& all = list_at(meta, "annotations").get_ref<json::array_t&>();
    const auto is_stale = [](const json& each) {
        return !each.is_object() || each.value("core:generator", json()) == generator;
    };
    all.erase(std::remove_if(all.begin(), all.end(), is_stale), all.end());
    for (const cell& record : records)
        all.push_back(
            annotation_of(record, width_hz_of(record, scheme), d_input, first_index));
    std::stable_sort(all.begin(), all.end(), [](const json& a, const json& b) {
        return a.value(start_key, json()) < b.value(start_key, json());
    });
    if (const dataset samples = dataset_of(d_input, d_path); samples.link_target) {
        const fs::path link = fs::path(d_path).replace_filename(samples.name);
        std::error_code error;
        if (fs::is_symlink(link, error))
            fs::remove(link, error);
        fs::create_symlink(*samples.link_target, link, error);
        if (error)
            throw io_failure("cannot make the link " + in_quotes(link) + ": " +
                             error.message() +
                             "; annotate in the recording's own folder");
    }
    write_whole_file(d_path, json_text(meta, 2) + "\n", d_overwrite);
}

} // namespace gr::cellsync
