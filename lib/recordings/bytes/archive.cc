// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/bytes/archive.h"

#include "support/late_library.h"
#include "support/lines.h"
#include "support/text.h"

#include <archive.h>
#include <archive_entry.h>

#include <algorithm>
#include <array>
#include <clocale>
#include <exception>

namespace gr::cellsync {

namespace {

// Samples are noisy, and hardly shrink at all.
constexpr std::uint64_t most_growth = 100;
constexpr std::uint64_t free_growth_bytes = std::uint64_t{ 16 } << 20;
constexpr std::size_t piece_bytes = 16384;
constexpr std::size_t shortest_compressed_bytes = 18;
constexpr int most_entries = 10000;

const late_library& library()
{
    static const late_library loaded(CELLSYNC_LIBRARY, "unpacking");
    return loaded;
}

struct compression {
    std::string_view mark;
    const char* suffix;
    int filter;
};
constexpr std::array<compression, 5> compressions{
    { { "\x1F\x8B\x08", ".gz", ARCHIVE_FILTER_GZIP },
      { "\xFD\x37zXZ", ".xz", ARCHIVE_FILTER_XZ },
      { "\x28\xB5\x2F\xFD", ".zst", ARCHIVE_FILTER_ZSTD },
      { "BZh", ".bz2", ARCHIVE_FILTER_BZIP2 },
      { "\x04\x22\x4D\x18", ".lz4", ARCHIVE_FILTER_LZ4 } }
};

/// While it lasts, this thread's text is UTF-8. The library drops a name that the locale
/// has no letters for.
class utf8_locale
{
public:
    utf8_locale()
    {
        static auto* const utf8 = ::newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
        d_before = ::uselocale(utf8);
    }
    ~utf8_locale() { ::uselocale(d_before); }
    utf8_locale(const utf8_locale&) = delete;
    utf8_locale& operator=(const utf8_locale&) = delete;

private:
    locale_t d_before;
};

/// One layer: a compression, or else an archive. Were the library to look for both at
/// once, it would take samples that begin with silence for an empty tar file.
class unpacker
{
public:
    unpacker(byte_source packed, const compression* kind)
        : d_packed(std::move(packed)),
          d_archive(LATE(archive_read_new)(), LATE(archive_read_free))
    {
        archive* const self = d_archive.get();
        if (kind != nullptr) {
            LATE(archive_read_support_filter_by_code)(self, kind->filter);
            LATE(archive_read_support_format_raw)(self);
        } else {
            for (const int format :
                 { ARCHIVE_FORMAT_TAR, ARCHIVE_FORMAT_ZIP, ARCHIVE_FORMAT_7ZIP })
                LATE(archive_read_support_format_by_code)(self, format);
        }
        if (d_packed.size())
            LATE(archive_read_set_seek_callback)(self, seek);
        if (LATE(archive_read_open2)(self, this, nullptr, read_packed, skip, nullptr) !=
            ARCHIVE_OK)
            fail(kind != nullptr ? "it is damaged or cut short"
                                 : "it is not a tar archive, nor zip or 7z");
    }
    unpacker(const unpacker&) = delete;
    unpacker& operator=(const unpacker&) = delete;

    /// The next regular file.
    std::optional<archive_member> next()
    {
        const utf8_locale names;
        const auto next_header = LATE(archive_read_next_header);
        // A name that is no UTF-8 brings a warning.
        for (int status = 0;
             (status = next_header(d_archive.get(), &d_entry)) == ARCHIVE_OK ||
             status == ARCHIVE_WARN;) {
            if (++d_entries > most_entries)
                throw std::invalid_argument("it has more than the limit of " +
                                            std::to_string(most_entries) + " entries");
            if (LATE(archive_entry_filetype)(d_entry) == AE_IFREG)
                return archive_member{ name(),
                                       LATE(archive_entry_size_is_set)(d_entry) != 0
                                           ? std::optional<std::uint64_t>(
                                                 LATE(archive_entry_size)(d_entry))
                                           : std::nullopt };
        }
        if (d_fault || d_entries == 0)
            fail("it is empty, damaged or cut short");
        return std::nullopt;
    }

    /// The bytes of the last member.
    static byte_source contents(const std::shared_ptr<unpacker>& self)
    {
        archive* const handle = self->d_archive.get();
        if (LATE(archive_entry_is_encrypted)(self->d_entry) != 0)
            self->fail("it has a password");
        if (self->d_packed.size() &&
            (LATE(archive_format)(handle) & ARCHIVE_FORMAT_BASE_MASK) ==
                ARCHIVE_FORMAT_TAR &&
            LATE(archive_entry_sparse_count)(self->d_entry) == 0)
            return std::move(self->d_packed)
                .part(LATE(archive_filter_bytes)(handle, 0),
                      LATE(archive_entry_size)(self->d_entry));

        // While it grows too fast, read on: so it is refused before any of it is
        // searched.
        std::string start;
        std::array<char, piece_bytes> piece{};
        const std::uint64_t taken = self->d_taken;
        for (std::size_t count = 1;
             count > 0 && start.size() < 2 * free_growth_bytes - piece_bytes &&
             start.size() >= most_growth * (self->d_taken - taken);) {
            count = self->read(piece.data(), piece.size());
            start.append(piece.data(), count);
        }
        return byte_source::of_stream(
            [self](void* out, std::size_t count) { return self->read(out, count); },
            std::move(start));
    }

private:
    std::size_t read(void* out, std::size_t count)
    {
        const la_ssize_t done = d_read(d_archive.get(), out, count);
        if (done < 0)
            fail("it is damaged or cut short");
        if ((d_given += done) > free_growth_bytes + most_growth * d_taken)
            fail("it grows beyond the limit of 100 times its size; if it holds samples, "
                 "unpack it first");
        return done;
    }

    std::string name() const
    {
        const char* text = LATE(archive_entry_pathname_utf8)(d_entry);
        text = text != nullptr ? text : LATE(archive_entry_pathname)(d_entry);
        const std::string found = text != nullptr ? text : std::to_string(d_entries);
        return found.substr(starts_with(found, "./") ? 2 : 0);
    }

    [[noreturn]] void fail(const std::string& cause) const
    {
        if (d_fault)
            std::rethrow_exception(d_fault);
        throw unpacking_failure("cannot unpack: " + cause);
    }

    static la_ssize_t read_packed(archive* /*handle*/, void* data, const void** out)
    {
        unpacker& self = *static_cast<unpacker*>(data);
        try {
            const std::size_t count =
                self.d_packed.read(self.d_position, self.d_piece.data(), piece_bytes);
            self.d_position += count;
            self.d_taken += count;
            *out = self.d_piece.data();
            return static_cast<la_ssize_t>(count);
        } catch (const std::exception&) { // none may cross the library
            self.d_fault = std::current_exception();
            return ARCHIVE_FATAL;
        }
    }

    static la_int64_t skip(archive* /*handle*/, void* data, la_int64_t count)
    {
        static_cast<unpacker*>(data)->d_position += count;
        return count;
    }

    static la_int64_t seek(archive* /*handle*/, void* data, la_int64_t offset, int whence)
    {
        unpacker& self = *static_cast<unpacker*>(data);
        const auto size = static_cast<la_int64_t>(*self.d_packed.size());
        const auto now =
            static_cast<la_int64_t>(std::min(self.d_position, *self.d_packed.size()));
        const la_int64_t origin = whence == SEEK_SET   ? 0
                                  : whence == SEEK_CUR ? now
                                                       : size;
        self.d_position = origin + std::clamp(offset, -origin, size - origin);
        return static_cast<la_int64_t>(self.d_position);
    }

    byte_source d_packed;
    std::array<char, piece_bytes> d_piece{};
    std::uint64_t d_position = 0;
    std::uint64_t d_taken = 0;
    std::uint64_t d_given = 0;
    std::exception_ptr d_fault;
    int d_entries = 0;
    archive_entry* d_entry = nullptr;
    decltype(&::archive_read_data) d_read = LATE(archive_read_data);
    std::unique_ptr<archive, int (*)(archive*)> d_archive;
};

} // namespace

std::vector<std::string> compressed_suffixes()
{
    std::vector<std::string> suffixes;
    suffixes.reserve(compressions.size());
    for (const compression& each : compressions)
        suffixes.emplace_back(each.suffix);
    return suffixes;
}

byte_source decompressed(byte_source source)
{
    const std::string start = source.peek(0, 8);
    for (const compression& kind : compressions)
        if (starts_with(start, kind.mark)) {
            if (source.peek(shortest_compressed_bytes, 1).empty())
                throw unpacking_failure("cannot unpack: it is cut short");
            const auto layer = std::make_shared<unpacker>(std::move(source), &kind);
            layer->next();
            return unpacker::contents(layer);
        }
    return source;
}

bool is_archive(byte_source& source)
{
    const std::string start = source.peek(0, 6);
    return source.peek(257, 5) == "ustar" || starts_with(start, "PK\3\4") ||
           start == "7z\xBC\xAF\x27\x1C";
}

std::vector<archive_member> list_archive(byte_source source)
{
    std::vector<archive_member> members;
    unpacker entries(std::move(source), nullptr);
    while (auto member = entries.next())
        members.push_back(std::move(*member));
    return members;
}

byte_source open_member(byte_source source, const std::string& name)
{
    const auto entries = std::make_shared<unpacker>(std::move(source), nullptr);
    while (const auto member = entries->next())
        if (member->name == name)
            return unpacker::contents(entries);
    throw std::invalid_argument("it holds no " + in_quotes(name));
}

} // namespace gr::cellsync
