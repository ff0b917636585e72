// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/bits.h"

#include <gr_cellsync/cell.h>

#include <array>

/// The RRC message SystemInformation-BCH of TS 25.331 11.2, in unaligned PER.
namespace gr::cellsync::utra {

/// The values of SIB-Type that name a cell.
enum class information_type { mib = 0, sib1 = 1, sib3 = 3 };

/// The widths of fields, in bits.
namespace width {
constexpr int half_sfn = 11;
constexpr int payload_choice = 4;
constexpr int list_count = 4;
constexpr int type = 5;
constexpr int length = 8;
constexpr int digit = 4;
constexpr int area_code = 16;
constexpr int cell_identity = 28;
} // namespace width

/// Beside the MIB's own, in MultiplePLMN-List-r6.
constexpr int most_further_plmns = 5;

/// The number of the first of a block's two frames.
int block_sfn(span<const std::uint8_t> block);

/// Gathers what one cell's blocks say about it: the operators from the MIB, the area code
/// from SIB1 and the cell identity from SIB3.
class system_information
{
public:
    /// Takes the cell's blocks in the order sent; any may be missing or repeated. Returns
    /// false, and learns nothing, from a block that makes no sense.
    bool read(span<const std::uint8_t> block);

    /// Sets the fields of `record` that are known so far.
    void fill(cell& record) const;

    bool is_complete() const { return d_networks && d_area_code && d_cell_identity; }

private:
    /// The segments of one type that have arrived in a row, from the first.
    struct assembly {
        bit_vector bits;
        int next_index = 0;
    };

    void join(int type, int index, span<const std::uint8_t> data);
    void read_mib(dsp::bit_reader fields);
    void read_sib1(dsp::bit_reader fields);
    void read_sib3(dsp::bit_reader fields);

    std::array<assembly, static_cast<int>(information_type::sib3) + 1> d_assemblies;
    std::optional<plmn> d_network; ///< the one for phones that know of no sharing
    std::optional<std::vector<plmn>> d_networks;
    std::optional<int> d_area_code;
    std::optional<int> d_cell_identity;
};

} // namespace gr::cellsync::utra
