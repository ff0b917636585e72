// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/containers/containers.h"
#include "support/lines.h"
#include "support/text.h"

#include <algorithm>
#include <cmath>

// NumPy's NEP 1: a mark, a length, and a Python dictionary as text.
namespace gr::cellsync {

namespace {

using std::string_view;

constexpr std::size_t largest_npy_header_bytes = 16384;
constexpr std::uint64_t most_rows_as_channels = 8;

struct array_header {
    std::uint64_t bytes;
    std::string type;                 ///< as "<c8"
    bool is_pair;                     ///< each item holds I and Q
    std::vector<std::uint64_t> shape; ///< the fastest axis last, and none of length 1
};

string_view value_of(string_view header, const std::string& key)
{
    take_until(header, key);
    take_until(header, ":");
    if (header.empty())
        throw std::invalid_argument("its NumPy header has no " + key);
    return header;
}

array_header read_header(byte_source& bytes)
{
    const std::size_t length_bytes = bytes.peek(6, 1) == "\1" ? 2 : 4;
    const std::uint64_t length = little_endian(bytes.peek(8, length_bytes));
    if (length > largest_npy_header_bytes)
        throw std::invalid_argument(
            "its NumPy header is longer than the limit of 16 KiB");
    const std::string text = bytes.peek(8 + length_bytes, length);
    array_header header{ 8 + length_bytes + length, {}, false, {} };

    string_view type = value_of(text, "descr");
    const bool is_record = first_letter(type) == '[';
    const auto words =
        split_list(std::string(take_until(type, is_record ? "]" : ",")), "[(,)'\"");
    header.type = join(words);
    if (is_record && words.size() == 4 && words[1] == words[3])
        header.type = words[1];
    header.is_pair = is_record || header.type.find('c') == 1;

    string_view shape = value_of(text, "shape");
    double items = 1;
    for (const std::string& word :
         split_list(std::string(take_until(shape, ")")), "(,L")) {
        const double count = parse_quantity(word).value_or(-1);
        if (count < 0 || (items *= std::max(count, 1.0)) > 1e15)
            throw std::invalid_argument("its NumPy header has no valid shape");
        if (count != 1)
            header.shape.push_back(static_cast<std::uint64_t>(count));
    }
    if (first_letter(value_of(text, "fortran_order")) == 'T')
        std::reverse(header.shape.begin(), header.shape.end());
    return header;
}

const sample_format* format_of(const std::string& type)
{
    const double bytes = type.size() > 2 ? parse_quantity(type.substr(2)).value_or(0) : 0;
    if (bytes < 1)
        return nullptr;
    const bool is_complex = type[1] == 'c';
    const std::string bits = number_text(bytes * (is_complex ? 4 : 8));
    return match_sample_format(std::string("c") + (is_complex ? 'f' : type[1]) + bits +
                               (type[0] == '>' ? "_be" : ""));
}

} // namespace

maybe_layout read_numpy(container& in)
{
    if (in.bytes.peek(0, 6) != "\x93NUMPY")
        return std::nullopt;
    array_header header = read_header(in.bytes);
    recording_layout layout;
    layout.captures[0].bytes_before = header.bytes;
    layout.facts.format = format_of(header.type);
    if (layout.facts.format == nullptr && in.given.format == nullptr)
        throw std::invalid_argument(
            "its type " + in_quotes(header.type) +
            " is not one of samples: save it with astype('complex64')");
    if (layout.facts.format == nullptr)
        return layout;

    const std::size_t sample_bytes = layout.facts.format->bytes;
    auto& shape = header.shape;
    if (!header.is_pair && shape.size() == 2 && shape[0] == 2 &&
        shape[1] > 2) { // all I, then all Q
        if (!in.wants_samples)
            return layout;
        const std::string all = in.bytes.read_all(largest_converted_bytes);
        const std::uint64_t q_first = header.bytes + shape[1] * sample_bytes / 2;
        if (all.size() < header.bytes + shape[1] * sample_bytes)
            throw std::invalid_argument("it is cut short within its row of Q");
        in.bytes = byte_source::of_bytes(interleaved(
            &all[header.bytes], &all[q_first], sample_bytes / 2, 1, shape[1]));
        layout.captures[0].bytes_before = 0;
        return layout;
    }
    if (!header.is_pair && shape.size() > 1 && shape.back() != 2)
        throw std::invalid_argument(
            "it is real, and its last axis is not I and Q: save it as a complex array");
    if (!header.is_pair && shape.size() == 1)
        layout.notes.emplace_back("it is real: taking its values for I and Q in turn");
    if (!header.is_pair && !shape.empty())
        shape.pop_back();

    if (shape.size() == 2 && shape[1] <= recording_layout::most_channels &&
        shape[1] > 0) {
        layout.channels = static_cast<int>(shape[1]);
    } else if (shape.size() == 2 && shape[0] <= most_rows_as_channels && shape[0] > 0) {
        layout.parts = numbered_parts(shape[0]);
        layout.captures[0].bytes_before +=
            chosen_part(layout.parts, in.part) * shape[1] * sample_bytes;
        layout.end_byte = layout.captures[0].bytes_before + shape[1] * sample_bytes;
    } else if (shape.size() >= 2) {
        layout.notes.push_back("taking its rows of " + std::to_string(shape.back()) +
                               " samples one after the other");
    }
    return layout;
}

} // namespace gr::cellsync
