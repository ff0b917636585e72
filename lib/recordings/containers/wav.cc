// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/containers/containers.h"
#include "support/lines.h"
#include "support/text.h"
#include "support/utc.h"
#include "support/xml.h"

#include <algorithm>
#include <cmath>
#include <map>

// Libraries for sound refuse the headers that a recorder leaves when it is stopped short.
namespace gr::cellsync {

namespace {

constexpr std::uint64_t largest_chunk_bytes = 65536; // of those that hold no samples
constexpr int most_chunks = 1000;
constexpr std::uint64_t pcm_tag = 1;
constexpr std::uint64_t float_tag = 3;
constexpr std::uint64_t extensible_tag = 0xFFFE;

/// 0 beyond the end.
std::uint64_t number_in(std::string_view bytes, std::size_t first, std::size_t count)
{
    return first + count <= bytes.size() ? little_endian(bytes.substr(first, count)) : 0;
}

struct chunk {
    std::string name;
    std::uint64_t first_byte;
    std::uint64_t size;
};

/// RIFF and RF64, or Wave64, whose names and sizes are wider.
class chunk_reader
{
public:
    explicit chunk_reader(byte_source& bytes)
        : d_bytes(bytes), d_is_wide(bytes.peek(0, 4) == "riff")
    {
    }

    std::optional<chunk> first() { return at(d_is_wide ? 40 : 12); }

    std::optional<chunk> after(const chunk& last)
    {
        const std::uint64_t end = last.first_byte + last.size;
        const std::uint64_t step = d_is_wide ? 8 : 2;
        const auto padded = at((end + step - 1) / step * step);
        const auto unpadded = at(end); // as some write it
        return unpadded ? unpadded : padded;
    }

    /// Keeps its body, if it is the first of its name.
    void keep(const chunk& each)
    {
        if (each.name == "fmt " || each.name == "ds64" || each.name == "auxi")
            bodies.emplace(
                each.name,
                d_bytes.peek(each.first_byte, std::min(each.size, largest_chunk_bytes)));
    }

    std::map<std::string, std::string> bodies;

private:
    std::optional<chunk> at(std::uint64_t position)
    {
        const std::size_t header_bytes = d_is_wide ? 24 : 8;
        const std::string header = d_bytes.peek(position, header_bytes);
        const std::string name = header.substr(0, 4);
        if (header.size() < header_bytes || ++d_chunks > 2 * most_chunks ||
            !std::all_of(name.begin(), name.end(), [](char letter) {
                return letter >= ' ' && letter <= '~';
            }))
            return std::nullopt;
        const std::uint64_t size =
            d_is_wide ? std::max<std::uint64_t>(number_in(header, 16, 7), header_bytes) -
                            header_bytes
                      : number_in(header, 4, 4);
        return chunk{ name, position + header_bytes, size };
    }

    byte_source& d_bytes;
    bool d_is_wide;
    int d_chunks = 0;
};

void read_format(const std::string& body, recording_layout& layout)
{
    const std::uint64_t channels = number_in(body, 2, 2);
    if (channels % 2 != 0 || channels == 0 ||
        channels / 2 > recording_layout::most_channels)
        throw std::invalid_argument("a WAV file of IQ samples has 2 channels, not " +
                                    std::to_string(channels) +
                                    "; if I and Q take turns in it, give --format");
    const std::uint64_t stated_tag = number_in(body, 0, 2);
    const std::uint64_t tag =
        stated_tag == extensible_tag ? number_in(body, 24, 2) : stated_tag;
    const std::uint64_t bits =
        8 * std::max(number_in(body, 12, 2) / channels, (number_in(body, 14, 2) + 7) / 8);
    const char* const kind = tag == float_tag ? "cf" : bits == 8 ? "cu" : "ci";
    layout.facts.format = match_sample_format(kind + std::to_string(bits));
    if ((tag != pcm_tag && tag != float_tag) || layout.facts.format == nullptr)
        throw std::invalid_argument("its samples are compressed; PCM or float is needed");
    layout.channels = static_cast<int>(channels / 2);
}

/// Fewer bits than the word has should lie at its top. Some writers put them at its
/// bottom.
float gain_of(const std::string& body,
              const sample_format& format,
              const std::string& start)
{
    const bool is_extensible = number_in(body, 0, 2) == extensible_tag;
    const auto bits = static_cast<int>(number_in(body, is_extensible ? 18 : 14, 2));
    const int spare_bits = 4 * static_cast<int>(format.bytes) - bits;
    if (!format.is_integer || format.bytes == 2 || bits < 8 || spare_bits <= 0)
        return 1;
    std::vector<sample> values(start.size() / format.bytes);
    format.decode(reinterpret_cast<const std::uint8_t*>(start.data()), values);
    const float gain = std::ldexp(1.0F, spare_bits);
    bool uses_lowest_bits = false;
    for (const sample value : values) {
        if (std::max(std::abs(value.real()), std::abs(value.imag())) * gain > 1)
            return 1;
        uses_lowest_bits =
            uses_lowest_bits || std::fmod(std::ldexp(value.real(), bits - 1), 1.0F) != 0;
    }
    return uses_lowest_bits ? gain : 1;
}

/// SDR Console writes XML, in UTF-16.
void read_xml_auxi(std::string_view xml, recording_facts& facts)
{
    while (const auto tag = take_tag(xml)) {
        if (tag->name != "Definition" || !tag->opens)
            continue;
        facts.center_hz = parse_quantity(tag->attribute("RadioCenterFreq"));
        const std::string text = tag->attribute("CurrentTimeUTC"); // 01-05-2024 12:00:00
        const auto time = text.size() < 11
                              ? std::nullopt
                              : parse_time(text.substr(6, 4) + text.substr(2, 4) +
                                           text.substr(0, 2) + text.substr(10));
        facts.utc_s = time ? time->utc_s : parse_quantity(tag->attribute("UTCSeconds"));
    }
}

/// SDRuno and HDSDR write the start and the end as Windows' SYSTEMTIME, then the centre.
void read_auxi(const std::string& body, recording_facts& facts)
{
    std::string text = body;
    text.erase(std::remove(text.begin(), text.end(), 0), text.end());
    if (text.find("<?xml") != std::string::npos) {
        read_xml_auxi(text, facts);
    } else {
        const auto part = [&](std::size_t index) {
            return static_cast<int>(number_in(body, 2 * index, 2));
        };
        facts.center_hz = static_cast<double>(number_in(body, 32, 4));
        facts.utc_s =
            utc_of(part(0), part(1), part(3), part(4), part(5), part(6) + part(7) / 1e3);
    }
    if (!(facts.center_hz > 0))
        facts.center_hz.reset();
    if (!is_date(facts.utc_s.value_or(0)))
        facts.utc_s.reset();
}

/// The stated length holds if nothing but chunks follow it.
void settle_end(chunk_reader& chunks,
                const chunk& data,
                std::uint64_t file_bytes,
                recording_layout& layout)
{
    constexpr std::uint64_t padding_bytes = 8;
    std::uint64_t end = data.first_byte + data.size;
    for (auto next = chunks.after(data);
         next && next->first_byte + next->size <= file_bytes;
         next = chunks.after(*next)) {
        chunks.keep(*next);
        end = next->first_byte + next->size;
    }
    if (end + padding_bytes >= file_bytes)
        layout.end_byte = data.first_byte + data.size;
    else
        layout.notes.emplace_back(
            "the WAV header's length is too short, as after a crash or beyond 4 GiB: "
            "reading to the end of the file");
}

} // namespace

maybe_layout read_wav(container& in)
{
    const std::string mark = in.bytes.peek(0, 4);
    if (mark != "RIFF" && mark != "RF64" && mark != "BW64" && mark != "riff")
        return std::nullopt;
    chunk_reader chunks(in.bytes);
    auto data = chunks.first();
    for (; data && data->name != "data"; data = chunks.after(*data))
        chunks.keep(*data);
    recording_layout layout;
    if (!data && in.given.format != nullptr) {
        layout.notes.emplace_back("its WAV header is damaged, and is read as samples");
        return layout;
    }
    if (!data)
        throw std::invalid_argument(
            "not a valid WAV file: its header ends before the samples begin; to read it "
            "as raw samples, give --format");

    layout.captures[0].bytes_before = data->first_byte;
    const std::string format = chunks.bodies["fmt "];
    layout.facts.sample_rate = static_cast<double>(number_in(format, 4, 4));
    try {
        read_format(format, layout);
        layout.gain =
            gain_of(format, *layout.facts.format, in.bytes.peek(data->first_byte, 65536));
    } catch (const std::invalid_argument&) {
        if (in.given.format == nullptr)
            throw;
    }
    if (chunks.bodies.count("ds64") > 0 && data->size == 0xFFFFFFFF)
        data->size = number_in(chunks.bodies["ds64"], 8, 7);
    if (in.bytes.size()) // a pipe's writer cannot go back to fill in the length
        settle_end(chunks, *data, *in.bytes.size(), layout);
    read_auxi(chunks.bodies["auxi"], layout.facts);
    return layout;
}

} // namespace gr::cellsync
