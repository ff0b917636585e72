// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/wav.h"

#include "support/errors.h"
#include "support/text.h"

#include <dlfcn.h>
#include <sndfile.h>

#include <algorithm>
#include <memory>

namespace gr::cellsync {

namespace {

constexpr std::uint64_t largest_chunk_bytes = 65536; // of those that hold no samples

/// libsndfile is loaded on first use: with its codecs it adds 3 ms to a program's start.
void* sndfile_symbol(const char* name)
{
    static void* const library = ::dlopen("libsndfile.so.1", RTLD_LAZY);
    void* const symbol = library != nullptr ? ::dlsym(library, name) : nullptr;
    if (symbol == nullptr)
        throw io_failure("WAV files need libsndfile, which is not installed");
    return symbol;
}

#define SNDFILE_CALL(name) reinterpret_cast<decltype(&::name)>(sndfile_symbol(#name))

/// A byte_source as libsndfile sees it.
struct cursor {
    byte_source& source;
    sf_count_t position = 0;

    static cursor& of(void* self) { return *static_cast<cursor*>(self); }

    static sf_count_t tell(void* self) { return of(self).position; }

    static sf_count_t size(void* self)
    {
        return static_cast<sf_count_t>(of(self).source.size().value_or(1ULL << 50));
    }

    static sf_count_t seek(sf_count_t offset, int whence, void* self)
    {
        const sf_count_t origin = whence == SEEK_SET   ? 0
                                  : whence == SEEK_CUR ? tell(self)
                                                       : size(self);
        return of(self).position =
                   origin + std::clamp(offset, -origin, size(self) - origin);
    }

    static sf_count_t read(void* out, sf_count_t count, void* self)
    try {
        const std::string bytes = of(self).source.peek(
            tell(self), std::clamp<sf_count_t>(count, 0, largest_chunk_bytes));
        of(self).position += length(bytes);
        return static_cast<sf_count_t>(bytes.copy(static_cast<char*>(out), bytes.size()));
    } catch (const io_failure&) { // no exception may cross the library
        return 0;
    }
};

const sample_format& format_of(const SF_INFO& info)
{
    if (info.channels != 2)
        throw std::invalid_argument("a WAV file of IQ samples has 2 channels, not " +
                                    std::to_string(info.channels));
    switch (info.format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_U8:
        return find_sample_format("cu8");
    case SF_FORMAT_PCM_16:
        return find_sample_format("ci16");
    case SF_FORMAT_PCM_24:
        return find_sample_format("ci24");
    case SF_FORMAT_PCM_32:
        return find_sample_format("ci32");
    case SF_FORMAT_FLOAT:
        return find_sample_format("cf32");
    case SF_FORMAT_DOUBLE:
        return find_sample_format("cf64");
    default:
        throw std::invalid_argument("its samples are compressed; PCM or float is needed");
    }
}

std::string auxi_chunk(SNDFILE* sound)
{
    SF_CHUNK_INFO chunk{ "auxi", 4, 0, nullptr };
    const auto* const found = SNDFILE_CALL(sf_get_chunk_iterator)(sound, &chunk);
    if (found == nullptr || SNDFILE_CALL(sf_get_chunk_size)(found, &chunk) != 0 ||
        chunk.datalen == 0 || chunk.datalen > largest_chunk_bytes)
        return {};
    std::string bytes(chunk.datalen, 0);
    chunk.data = bytes.data();
    return SNDFILE_CALL(sf_get_chunk_data)(found, &chunk) == 0 ? bytes : "";
}

/// SDRuno and HDSDR write two times of 16 bytes and then the centre. SDR Console writes
/// XML, in UTF-16.
std::optional<double> center_in(const std::string& auxi)
{
    std::string text = auxi;
    text.erase(std::remove(text.begin(), text.end(), 0), text.end());
    std::optional<double> center_hz;
    const std::string key = "RadioCenterFreq=\"";
    if (const std::size_t at = text.find(key); at != std::string::npos) {
        text.erase(0, at + key.size());
        center_hz = parse_quantity(text.substr(0, text.find('"')));
    } else if (auxi.size() >= 36 && text.find("<?xml") == std::string::npos) {
        center_hz = static_cast<double>(little_endian(auxi.substr(32, 4)));
    }
    return center_hz > 0 ? center_hz : std::nullopt;
}

} // namespace

std::optional<recording_layout> read_wav_header(byte_source& source)
{
    const std::string mark = source.peek(0, 4);
    if (mark != "RIFF" && mark != "RF64" && mark != "riff")
        return std::nullopt;

    SF_VIRTUAL_IO calls{
        cursor::size, cursor::seek, cursor::read, nullptr, cursor::tell
    };
    cursor at{ source };
    SF_INFO info{};
    const std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> sound(
        SNDFILE_CALL(sf_open_virtual)(&calls, SFM_READ, &info, &at),
        SNDFILE_CALL(sf_close));
    if (!sound)
        throw std::invalid_argument(std::string("not a valid WAV file: ") +
                                    SNDFILE_CALL(sf_strerror)(nullptr));

    // The library has stopped at the first sample. They are read like those of a raw
    // file.
    recording_layout layout;
    const std::uint64_t first_byte = layout.captures[0].bytes_before = at.position;
    layout.facts = { &format_of(info),
                     info.samplerate,
                     center_in(auxi_chunk(sound.get())) };
    if (!source.size()) // a pipe's writer cannot go back to fill in the length
        return layout;
    const std::uint64_t end_byte = first_byte + info.frames * layout.facts.format->bytes;
    if (info.frames > 0 && end_byte + largest_chunk_bytes >= *source.size())
        layout.end_byte = end_byte;
    else
        layout.notes.emplace_back("the WAV header's length is too short, as after a "
                                  "crash: reading to the end of the file");
    return layout;
}

} // namespace gr::cellsync
