# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads the blocks from their public headers, which are the one place that declares them.

docs/blocks.md says what the lines of a comment that begin with @ mean.
"""

import re
from dataclasses import dataclass, replace
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
HEADERS = ROOT / "include" / "gr_cellsync"
COMMENT = r"(?P<comment>(?: *///.*\n)*)"
CLASS = re.compile(COMMENT + r"class CELLSYNC_API (?P<name>\w+) : public (?P<base>[\w:]+)"
                   r"(?P<adjustable>, public adjustable)?")
METHOD = re.compile(COMMENT + r"    (?!using )[\w:<>, &]+\s(?P<name>\w+)\((?P<list>[^;]*?)\)"
                    r"(?: const)?(?: = 0)?;")
DESCRIPTION = re.compile(r"(?P<name>\w+)(?: (?P<label>[^:{]+): (?P<text>.*?))?"
                         r"(?: \{(?P<traits>[^{]*)\})?")


@dataclass
class Parameter:
    kind: str
    name: str
    default: str | None
    """A C++ expression."""
    label: str = ""
    text: str = ""
    limits: tuple[str, str] = ("", "")
    choices: tuple[tuple[str, str], ...] = ()
    """Each value with its label."""
    marks: tuple[str, ...] = ()

    def with_description(self, line: str) -> "Parameter":
        """What the line leaves out stays as it is."""
        parts = DESCRIPTION.fullmatch(line)
        if not parts:
            raise ValueError(f"write '@param NAME Label: Text. {{traits}}', not '{line}'")
        new = replace(self, label=parts["label"] or self.label, text=parts["text"] or self.text)
        for trait in filter(None, (parts["traits"] or "").split(", ")):
            if ".." in trait:
                low, high = trait.split("..")
                new.limits = low, high
            elif "|" in trait:
                new.choices = tuple((each.split("=")[0], each.split("=")[-1])
                                    for each in trait.split("|"))
            else:
                new.marks += (trait,)
        return new

    def explanation(self) -> str:
        low, high = self.limits
        values = ", ".join(value for value, _ in self.choices if value)
        return self.text + (f" One of {values}." if values else
                            f" From {low} to {high}." if high else "")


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
    family_text: str
    """What its base says of all its blocks."""
    tags: dict[str, list[str]]
    """The lines that begin with @: the base's, and then its own."""
    is_adjustable: bool
    make: Method
    methods: list[Method]


def text_of(comment: str) -> str:
    return re.split(r"(?m)^@", re.sub(r"(?m)^ */// ?", "", comment))[0].strip()


def tags_of(*comments: str) -> dict[str, list[str]]:
    tags: dict[str, list[str]] = {}
    for comment in comments:
        for entry in re.split(r"(?m)^@", re.sub(r"(?m)^ */// ?", "", comment))[1:]:
            key, *words = entry.split()
            tags.setdefault(key, []).append(" ".join(words))
    return tags


def parameters_of(listed: str, descriptions: list[str]) -> list[Parameter]:
    found = []
    for item in re.findall(r'(?:"[^"]*"|\{[^}]*\}|[^,])+', " ".join(listed.split())):
        declared, _, default = item.partition(" = ")
        kind, name = declared.strip().rsplit(" ", 1)
        parameter = Parameter(kind.removeprefix("const ").rstrip("&"), name, default or None)
        for line in descriptions:
            if line.split()[0] == name:
                parameter = parameter.with_description(line)
        found.append(parameter)
    return found


def read_class(name: str) -> tuple[re.Match[str], dict[str, re.Match[str]]] | None:
    """The class that a header is named after, and its public methods."""
    header = HEADERS / f"{name}.h"
    source = header.read_text() if header.exists() else ""
    declared = CLASS.search(source)
    if not declared:
        return None
    public = re.split(r"\n(?:protected:|private:|\};)", source[declared.end():])[0]
    return declared, {each["name"]: each for each in METHOD.finditer(public)}


def read_block(name: str) -> Block | None:
    declared, found = read_class(name) or (None, {})
    if not declared or "make" not in found:
        return None
    base, _ = read_class(declared["base"]) or (None, {})
    family = base["comment"] if base else ""
    tags = tags_of(family, declared["comment"], found["make"]["comment"])
    methods = {key: Method(key, text_of(each["comment"]),
                           parameters_of(each["list"], tags.get("param", [])))
               for key, each in found.items()}
    return Block(name, declared["base"], text_of(declared["comment"]), text_of(family), tags,
                 bool((base or declared)["adjustable"]), methods.pop("make"),
                 list(methods.values()))


def read_blocks() -> list[Block]:
    return [block for header in sorted(HEADERS.glob("*.h")) if (block := read_block(header.stem))]
