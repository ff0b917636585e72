# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes the package's type stubs from the signatures that pybind11 reports. Usage: FOLDER"""

import importlib
import inspect
import re
import sys
import textwrap
from pathlib import Path
from types import ModuleType

from signatures import signature_of

PACKAGE = "gnuradio.cellsync"
EXTENSION = f"{PACKAGE}.cellsync_python"
PREAMBLE = """from typing import Any, Dict, List, Optional, Sequence, Tuple, Union

from .cell import Cell

__version__: str

class _gnuradio_block:
    def __getattr__(self, name: str) -> Any: ...
"""


def public(names: dict[str, object]) -> list[tuple[str, object]]:
    return [(name, value) for name, value in names.items()
            if name == "__init__" or not name.startswith("_")]


def docstring(text: str, indent: str) -> str:
    text = text.strip().replace("\\", "\\\\").replace('"', '\\"')
    return textwrap.indent(f'"""{text}"""' if text else "...", indent)


def method(name: str, function: object) -> list[str]:
    signature, text = signature_of(function), (function.__doc__ or "").partition("\n")[2]
    if not signature.startswith(f"{name}(self"):  # an abstract class's __init__
        return []
    signature = re.sub(r"\(self: [\w.]+", "(self", signature).replace(f"{EXTENSION}.", "")
    signature = re.sub(r"\b(object|\w+(\.[A-Za-z_]\w*)+)(?=[,)\]]| =|$)", "Any", signature)
    signature = re.sub(r"\blist\b", "list[Cell]" if name == "cells" else "list[Any]", signature)
    signature = re.sub(r"\bdict\b", "dict[str, Any]", signature)
    return [f"    def {signature}:", docstring(text, " " * 8)]


def extension_stub(extension: ModuleType) -> list[str]:
    lines = [PREAMBLE]
    for name, kind in vars(extension).items():
        if name.startswith("__"):
            continue
        if name.startswith("_") or not inspect.isclass(kind):
            lines.append(f"{name}: Any")
            continue
        base = kind.__bases__[0]
        base_name = base.__name__ if base.__module__ == EXTENSION else "_gnuradio_block"
        lines += ["", f"class {name}({base_name}):", docstring(kind.__doc__ or "", " " * 4)]
        for member, function in public(dict(vars(kind))):
            lines += method(member, function)
    return lines


def package_stub(package: ModuleType) -> list[str]:
    lines = ["__version__: str"]
    for name, value in public(vars(package)):
        if not inspect.ismodule(value):
            lines.append(f"from {value.__module__.removeprefix(PACKAGE)} import {name} as {name}")
    return lines


def main(folder: Path) -> None:
    for name, lines in (("__init__", package_stub(importlib.import_module(PACKAGE))),
                        ("cellsync_python", extension_stub(sys.modules[EXTENSION]))):
        (folder / f"{name}.pyi").write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
