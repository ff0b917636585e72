// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/containers/containers.h"
#include "recordings/format_guess.h"
#include "support/limits.h"
#include "support/utc.h"

#include <boost/crc.hpp>

#include <cstring>

namespace gr::cellsync {

/// LTE-Cell-Scanner writes eight pairs of a fixed double and a 64-bit number: the centre
/// as asked for and as tuned, the rate likewise, and four zeros.
maybe_layout read_cell_scanner(container& in)
{
    constexpr std::size_t header_bytes = 128;
    constexpr double first_mark = 73492.215;
    const std::string header = in.bytes.peek(0, header_bytes);
    const auto word = [&](std::size_t index) {
        return little_endian(header.substr(8 * index, 8));
    };
    std::uint64_t mark = 0;
    std::memcpy(&mark, &first_mark, sizeof mark);
    if (header.size() < header_bytes || word(0) != mark)
        return std::nullopt;

    const auto setting = [&](std::size_t asked) -> std::optional<double> {
        for (const std::uint64_t value : { word(asked + 2), word(asked) })
            if (const auto hz = static_cast<double>(value);
                hz > 0 && hz < highest_center_hz)
                return hz;
        return std::nullopt;
    };
    recording_layout layout;
    layout.facts = { match_sample_format("cu8"), setting(5), setting(1) };
    const sample_format* const likelier = likelier_format(
        in.bytes.peek(header_bytes, inspected_bytes), layout.facts.format);
    if (likelier == match_sample_format("ci8")) // as in its files from a HackRF
        layout.facts.format = likelier;
    layout.captures[0].bytes_before = header_bytes;
    return layout;
}

/// SDRangel writes the rate, the centre, the time, the bits of a value, a filler and a
/// CRC. The file bears no other mark.
maybe_layout read_sdriq(container& in)
{
    constexpr std::size_t header_bytes = 32;
    const std::string header = in.bytes.peek(0, header_bytes);
    if (header.size() < header_bytes)
        return std::nullopt;
    const auto number = [&](std::size_t first, std::size_t count) {
        return static_cast<double>(little_endian(header.substr(first, count)));
    };
    boost::crc_32_type crc;
    crc.process_bytes(header.data(), header_bytes - 4);
    const bool is_sound = crc.checksum() == number(28, 4);
    const double bits = number(20, 4);
    const sample_format* const format = match_sample_format(bits == 16   ? "ci16"
                                                            : bits == 24 ? "sc32q23"
                                                                         : "");
    if (in.extension != ".sdriq" && !(is_sound && format != nullptr))
        return std::nullopt;

    recording_layout layout;
    layout.captures[0].bytes_before = header_bytes;
    if (format == nullptr) {
        layout.notes.emplace_back("its header is damaged, and is passed over");
        return layout;
    }
    if (!is_sound)
        layout.notes.emplace_back(
            "its header's CRC is wrong, so what it says may be too");
    layout.facts = { format, number(0, 4), number(4, 8) };
    for (const double steps : { 1.0, 1e3 }) // it once counted seconds
        if (is_date(number(12, 8) / steps))
            layout.facts.utc_s = number(12, 8) / steps;
    return layout;
}

} // namespace gr::cellsync
