// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/gsm/bcch/system_information.h"

#include <vector>

namespace gr::cellsync::gsm {

namespace {

constexpr std::uint8_t radio_resources = 0x06; // the protocol: TS 24.007 11.2.3.1.1
constexpr std::uint8_t si2_type = 0x1a;        // TS 44.018 10.4
constexpr std::uint8_t si3_type = 0x1b;
constexpr std::uint8_t si4_type = 0x1c;
constexpr std::uint8_t padding = 0x2b;
constexpr int header_octets = 3;

// The location area, TS 24.008 10.5.1.3, has the digits of MCC and MNC in these half
// octets, counted from the low half of the first.
constexpr std::array<int, 6> digit_places{ 0, 1, 2, 4, 5, 3 };
constexpr int no_digit = 0xf;

int read_number(const std::uint8_t* first) { return first[0] << 8 | first[1]; }

void append_number(std::vector<std::uint8_t>& body, int value)
{
    body.push_back(value >> 8);
    body.push_back(value & 0xff);
}

void append_area(std::vector<std::uint8_t>& body, const plmn& network, int area_code)
{
    const std::string digits = network.mcc + network.mnc;
    std::array<int, 3> packed{};
    for (int index = 0; index < length(digit_places); ++index)
        packed[digit_places[index] / 2] |=
            (index < length(digits) ? digits[index] - '0' : no_digit)
            << 4 * (digit_places[index] % 2);
    body.insert(body.end(), packed.begin(), packed.end());
    append_number(body, area_code);
}

} // namespace

std::optional<system_information> system_information::read(const octets& message)
{
    const std::uint8_t type = message[2];
    if (message[0] % 4 != 1 || message[1] != radio_resources ||
        (type != si3_type && type != si4_type))
        return std::nullopt;

    system_information found;
    const std::uint8_t* next = &message[header_octets];
    if (type == si3_type) {
        found.cell_identity = read_number(next);
        next += 2;
    }
    std::string digits;
    for (const int place : digit_places) {
        const int digit = (next[place / 2] >> 4 * (place % 2)) & 0xf;
        if (digit <= 9)
            digits += static_cast<char>('0' + digit);
        else if (digit != no_digit || place != digit_places.back())
            return std::nullopt;
    }
    found.network = { digits.substr(0, 3), digits.substr(3) };
    found.area_code = read_number(next + 3);
    return found;
}

octets system_information::write(scheduled due) const
{
    std::vector<std::uint8_t> body{ radio_resources };
    if (due == scheduled::other) {
        body.push_back(si2_type);
        body.resize(body.size() + 16); // the neighbours
        body.push_back(0xff);          // any NCC is permitted
    } else {
        body.push_back(due == scheduled::si3 ? si3_type : si4_type);
        if (due == scheduled::si3)
            append_number(body, cell_identity.value_or(0));
        append_area(body, network, area_code);
        if (due == scheduled::si3) // one CCCH, no periodic updates; the cell's options
            body.insert(body.end(), { 0x48, 0x00, 0x00, 0x27 });
        body.insert(body.end(), { 0x45, 0x00 }); // cell selection
    }
    body.insert(body.end(), { 0xe5, 0x00, 0x00 }); // random access, with nothing barred

    octets message{};
    message.fill(padding);
    message[0] = 4 * body.size() + 1;
    std::copy(body.begin(), body.end(), &message[1]);
    return message;
}

void system_information::fill(cell& record) const
{
    record.mcc = network.mcc;
    record.mnc = network.mnc;
    record.area_code = area_code;
    record.cell_identity = cell_identity;
}

} // namespace gr::cellsync::gsm
