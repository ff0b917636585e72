// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/settle_facts.h"

#include "recordings/file_names.h"
#include "recordings/format_guess.h"
#include "support/limits.h"
#include "support/text.h"

#include <algorithm>
#include <cmath>

namespace gr::cellsync {

namespace {

constexpr double highest_audio_rate = 192e3;
constexpr double name_rounding = 1e-3;

/// Fills the gaps in `facts`, and returns what it filled them with.
std::vector<std::string> fill_gaps(recording_facts& facts, const recording_facts& more)
{
    std::vector<std::string> taken;
    if (facts.format == nullptr && (facts.format = more.format) != nullptr)
        taken.emplace_back(facts.format->name);
    if (!facts.sample_rate && (facts.sample_rate = more.sample_rate))
        taken.push_back(quantity_text(*facts.sample_rate, "S/s"));
    if (!facts.center_hz && (facts.center_hz = more.center_hz))
        taken.push_back("centre " + quantity_text(*facts.center_hz, "Hz"));
    facts.utc_s = facts.utc_s ? facts.utc_s : more.utc_s;
    facts.where = facts.where ? facts.where : more.where;
    return taken;
}

bool differ(std::optional<double> stated, std::optional<double> named)
{
    return stated && named && std::abs(*stated - *named) > name_rounding * *named;
}

void doubt_rate(std::optional<double> named, recording_layout& layout)
{
    std::optional<double>& stated = layout.facts.sample_rate;
    const bool is_possible =
        stated >= lowest_sample_rate && stated <= highest_sample_rate;
    if (stated &&
        (!is_possible || (named > highest_audio_rate && stated <= highest_audio_rate))) {
        layout.notes.push_back("passing over its sample rate of " +
                               quantity_text(*stated, "S/s"));
        stated.reset();
    }
    if (differ(stated, named))
        layout.notes.push_back("its name says " + quantity_text(*named, "S/s") +
                               ", not " + quantity_text(*stated, "S/s") +
                               ": if the name is right, give --rate " +
                               number_text(*named));
}

void doubt_center(std::optional<double> named, recording_layout& layout)
{
    std::optional<double>& stated = layout.facts.center_hz;
    if (!stated)
        return;
    const bool is_possible = std::all_of(
        layout.captures.begin(), layout.captures.end(), [&](const capture& each) {
            return *stated + each.retuned_hz >= 0 &&
                   *stated + each.retuned_hz <= highest_center_hz;
        });
    // A field of 32 bits, or one that was never set.
    const bool is_overflowed =
        differ(stated, named) &&
        (*stated == 0 ||
         std::abs(std::remainder(*named - *stated, 0x1p32)) < name_rounding * *named);
    if (!is_possible || is_overflowed) {
        layout.notes.push_back("passing over its centre of " +
                               quantity_text(*stated, "Hz") +
                               (named ? "" : "; for channels, give --center"));
        stated.reset();
    }
    if (differ(stated, named))
        layout.notes.push_back("its name says " + quantity_text(*named, "Hz") + ", not " +
                               quantity_text(*stated, "Hz") +
                               ": if the name is right, give --center " +
                               number_text(*named));
}

void check_facts(recording_source& source)
{
    if (source.bytes->peek(0, 1).empty())
        throw std::invalid_argument("it is empty");
    recording_layout& layout = source.layout;
    const sample_format* const format = layout.facts.format;
    const std::uint64_t first_byte = layout.captures[0].bytes_before;
    const std::uint64_t end_byte = std::max(layout.end_byte, first_byte);
    const sample_format* const likelier =
        layout.is_converted
            ? nullptr
            : likelier_format(
                  source.bytes->peek(
                      first_byte,
                      std::min<std::uint64_t>(inspected_bytes, end_byte - first_byte)),
                  format);
    if (format == nullptr)
        throw std::invalid_argument(
            std::string("the sample format is not known: give --format ") +
            (likelier ? likelier->name + std::string(", which its bytes look like")
                      : "cu8, ci8, ci16 or cf32") +
            (layout.facts.sample_rate ? "" : ", and --rate"));
    if (!layout.facts.sample_rate)
        throw std::invalid_argument("the sample rate is not known: give --rate");
    for (const capture& each : layout.captures) {
        require_sample_rate(*layout.facts.sample_rate * each.rate_ratio);
        if (layout.facts.center_hz)
            require_center(*layout.facts.center_hz + each.retuned_hz);
    }
    if (likelier != nullptr)
        layout.notes.push_back(std::string("its bytes look like ") + likelier->name +
                               ", not " + format->name + ": if they are, give --format " +
                               likelier->name);
}

} // namespace

void settle_facts(const std::string& path,
                  const recording_facts& given,
                  recording_source& source)
{
    recording_layout& layout = source.layout;
    recording_facts named = facts_in_name(without_compression(source.name));
    fill_gaps(named, facts_in_name(without_compression(path))); // of its archive
    if (!given.sample_rate)
        doubt_rate(named.sample_rate, layout);
    if (!given.center_hz)
        doubt_center(named.center_hz, layout);

    recording_facts facts = given;
    if (layout.is_converted)
        facts.format = layout.facts.format;
    const auto stated = fill_gaps(facts, layout.facts);
    if (!stated.empty() && source.sigmf_text.empty())
        layout.notes.push_back("its header says " + join(stated));
    const bool had_format = facts.format != nullptr;
    const bool had_center = facts.center_hz.has_value();
    const auto assumed = fill_gaps(facts, named);
    const bool only_extension = !had_format && facts.format && assumed.size() == 1;
    if (!assumed.empty() && !only_extension)
        layout.notes.push_back("assuming " + join(assumed) + ", from the file's name");
    if (!had_center && facts.center_hz >= 1e9 && is_named_by_urh(source.name))
        layout.notes.emplace_back(
            "such a name rounds the centre to 1 MHz: if it was not whole, give --center");
    layout.facts = facts;
    check_facts(source);
}

} // namespace gr::cellsync
