// SPDX-License-Identifier: GPL-3.0-or-later
#include "rate_finding.h"

#include "recordings/format_guess.h"
#include "support/text.h"

#include <filesystem>

namespace gr::cellsync::app {

namespace {

constexpr double any_rate = 2e6; // with which a recording opens

bool is_pipe(const std::string& path)
{
    std::error_code ignored;
    return path == "-" || std::filesystem::is_other(path, ignored);
}

/// Up to the first retune or loss.
buffer<sample> head_of(recording& input, std::size_t most)
{
    buffer<sample> head;
    while (head.size() < most && (head.empty() || !input.at_break())) {
        const span<const sample> piece = input.read(most - head.size());
        if (piece.empty())
            break;
        append(head, piece);
    }
    return head;
}

/// The recording's own, or else those that recorders write, the likeliest first.
std::vector<const sample_format*> formats_to_try(const std::string& path,
                                                 recording_facts facts)
{
    try {
        return { recording(path, facts).source().layout.facts.format };
    } catch (const std::invalid_argument&) {
        if (facts.format != nullptr)
            throw;
    }
    std::vector<const sample_format*> formats;
    for (const char* name : { "cu8", "ci8", "ci16", "cf32", "ci16_be", "cf64" })
        formats.push_back(&find_sample_format(name));
    facts.format = formats.front();
    const auto likeliest = std::find(
        formats.begin(),
        formats.end(),
        likelier_format(recording(path, facts).source().bytes->peek(0, inspected_bytes),
                        nullptr));
    if (likeliest != formats.end())
        std::rotate(formats.begin(), likeliest, likeliest + 1);
    return formats;
}

std::string rate_text(const found_rate& found)
{
    return (found.is_rough ? "about " : "") + quantity_text(found.sample_rate, "S/s") +
           (found.or_else ? " and at " + quantity_text(*found.or_else, "S/s") : "");
}

} // namespace

std::optional<rate_finding> find_facts(const std::string& path,
                                       const recording_facts& given,
                                       const search_options& options)
{
    if (is_pipe(path))
        throw std::invalid_argument(
            "--rate auto reads its input twice: save a second of the pipe to a file");
    recording_facts facts = given;
    facts.sample_rate = any_rate;
    const auto formats = formats_to_try(path, facts);
    for (const sample_format* format : formats) {
        if (formats.size() > 1)
            facts.format = format;
        recording input(path, facts);
        const buffer<sample> head = head_of(input, rate_search_samples);
        const auto found =
            find_rate(head.data(), head.size(), options, format == formats.front());
        if (!found)
            continue;
        if (found->or_else)
            throw std::invalid_argument(
                "its cells decode at " + rate_text(*found) +
                ", each with its own subcarrier spacing: give --rate");
        facts.sample_rate = found->sample_rate;
        std::vector<std::string> notes{
            "its cells show a sample rate of " + rate_text(*found) +
            (formats.size() > 1 ? std::string(", in the format ") + format->name : "")
        };
        if (!found->is_nominal && !found->is_rough)
            notes.emplace_back("that is no round rate, and holds the crystal's error: so "
                               "clock_ppm and channels are left out");
        return rate_finding{ facts, found->is_nominal, notes };
    }
    return std::nullopt;
}

std::optional<std::string> better_rate_text(const std::string& path,
                                            const recording_facts& given,
                                            const search_options& options,
                                            std::uint64_t first)
{
    if (is_pipe(path))
        return std::nullopt;
    recording input(path, given);
    input.skip(first);
    // About a tenth of a second, so that an empty input costs little more than its
    // search.
    std::size_t count = rate_search_samples / 2;
    while (count > rate_search_samples / 16 &&
           static_cast<double>(count) > 0.15 * options.sample_rate)
        count /= 2;
    const buffer<sample> head = head_of(input, count);
    const auto found = find_rate(head.data(), head.size(), options, false);
    if (!found || std::abs(found->sample_rate / options.sample_rate - 1) < 1e-6)
        return std::nullopt;
    return "likely cause: the wrong sample rate. There are cells at " +
           rate_text(*found) + ": give --rate " + number_text(found->sample_rate);
}

} // namespace gr::cellsync::app
