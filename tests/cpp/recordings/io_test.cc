// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/recording.h"
#include "recordings/sigmf_files.h"
#include "support/json.h"
#include "support/text.h"
#include "testing.h"

#include <unistd.h>

#include <filesystem>

namespace gr::cellsync::testing {

namespace {

using namespace std::string_literals;

/// A file that lasts as long as this does.
struct scratch_file {
    scratch_file(const std::string& name, const std::string& bytes)
        : path(std::filesystem::temp_directory_path() /
               ("cellsync" + std::to_string(::getpid()) + name))
    {
        write_whole_file(path, bytes, true);
    }
    ~scratch_file() { ::unlink(path.c_str()); }
    std::string path;
};

std::string tar_entry(const std::string& name, std::string body, std::string size = "")
{
    const auto octal = [](std::size_t value) {
        std::string digits(7, '0');
        for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit, value /= 8)
            *digit = static_cast<char>('0' + value % 8);
        return digits;
    };
    std::string header(512, 0);
    header.replace(0, name.size(), name);
    size = size.empty() ? octal(body.size()) : size;
    header.replace(124, size.size(), size).replace(148, 8, 8, ' ');
    header.replace(257, 8, "ustar\0"s + "00");
    std::size_t sum = 0;
    for (const unsigned char byte : header)
        sum += byte;
    body.resize((body.size() + 511) / 512 * 512);
    return header.replace(148, 7, octal(sum)) + body;
}

const std::string two_captures = R"({"global": {"core:datatype": "ci16_le",
    "core:sample_rate": 2e6, "core:trailing_bytes": 4, "core:offset": 3}, "captures": [
    {"core:sample_start": 3, "core:frequency": 8e8, "core:header_bytes": 2},
    {"core:sample_start": 9, "core:global_index": 99, "core:header_bytes": 6}]})";

const std::string small_wav =
    "RIFF\x6C\0\0\0WAVEfmt \x10\0\0\0\1\0\2\0\x80\x84\x1E\0\0\x12\x7A\0\4\0\x10\0"
    "auxi\x24\0\0\0"s +
    std::string(36, 'a') + "data\x1C\0\0\0"s + std::string(28, 'b');

/// How many samples it holds, by reading them; -1 when it is refused.
long count_by_reading(const std::string& name, const std::string& bytes)
{
    const scratch_file written(name, bytes);
    try {
        recording input(written.path, {});
        while (!input.read(5).empty()) {
        }
        CHECK_EQUAL(input.position(), input.size().value());
        return static_cast<long>(input.position());
    } catch (const std::invalid_argument& error) {
        CHECK_EQUAL(printable(error.what()), std::string(error.what()));
        return -1;
    }
}

} // namespace

TEST(io_every_format_keeps_its_samples)
{
    auto values = noise(1001, 1);
    for (sample& value : values)
        value *= 0.2F;
    for (const std::string& name : sample_format_names()) {
        const sample_format& format = find_sample_format(name);
        std::vector<std::uint8_t> bytes(values.size() * format.bytes);
        buffer<sample> read(values.size());
        CHECK_EQUAL(std::size_t{ 0 }, format.encode(values, bytes.data()));
        format.decode(bytes.data(), read);
        const double step = format.bytes == 2   ? 0x1p-7
                            : name == "sc16q11" ? 0x1p-11
                                                : 0x1p-15;
        CHECK(largest_difference(values, read) < 0.75 * step);
    }
}

TEST(io_damaged_headers_are_read_to_their_size_or_refused)
{
    const std::string archive = tar_entry("a.sigmf-meta", two_captures) +
                                tar_entry("a.sigmf-data", std::string(100, 'x'));
    CHECK_EQUAL(22L, count_by_reading(".sigmf", archive));
    CHECK_EQUAL(7L, count_by_reading(".wav", small_wav));
    dsp::random source(1);
    for (const auto& [name, whole] :
         { std::pair(".sigmf", archive), { ".wav", small_wav } })
        for (int trial = 0; trial < 400; ++trial) {
            std::string bytes = whole;
            bytes[source.below(length(bytes))] = "\0\xFF\x80-0379e"[source.below(9)];
            if (trial % 4 == 0)
                bytes.resize(source.below(length(bytes)));
            count_by_reading(name, bytes);
        }
}

TEST(io_tar_member_of_8_gib_or_more_has_a_binary_size)
{
    const scratch_file written(".tar",
                               tar_entry("big", "", "\x80\0\0\0\0\0\0\2\0\0\0\1"s));
    std::filesystem::resize_file(written.path, 9ULL << 30);
    const byte_source member = file_tree().open(written.path + "/big");
    CHECK_EQUAL((std::uint64_t{ 8 } << 30) + 1, member.size().value());
    CHECK_EQUAL(std::uint64_t{ 512 }, member.on_disk().value().first_byte);
}

TEST(core_json_takes_a_last_comma_and_leaves_text_alone)
{
    CHECK_EQUAL(R"({"a":[1],"b":",]\",}//"})"s,
                json_text(parse_json(R"({"a": [1, /* x */], "b": ",]\",}//", })")));
    CHECK_EQUAL(R"({"b":{"a":2}})"s,
                json_text(parse_json(R"({"a": [{"c": [1]}], "b": {"a": 2}})", "a")));
    for (const char* broken : { "[1,,]", "[1 /", "[\"\\", "/*", "" })
        CHECK_REFUSED(parse_json(broken), "not valid JSON");
}

TEST(core_quantities_are_read_whole_or_not_at_all)
{
    CHECK(parse_quantity(" +1.92 MS/s") == 1.92e6);
    for (const std::string& text : { ""s, "1\0x"s, "1e308G"s, "nan"s, "1,5M"s, "+-1"s })
        CHECK(!parse_quantity(text));
}

} // namespace gr::cellsync::testing
