// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/bits.h"
#include "dsp/random.h"
#include "dsp/scratch.h"

#include <cppunit/extensions/HelperMacros.h>

#include <string>

// CppUnit names a registration by its line, which the files of one folder share.
#undef CPPUNIT_UNIQUE_COUNTER
#define CPPUNIT_UNIQUE_COUNTER __COUNTER__

/// One test. Begin its name with the folder that it tests.
#define TEST(name) CPPUNIT_TEST_FIXTURE(fixture, name)

#define CHECK(condition) CPPUNIT_ASSERT(condition)
#define CHECK_EQUAL(expected, actual) CPPUNIT_ASSERT_EQUAL(expected, actual)
#define CHECK_NEAR(expected, actual, tolerance)                                          \
    CPPUNIT_ASSERT_DOUBLES_EQUAL(expected, actual, tolerance)

/// The statement must throw std::invalid_argument with `words` in its message.
#define CHECK_REFUSED(statement, words)                                                  \
    gr::cellsync::testing::check_refused([&] { statement; }, words, CPPUNIT_SOURCELINE())

namespace gr::cellsync::testing {

struct fixture : CppUnit::TestFixture {
};

template <class Action>
void check_refused(const Action& action,
                   const std::string& words,
                   const CppUnit::SourceLine& line)
{
    std::string message = "nothing was thrown";
    try {
        action();
    } catch (const std::invalid_argument& error) {
        message = error.what();
    }
    CppUnit::Asserter::failIf(message.find(words) == std::string::npos, message, line);
}

/// For the stages that a test runs.
inline scratch& memory()
{
    static scratch shared;
    return shared;
}

inline buffer<sample> noise(std::size_t count, std::uint64_t seed)
{
    dsp::random source(seed);
    buffer<sample> values(count);
    for (sample& value : values)
        value = source.noise();
    return values;
}

inline bit_vector random_bits(std::size_t count, dsp::random& source)
{
    bit_vector bits(count);
    for (std::uint8_t& bit : bits)
        bit = source.below(2);
    return bits;
}

inline double largest_difference(span<const sample> a, span<const sample> b)
{
    CHECK_EQUAL(a.size(), b.size());
    double largest = 0;
    for (std::size_t n = 0; n < a.size(); ++n)
        if (!(std::abs(a[n] - b[n]) <= largest))
            largest = std::abs(a[n] - b[n]);
    return largest;
}

/// In lower case, first bit highest, filled up with zeros.
inline std::string hex_of(bit_vector bits)
{
    bits.resize((bits.size() + 3) / 4 * 4);
    std::string text;
    for (dsp::bit_reader reader(bits); reader.remaining() > 0;)
        text += "0123456789abcdef"[reader.read(4)];
    return text;
}

inline bit_vector bits_of(const std::string& hex)
{
    bit_vector bits;
    for (const char digit : hex)
        dsp::append_bits(bits, std::stoi(std::string(1, digit), nullptr, 16), 4);
    return bits;
}

} // namespace gr::cellsync::testing
