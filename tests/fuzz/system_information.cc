// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/utra/system_information.h"
#include "fuzz.h"
#include "phy/utra/bch_code.h"
#include "standards/gsm/bcch/system_information.h"
#include "standards/lte/pbch/mib.h"
#include "standards/lte/sib1/message.h"
#include "standards/nbiot/npbch/mib.h"
#include "standards/nbiot/sib1/message.h"
#include "standards/nr/sib1/coreset.h"
#include "standards/nr/sib1/grant.h"
#include "standards/nr/sib1/message.h"

#include <cstring>

// What comes from the air with a good CRC, and may still be anything.
namespace gr::cellsync::fuzzing {

namespace {

void check(const cell& record)
{
    for (const auto& code : { record.mcc, record.mnc })
        expect(!code || code->find_first_not_of("0123456789") == std::string::npos,
               "an operator is digits");
    expect(record.area_code.value_or(0) >= 0 && record.cell_identity.value_or(0) >= 0,
           "no identity is negative");
}

template <class Message>
void check(const std::optional<Message>& message)
{
    cell record;
    if (message)
        message->describe(record);
    check(record);
}

bit_vector first_bits(const std::string& input, std::size_t count)
{
    bit_vector bits = bits_of(input);
    bits.resize(count);
    return bits;
}

} // namespace

FUZZ(lte)
{
    check(lte::mib::unpack(first_bits(input, lte::mib::bits)));
    check(lte::sib1::unpack(bits_of(input)));
}

FUZZ(nbiot)
{
    const auto block = nbiot::mib::unpack(first_bits(input, nbiot::mib::bits));
    check(block);
    if (block)
        block->format_of_sib1(1);
    check(nbiot::unpack_sib1(bits_of(input)));
}

// The first four bytes are also a MIB, and the next a grant in its CORESET.
FUZZ(nr)
{
    check(nr::sib1::from_bits(bits_of(input)));
    if (input.size() < 5)
        return;
    nr::mib block;
    std::memcpy(&block.payload, input.data(), sizeof block.payload);
    for (const nr::coreset& area :
         nr::coresets_of(block, nr::numerology{ input[4] & 1 }, 3.5e9))
        if (const auto given = nr::grant::from_bits(
                first_bits(input.substr(5), nr::grant::bit_count(area)), area)) {
            for (const int each : given->blocks(area))
                expect(each >= 0 && each < area.n_rb, "a grant lies in its CORESET");
            given->data_symbols(area);
            given->block_bits(area);
        }
}

FUZZ(gsm)
{
    gsm::octets message{};
    std::copy_n(input.begin(), std::min(input.size(), message.size()), message.begin());
    cell record;
    if (const auto read = gsm::system_information::read(message))
        read->fill(record);
    check(record);
}

// W-CDMA's and TD-SCDMA's: segments that are joined over several blocks.
FUZZ(utra)
{
    constexpr std::size_t block_bytes = 31;
    utra::system_information collected;
    for (std::size_t first = 0; first < input.size(); first += block_bytes)
        collected.read(first_bits(input.substr(first, block_bytes), utra::block_bits));
    cell record;
    collected.fill(record);
    check(record);
}

} // namespace gr::cellsync::fuzzing
