# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads the blocks from their public headers, which are the one place that declares them."""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COMMENT = r"(?P<comment>(?: *///.*\n)*)"
CLASS = re.compile(COMMENT + r"class CELLSYNC_API (?P<name>\w+) : public (?P<base>[\w:]+)")
METHOD = re.compile(COMMENT + r"    (?!using )[\w:<>, &]+\s(?P<name>\w+)\((?P<list>[^;]*?)\)"
                    r"(?: const)?(?: = 0)?;")


@dataclass
class Parameter:
    kind: str
    name: str
    default: str | None
    """A C++ expression."""


@dataclass
class Method:
    name: str
    text: str
    parameters: list[Parameter]


@dataclass
class Block:
    name: str
    base: str
    text: str
    make: Method
    methods: list[Method]


def text_of(comment: str) -> str:
    return re.sub(r"(?m)^ */// ?", "", comment).strip()


def parameters_of(listed: str) -> list[Parameter]:
    found = []
    for item in re.findall(r'(?:"[^"]*"|\{[^}]*\}|[^,])+', " ".join(listed.split())):
        declared, _, default = item.partition(" = ")
        kind, name = declared.strip().rsplit(" ", 1)
        found.append(Parameter(kind.removeprefix("const ").rstrip("&"), name, default or None))
    return found


def read_block(header: Path) -> Block | None:
    source = header.read_text()
    declared = CLASS.search(source)
    if not declared or " make(" not in source.replace("\n", " "):
        return None
    public = re.split(r"\n(?:protected:|private:|\};)", source[declared.end():])[0]
    methods = {each["name"]: Method(each["name"], text_of(each["comment"]),
                                    parameters_of(each["list"]))
               for each in METHOD.finditer(public)}
    return Block(declared["name"], declared["base"], text_of(declared["comment"]),
                 methods.pop("make"), list(methods.values()))


def read_blocks() -> list[Block]:
    headers = sorted((ROOT / "include" / "gr_cellsync").glob("*.h"))
    return [block for block in map(read_block, headers) if block]
