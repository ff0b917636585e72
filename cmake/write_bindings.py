# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes the Python bindings of the blocks from their public headers. Usage: FILE"""

import re
import sys
import textwrap
from pathlib import Path

from block_headers import ROOT, Block, Method, read_blocks

SCHEDULER_BASES = {"gr::block": "gr::block, gr::basic_block",
                   "gr::sync_block": "gr::sync_block, gr::block, gr::basic_block"}


def quoted(text: str) -> str:
    return f'R"text({text})text"'


def keywords(block: Block, method: Method) -> list[str]:
    def default(kind: str, value: str) -> str:
        if value == "{}":
            return "py::none()" if kind.startswith("std::optional") else f"{kind}()"
        value = f"{block.name}::{value}" if value.startswith("default_") else value
        return f"static_cast<{kind}>({value})"

    return [f'"{each.name}"_a' + (f" = {default(each.kind, each.default)}" if each.default else "")
            for each in method.parameters]


def definition(block: Block, method: Method) -> str:
    if method.name == "cells":
        words = [f"&cells_of<{block.name}>"]
    else:  # the block may be amid a dwell
        words = [f"&{block.name}::{method.name}", "py::call_guard<py::gil_scoped_release>()"]
    words += [*keywords(block, method), quoted(method.text)]
    return f'.def("{method.name}", {", ".join(words)})'


def docstring(block: Block) -> str:
    listed = [textwrap.fill(f"{each.name}: {each.label}. {each.explanation()}", 86,
                            initial_indent=" " * 4, subsequent_indent=" " * 8)
              for each in block.make.parameters if each.text]
    return "\n\n".join(filter(None, [block.text, block.make.text, block.family_text,
                                     "\n".join(["Args:", *listed] if listed else [])]))


def declaration(block: Block) -> str:
    bases = SCHEDULER_BASES.get(block.base, block.base)
    make = ", ".join([f"py::init(&{block.name}::make)", *keywords(block, block.make)])
    parts = [f'    made = block_class<{block.name}, {bases}>(module, "{block.name}", '
             f"{quoted(docstring(block))})",
             f".def({make})", *(definition(block, method) for method in block.methods)]
    lines = ["\n        ".join(parts) + ";"]
    if block.is_adjustable:
        lines += [f'    add_parameter<{each.kind}>(made, "{each.name}", '
                  f"{quoted(each.explanation())});" for each in block.make.parameters]
        lines.append("    add_setter_of_several(made);")
    return "\n".join(lines)


def main(path: Path) -> None:
    blocks = read_blocks()
    by_hand = [name for source in sorted((ROOT / "python" / "bindings").glob("*.cc"))
               for name in re.findall(r"(?m)^void (bind_\w+)\(py::module_&",
                                      source.read_text().split("} // namespace\n")[-1])]
    lines = ['#include "parameters.h"',
             *(f"#include <gr_cellsync/{block.name}.h>" for block in blocks),
             "namespace gr::cellsync::bindings {",
             *(f"void {name}(py::module_& module);" for name in by_hand),
             "void bind_all(py::module_& module)", "{", "    py::object made;",
             *(f"    {name}(module);" for name in by_hand),
             *map(declaration, blocks), "}", "}"]
    path.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
