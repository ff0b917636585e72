// SPDX-License-Identifier: GPL-3.0-or-later
#include "fuzz.h"

#include "dsp/bits.h"
#include "support/errors.h"

#include <cstdio>
#include <cstdlib>
#include <map>

namespace gr::cellsync::fuzzing {

namespace {

using target = void (*)(const std::string&);

std::map<std::string, target>& targets()
{
    static std::map<std::string, target> all;
    return all;
}

/// The one that CELLSYNC_FUZZ_TARGET names. Without one, it lists them and exits.
target chosen_target()
{
    const char* const name = std::getenv("CELLSYNC_FUZZ_TARGET");
    if (name != nullptr)
        return targets().at(name);
    for (const auto& each : targets())
        std::puts(each.first.c_str());
    std::fflush(stdout);
    std::_Exit(0);
}

} // namespace

bool add_target(const char* name, target run)
{
    return targets().emplace(name, run).second;
}

bit_vector bits_of(const std::string& bytes)
{
    bit_vector bits;
    for (const unsigned char byte : bytes)
        dsp::append_bits(bits, byte, 8);
    return bits;
}

void expect(bool condition, const char* what)
{
    if (condition)
        return;
    std::fprintf(stderr, "expected: %s\n", what);
    std::abort();
}

} // namespace gr::cellsync::fuzzing

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    static const auto run = gr::cellsync::fuzzing::chosen_target();
    try {
        run({ data, data + size });
    } catch (const std::invalid_argument&) { // bad input, as it should be refused
    } catch (const gr::cellsync::io_failure&) {
    }
    return 0;
}
