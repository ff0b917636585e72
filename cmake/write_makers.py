# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes the make() of each adjustable block from its public header. Usage: FILE

It hands its arguments, by name, to the function of the block's name in `setups`.
"""

import sys
from pathlib import Path

from block_headers import Block, read_blocks

# What that function returns to each base. Any other block's returns the block.
SETUPS = {"stage_block": "stage_setup", "search_block": "search_options",
          "source_block": "source_setup"}


def maker(block: Block) -> str:
    parameters = block.make.parameters
    listed = ", ".join(f"const {each.kind}& {each.name}"
                       if each.kind.startswith(("std::string", "std::vector"))
                       else f"{each.kind} {each.name}" for each in parameters)
    given = "arguments{%s}" % ", ".join(f'{{"{each.name}", {each.name}}}' for each in parameters)
    if block.base in SETUPS:
        result = SETUPS[block.base]
        made = (f'gnuradio::make_block_sptr<{block.name}>("{block.name}", {given}, '
                f"&setups::{block.name})")
    else:
        result = f"cellsync::{block.name}::sptr"
        made = f"setups::{block.name}({given})"
    return (f"namespace setups {{ {result} {block.name}(const arguments& given); }}\n"
            f"{block.name}::sptr {block.name}::make({listed})\n{{\n    return {made};\n}}")


def main(path: Path) -> None:
    blocks = [block for block in read_blocks() if block.is_adjustable]
    lines = [*(f"#include <gr_cellsync/{block.name}.h>" for block in blocks),
             "namespace gr::cellsync {", *map(maker, blocks), "}"]
    path.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
