// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/fft.h"
#include "phy/ofdm/word_channel.h"
#include "standards/schemes/wanted_cells.h"

#include <set>

namespace gr::cellsync::schemes {

/// Matches the S-SCH of successive blocks against a codebook, without knowing the
/// channel.
///
/// A symbol times a conjugated code, through an inverse FFT, is that code's power by
/// delay. A cell's metric adds both its codes in every block, at one delay.
class code_matcher
{
public:
    /// Only the rows of the expected codes are tried.
    code_matcher(const scheme& design, const ofdm::expectation& expected);

    /// Of the timing, in samples.
    int delay_reach() const { return d_delay_reach; }
    int delays() const { return 2 * d_delay_reach + 1; }

    /// Forgets all symbols. Those that follow are descrambled for this P-SCH number, and
    /// their block 0 may be any of `first_blocks` of the frame.
    void start(int primary, const std::vector<int>& first_blocks);
    void add(int block, span<const sample> values);

    /// A quick measure of whether any cell is there, to choose among timings and offsets.
    /// It matches the steps from chip to chip, which hardly depend on the delay. On noise
    /// it is the largest of one power of mean 1 for each row and first block.
    float glance();

    /// Finds the power of every code by delay, for the calls below.
    void transform();

    struct match {
        int row = 0;
        int first_block = 0;
        float power = 0; ///< noise gives a sum of two powers of mean 1 for each symbol
    };
    match best();
    int rows() const { return length(d_rows); }

    /// The power of that cell's codes by symbol, then delay.
    span<const float> profiles_of(const match& found);

    /// The scaled power by row, then first block, at the delay of the last best().
    void draw(float scale, span<float> by_word) const;

    /// Takes a cell out of the symbols, so that the next transform() shows weaker ones.
    void subtract(const match& found, span<const double> delays_by_symbol);

private:
    static constexpr int narrow_delay_reach = 12;

    struct symbol {
        int block;
        std::size_t first; ///< in d_values
    };

    int fft_bin(int subcarrier) const;
    sample turn_of(double delay, int subcarrier) const;
    span<sample> values_of(const symbol& received);
    int terms() const { return 2 * d_codebook.blocks(); }
    int first_term(int first_block, int index) const;
    const ofdm::pair_codebook::pair& codes_of(const match& found, int block) const;
    float power_of(int first_block, int index) const;
    void cap_powers(const match& found);
    void load(const symbol& received);
    void add_profile(int code, float* powers);

    ofdm::pair_codebook d_codebook;
    ofdm::pair_codebook d_steps; ///< the same codes, each chip times the next's conjugate
    float d_step_energy = 0;     ///< of a word
    int d_own_places;            ///< 1 where the second code is common to all cells
    int d_spacing;
    std::array<std::vector<int>, 2> d_places; ///< the subcarriers of each code
    std::vector<buffer<sample>> d_conjugates; ///< by code, then bin
    std::vector<int> d_rows;
    std::set<int> d_used_codes;
    /// By first block, then index into d_rows: where its codes are in d_by_code and
    /// d_powers.
    std::vector<int> d_terms;
    int d_delay_reach;
    dsp::fft d_to_delays;

    int d_primary = 0;
    std::vector<int> d_first_blocks;
    std::vector<symbol> d_symbols;
    std::vector<match> d_subtracted;
    ofdm::word_channel d_channel;
    buffer<sample> d_values; ///< of the symbols, descrambled
    buffer<sample> d_sent;
    buffer<sample> d_bins;
    buffer<float> d_by_delay; ///< as wide as a row of d_powers

    buffer<sample> d_step_sums;
    buffer<sample> d_gathered;
    buffer<sample> d_by_code; ///< by block, then code
    buffer<float> d_powers;   ///< by block, code and delay
    buffer<float> d_profiles;
    int d_best_delay = 0;
};

} // namespace gr::cellsync::schemes
