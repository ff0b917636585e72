// SPDX-License-Identifier: GPL-3.0-or-later
// Lists the cells of a SigMF or WAV recording that was made at one frequency.
#include <gr_cellsync/recording_reader.h>
#include <gr_cellsync/search.h>

#include <iostream>

int main(int argc, char** argv)
try {
    if (argc != 2)
        throw std::invalid_argument("usage: find_cells RECORDING");
    gr::cellsync::recording_reader input(argv[1]);

    gr::cellsync::search_options options;
    options.sample_rate = input.sample_rate();
    options.center_hz = input.center_hz();
    gr::cellsync::searcher searcher(options);
    for (auto piece = input.read(65536); !piece.empty(); piece = input.read(65536))
        searcher.push(piece.data(), piece.size());
    searcher.flush();

    for (const gr::cellsync::cell& cell : searcher.cells())
        std::cout << cell.standard << ' ' << cell.id << ' ' << cell.power_dbfs
                  << " dBFS\n";
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
