// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/captures.h"
#include "recordings/containers/containers.h"
#include "support/limits.h"
#include "support/lines.h"

#include <array>
#include <cmath>
#include <cstring>
#include <map>

// GNU Radio's File Meta Sink begins each segment with two serialised dictionaries.
namespace gr::cellsync {

namespace {

constexpr std::size_t first_read_bytes = 1024;
constexpr std::size_t largest_header_bytes = std::size_t{ 1 } << 20;
constexpr std::size_t most_segments = 250000;
constexpr int deepest_nesting = 16;

/// The numbers under each key. Whatever else a value holds is passed over.
using dictionary = std::map<std::string, std::vector<double>>;

/// As pmt::serialize() writes.
class pmt_reader
{
public:
    explicit pmt_reader(std::string_view bytes) : d_rest(bytes) {}

    void read_dictionary(dictionary& entries)
    {
        // Each link is a pair of a pair; GNU Radio 3.9 gave the outer one its own tag.
        for (auto link = number(1); link == pair_tag || link == dictionary_tag;
             link = number(1)) {
            if (number(1) != pair_tag || number(1) != symbol_tag)
                throw std::invalid_argument("a key is no text");
            std::vector<double>& numbers = entries[std::string(take(number(2)))];
            numbers.clear();
            read_value(numbers, 0);
        }
    }

private:
    enum tag {
        true_tag,
        false_tag,
        symbol_tag,
        int32_tag,
        double_tag,
        complex_tag,
        null_tag,
        pair_tag,
        vector_tag,
        dictionary_tag,
        uniform_tag,
        uint64_tag,
        tuple_tag,
        int64_tag
    };

    std::string_view take(std::uint64_t count)
    {
        if (count > d_rest.size())
            throw std::invalid_argument("it is cut short");
        const std::string_view bytes = d_rest.substr(0, count);
        d_rest.remove_prefix(count);
        return bytes;
    }

    std::uint64_t number(std::size_t bytes)
    {
        const std::string_view highest_first = take(bytes);
        return little_endian(std::string(highest_first.rbegin(), highest_first.rend()));
    }

    void skip_uniform_vector()
    {
        constexpr std::array<std::uint64_t, 12> item_bytes{ 1, 1, 2, 2, 4,  4,
                                                            8, 8, 8, 8, 16, 16 };
        const std::uint64_t bytes = item_bytes[number(1) % item_bytes.size()];
        const std::uint64_t count = number(4);
        take(number(1) + count * bytes);
    }

    void read_value(std::vector<double>& numbers, int depth)
    {
        if (depth > deepest_nesting)
            throw std::invalid_argument("it is nested too deeply");
        const std::uint64_t kind = number(1);
        if (kind == true_tag || kind == false_tag) {
            numbers.push_back(kind == true_tag ? 1 : 0);
        } else if (kind == int32_tag) {
            numbers.push_back(static_cast<std::int32_t>(number(4)));
        } else if (kind == uint64_tag || kind == int64_tag) {
            numbers.push_back(static_cast<double>(static_cast<std::int64_t>(number(8))));
        } else if (kind == double_tag) {
            const std::uint64_t bits = number(8);
            std::memcpy(&numbers.emplace_back(), &bits, sizeof bits);
        } else if (kind == symbol_tag || kind == complex_tag) {
            take(kind == symbol_tag ? number(2) : 16);
        } else if (kind == uniform_tag) {
            skip_uniform_vector();
        } else if (kind > int64_tag) {
            throw std::invalid_argument("a value is of an unknown kind");
        } else if (kind != null_tag) {
            const bool is_list = kind == vector_tag || kind == tuple_tag;
            for (std::uint64_t left = is_list ? number(4) : 2; left > 0; --left)
                read_value(numbers, depth + 1);
        }
    }

    std::string_view d_rest;
};

struct segment {
    dictionary entries;

    std::optional<double> value(const char* key, std::size_t index = 0) const
    {
        const auto found = entries.find(key);
        if (found == entries.end() || index >= found->second.size() ||
            !std::isfinite(found->second[index]))
            return std::nullopt;
        return found->second[index];
    }

    std::uint64_t count(const char* key, double low, double high) const
    {
        return static_cast<std::uint64_t>(
            require_range(key, value(key).value_or(-1), low, high));
    }

    std::uint64_t header_bytes() const { return count("strt", 1, largest_header_bytes); }
};

bool is_header(const std::string& start)
{
    return (starts_with(start, "\x09\x07\x02") || starts_with(start, "\x07\x07\x02")) &&
           start.find("rx_rate") != std::string::npos;
}

segment read_segment(byte_source& bytes, std::uint64_t position)
{
    segment read;
    pmt_reader(bytes.peek(position, first_read_bytes)).read_dictionary(read.entries);
    const std::string whole = bytes.peek(position, read.header_bytes());
    pmt_reader both(whole);
    both.read_dictionary(read.entries);
    try {
        both.read_dictionary(read.entries);
    } catch (const std::invalid_argument&) { // the stream's tags may hold anything
    }
    read.count("bytes", 0, 9e15);
    return read;
}

const sample_format& format_of(const segment& first)
{
    constexpr std::array names{ "ci8", "ci16", "ci32", "ci32", "", "cf32", "cf64" };
    const sample_format* const format =
        match_sample_format(names[first.count("type", 0, names.size() - 1)]);
    // Shorts and bytes that are said to be real are I and Q in turn.
    if (format == nullptr ||
        (!format->is_integer && first.count("size", 1, 1e9) % format->bytes != 0))
        throw std::invalid_argument("its items are no complex samples; if I and Q take "
                                    "turns in it, give --format");
    return *format;
}

stated_capture capture_of(const segment& each)
{
    stated_capture stated;
    stated.center_hz = each.value("rx_freq");
    stated.sample_rate = each.value("rx_rate");
    if (const auto seconds = each.value("rx_time"))
        stated.time = { *seconds + each.value("rx_time", 1).value_or(0) };
    return stated;
}

recording_layout
read_segments(byte_source& headers, bool is_inline, const sample_format* given)
{
    recording_layout layout;
    segment each = within("its header", [&] { return read_segment(headers, 0); });
    layout.facts.format = given != nullptr ? given : &format_of(each);
    const std::size_t sample_bytes = layout.facts.format->bytes;
    std::vector<stated_capture> captures;
    std::uint64_t header_bytes = 0;
    std::uint64_t data_bytes = 0;
    for (;;) {
        if (captures.size() == most_segments)
            throw std::invalid_argument("it has more than the limit of " +
                                        std::to_string(most_segments) + " segments");
        header_bytes += each.header_bytes();
        stated_capture& stated = captures.emplace_back(capture_of(each));
        stated.first_sample = (data_bytes + sample_bytes - 1) / sample_bytes;
        stated.bytes_before = is_inline ? header_bytes : 0;
        data_bytes = std::min<std::uint64_t>(data_bytes + each.count("bytes", 0, 9e15),
                                             1ULL << 52);
        // After a crash the last length is still 0, and its samples go on to the end.
        const std::uint64_t next = header_bytes + (is_inline ? data_bytes : 0);
        if (!is_header(headers.peek(next, first_read_bytes)))
            break;
        try {
            each = read_segment(headers, next);
        } catch (const std::invalid_argument& error) {
            layout.notes.push_back("header " + std::to_string(captures.size() + 1) +
                                   " is passed over: " + error.what());
            break;
        }
    }
    set_captures(captures, std::nullopt, layout);
    return layout;
}

void make_seekable(byte_source& bytes)
{
    if (!bytes.size())
        bytes = byte_source::of_bytes(bytes.read_all(largest_converted_bytes));
}

} // namespace

maybe_layout read_meta_sink(container& in)
{
    if (!is_header(in.bytes.peek(0, first_read_bytes)))
        return std::nullopt;
    make_seekable(in.bytes);
    return read_segments(in.bytes, true, in.given.format);
}

maybe_layout read_detached_meta_sink(byte_source& headers, const recording_facts& given)
{
    if (!is_header(headers.peek(0, first_read_bytes)))
        return std::nullopt;
    make_seekable(headers);
    return read_segments(headers, false, given.format);
}

} // namespace gr::cellsync
