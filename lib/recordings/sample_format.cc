// SPDX-License-Identifier: GPL-3.0-or-later
#include "recordings/sample_format.h"

#include "dsp/vectorised.h"
#include "support/text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <limits>

namespace gr::cellsync {

namespace {

constexpr bool host_is_big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;

/// One of I and Q, which may leave its highest bits spare.
template <class Stored, bool BigEndian, int SpareBits = 0>
struct component {
    using limits = std::numeric_limits<Stored>;
    using bytes = std::array<std::uint8_t, sizeof(Stored)>;
    using real = std::conditional_t<(sizeof(Stored) < 4), float, double>;

    static constexpr real full_scale =
        limits::is_integer ? real(1ULL << (8 * sizeof(Stored) - 1 - SpareBits)) : 1;
    static constexpr real middle = limits::is_signed ? 0 : full_scale - real(0.5);

    static float load(const std::uint8_t* from)
    {
        bytes raw;
        std::copy_n(from, raw.size(), raw.begin());
        if constexpr (BigEndian != host_is_big_endian)
            std::reverse(raw.begin(), raw.end());
        Stored value;
        std::memcpy(&value, raw.data(), raw.size());
        if constexpr (std::is_same_v<Stored, float>)
            return value;
        else
            return static_cast<float>((static_cast<real>(value) - middle) / full_scale);
    }

    /// Returns whether the value was clipped.
    static bool store(float value, std::uint8_t* to)
    {
        const real scaled = value * full_scale + middle;
        const real exact = limits::is_integer ? std::nearbyint(scaled) : scaled;
        const real kept = std::clamp<real>(exact, limits::lowest(), limits::max());
        const auto stored = static_cast<Stored>(kept);
        std::memcpy(to, &stored, sizeof(Stored));
        if constexpr (BigEndian != host_is_big_endian)
            std::reverse(to, to + sizeof(Stored));
        return kept != exact;
    }
};

template <class Stored, bool BigEndian, int SpareBits>
CELLSYNC_VECTORISED void decode(const std::uint8_t* __restrict bytes, span<sample> out)
{
    auto* const parts = reinterpret_cast<float*>(out.data());
    for (std::size_t i = 0; i < 2 * out.size(); ++i)
        parts[i] =
            component<Stored, BigEndian, SpareBits>::load(bytes + i * sizeof(Stored));
}

template <class Stored, bool BigEndian, int SpareBits>
std::size_t encode(span<const sample> in, std::uint8_t* bytes)
{
    const auto* const parts = reinterpret_cast<const float*>(in.data());
    std::size_t clipped = 0;
    for (std::size_t i = 0; i < 2 * in.size(); ++i)
        clipped += component<Stored, BigEndian, SpareBits>::store(
            parts[i], bytes + i * sizeof(Stored));
    return clipped;
}

/// 24 bits are the upper three bytes of 32.
using wide_component = component<std::int32_t, false>;

CELLSYNC_VECTORISED void decode_24(const std::uint8_t* __restrict bytes, span<sample> out)
{
    auto* const parts = reinterpret_cast<float*>(out.data());
    for (std::size_t i = 0; i < 2 * out.size(); ++i) {
        const std::uint8_t* const from = bytes + 3 * i;
        const int value =
            from[0] + 256 * (from[1] + 256 * static_cast<std::int8_t>(from[2]));
        parts[i] = static_cast<float>(value) / (1 << 23);
    }
}

std::size_t encode_24(span<const sample> in, std::uint8_t* bytes)
{
    std::size_t clipped = 0;
    for (const sample value : in)
        for (const float part : { value.real(), value.imag() }) {
            wide_component::bytes wide;
            clipped += wide_component::store(part, wide.data());
            bytes = std::copy(wide.begin() + 1, wide.end(), bytes);
        }
    return clipped;
}

template <class Stored, bool BigEndian = false, int SpareBits = 0>
constexpr sample_format format(const char* name, const char* datatype)
{
    return { name,
             datatype,
             2 * sizeof(Stored),
             std::is_integral_v<Stored>,
             decode<Stored, BigEndian, SpareBits>,
             encode<Stored, BigEndian, SpareBits> };
}

constexpr std::array formats{
    format<std::uint8_t>("cu8", "cu8"),
    format<std::int8_t>("ci8", "ci8"),
    format<std::int16_t>("ci16", "ci16_le"),
    format<float>("cf32", "cf32_le"),
    format<std::uint16_t>("cu16", "cu16_le"),
    sample_format{ "ci24", "", 6, true, decode_24, encode_24 },
    format<std::int32_t>("ci32", "ci32_le"),
    format<std::uint32_t>("cu32", "cu32_le"),
    format<double>("cf64", "cf64_le"),
    format<std::int16_t, true>("ci16_be", "ci16_be"),
    format<std::uint16_t, true>("cu16_be", "cu16_be"),
    format<std::int32_t, true>("ci32_be", "ci32_be"),
    format<std::uint32_t, true>("cu32_be", "cu32_be"),
    format<float, true>("cf32_be", "cf32_be"),
    format<double, true>("cf64_be", "cf64_be"),
    format<std::int16_t, false, 4>("sc16q11", "ci16_le"),
    format<std::int32_t, false, 8>("sc32q23", "ci32_le"),
};

constexpr std::array<std::pair<const char*, const char*>, 21> aliases{ {
    { "cs8", "ci8" },
    { "sc8", "ci8" },
    { "ci8_le", "ci8" },
    { "cu8_le", "cu8" },
    { "cs16", "ci16" },
    { "sc16", "ci16" },
    { "cs32", "ci32" },
    { "fc32", "cf32" },
    { "cfile", "cf32" },
    { "fc64", "cf64" },
    { "sc8q7", "ci8" },
    { "c8", "ci8" }, // PortaPack
    { "c16", "ci16" },
    { "complex", "cf32" }, // Universal Radio Hacker counts the
                           // bits of I and Q together
    { "coco", "cf32" },
    { "complex16u", "cu8" },
    { "complex16s", "ci8" },
    { "complex32u", "cu16" },
    { "complex32s", "ci16" },
    { "complex64", "cf32" }, // as does NumPy
    { "complex128", "cf64" },
} };

} // namespace

const sample_format* match_sample_format(const std::string& name)
{
    std::string wanted = lower_case(name);
    for (const auto& [alias, meaning] : aliases)
        if (wanted == alias)
            wanted = meaning;
    for (const sample_format& each : formats)
        if (wanted == each.name || (wanted == each.datatype && !wanted.empty()))
            return &each;
    return nullptr;
}

const sample_format& find_sample_format(const std::string& name)
{
    if (const sample_format* found = match_sample_format(name))
        return *found;
    throw std::invalid_argument("the sample format must be one of " +
                                join(sample_format_names()) + ", not " + in_quotes(name));
}

std::vector<std::string> sample_format_names()
{
    std::vector<std::string> names;
    names.reserve(formats.size());
    for (const sample_format& each : formats)
        names.emplace_back(each.name);
    return names;
}

void require_sigmf_datatype(const sample_format& format)
{
    if (*format.datatype == 0)
        throw std::invalid_argument(std::string("SigMF has no datatype for ") +
                                    format.name);
}

} // namespace gr::cellsync
