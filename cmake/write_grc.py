# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes the editor's block definitions from the public headers. Usage: FOLDER

The defaults and the standards come from the built package, which must be on PYTHONPATH.
"""

import importlib
import re
import sys
from pathlib import Path
from typing import Any

import yaml  # type: ignore[import]

from block_headers import Block, Parameter, read_blocks
from signatures import defaults_of

cellsync = importlib.import_module("gnuradio.cellsync")

DTYPES = {"double": "real", "int": "int", "std::int64_t": "int", "std::uint64_t": "int",
          "bool": "bool", "std::string": "string", "std::vector<int>": "int_vector",
          "std::vector<double>": "real_vector"}
PORT = re.compile(r"(?:(?P<label>\w+):)?(?P<name>\w+)(?:\[(?P<length>.*)\])?(?P<optional>\?)?")


class Dumper(yaml.SafeDumper):  # type: ignore[misc]
    def represent_str(self, data: str) -> yaml.ScalarNode:
        return self.represent_scalar("tag:yaml.org,2002:str", data, "|" if "\n" in data else None)


Dumper.add_representer(str, Dumper.represent_str)


def key_of(parameter: Parameter) -> str:
    return "cell_id" if parameter.name == "id" else parameter.name  # `id` names the block


def as_typed(value: Any) -> str:
    """As a user would type it in the editor."""
    if isinstance(value, str):
        return value if re.fullmatch(r"([A-Za-z][\w:-]*)?", value) else repr(value)
    if isinstance(value, float):
        if value and value % 1e3 == 0:
            return f"{value / 1e6:.12g}e6" if abs(value) >= 1e6 else f"{value / 1e3:.12g}e3"
        return f"{value:.12g}".replace("e-0", "e-")
    return repr(value)


def parameter_entry(parameter: Parameter, default: Any) -> dict[str, Any]:
    entry: dict[str, Any] = {
        "id": key_of(parameter), "label": parameter.label,
        "dtype": "file_save" if "file" in parameter.marks else DTYPES.get(parameter.kind, "raw"),
        "default": "samp_rate" if parameter.name == "sample_rate" else as_typed(default)}
    choices = (cellsync.cellsync_python._chain_standards() if "standards" in parameter.marks else
               [("False", "No"), ("True", "Yes")] if parameter.kind == "bool" else
               parameter.choices)
    if choices:
        entry["options"] = [value for value, _ in choices]
    if any(value != label for value, label in choices):
        entry["option_labels"] = [label for _, label in choices]
    if "shown" not in parameter.marks:
        entry["hide"] = ("part" if default or parameter.kind != "std::string" else
                         f"${{ 'none' if {entry['id']} else 'part' }}")
    return entry


def assertion(parameter: Parameter) -> str | None:
    key, (low, high) = key_of(parameter), parameter.limits
    if parameter.choices and parameter.kind == "int":
        return f"${{ {key} in ({', '.join(value for value, _ in parameter.choices)}) }}"
    if not low and not high:
        return None
    is_list = parameter.kind.startswith("std::vector")
    test = " <= ".join(filter(None, [low, "each" if is_list else key, high]))
    if is_list:
        test = f"all({test} for each in {key})"
    return f"${{ {key} is None or {test} }}" if "optional" in parameter.kind else f"${{ {test} }}"


def port_entry(word: str) -> dict[str, Any]:
    port = PORT.fullmatch(word)
    if not port:
        raise ValueError(f"'{word}' is no port")
    entry: dict[str, Any] = {"domain": "message", "id": port["name"]}
    if port["name"] in ("complex", "float"):
        entry = {"label": port["label"], "domain": "stream", "dtype": port["name"],
                 "vlen": port["length"] and f"${{ {port['length']} }}"}
    return {key: value for key, value in {**entry, "optional": bool(port["optional"])}.items()
            if value}


def templates(block: Block) -> dict[str, Any]:
    keys = {each.name: key_of(each) for each in block.make.parameters}
    settable = keys if block.is_adjustable else {}
    python = {
        "imports": "from gnuradio import cellsync",
        "make": f"cellsync.{block.name}(" + ",".join(
            f"\n    {name}=${{{key}}}" for name, key in keys.items()) + ")",
        "callbacks": [f"set_{name}(${{{key}}})" for name, key in settable.items()]}
    cpp = {
        "includes": [f"#include <gr_cellsync/{block.name}.h>"],
        "declarations": f"cellsync::{block.name}::sptr ${{id}};",
        "make": "<% from gnuradio.cellsync._editor import cpp %>\\\n"
                f"this->${{id}} = cellsync::{block.name}::make(" + ",".join(
                    f"\n    ${{cpp({key})}}" for key in keys.values()) + ");",
        "callbacks": [f'set("{name}", ${{{key}}})' for name, key in settable.items()],
        "packages": ["gr-cellsync"], "link": ["gnuradio::gnuradio-cellsync"]}
    return {"templates": python, "cpp_templates": cpp}


def definition(block: Block) -> str:
    *folders, label = block.tags["editor"][0].split(" > ")
    parameters = block.make.parameters
    defaults = defaults_of(getattr(cellsync, block.name).__init__)
    if undescribed := [each.name for each in parameters if not each.text]:
        raise ValueError(f"{block.name}.h has no @param for {', '.join(undescribed)}")
    paragraphs = [*block.text.split("\n\n"), block.family_text,
                  *(f"{each.label}: {each.explanation()}" for each in parameters)]
    sections = {
        "id": f"cellsync_{block.name}", "label": label,
        "category": "/".join(["[Cell Sync]", *folders]), "flags": ["python", "cpp"],
        "parameters": [parameter_entry(each, defaults[each.name]) for each in parameters],
        **{side: list(map(port_entry, " ".join(block.tags.get(side, [])).split()))
           for side in ("inputs", "outputs")},
        "asserts": list(filter(None, map(assertion, parameters))), **templates(block),
        "documentation": "\n\n".join(" ".join(each.split()) for each in paragraphs if each),
        "file_format": 1}
    body = yaml.dump({key: value for key, value in sections.items() if value},
                     Dumper=Dumper, sort_keys=False, width=100)
    return ("# SPDX-License-Identifier: GPL-3.0-or-later\n"
            f"# Written from gr_cellsync/{block.name}.h by the build target cellsync_grc.\n{body}")


def main(folder: Path) -> None:
    for block in read_blocks():
        if "editor" in block.tags:
            (folder / f"cellsync_{block.name}.block.yml").write_text(definition(block))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
