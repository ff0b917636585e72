# SPDX-License-Identifier: GPL-3.0-or-later
"""The signatures that pybind11 puts into docstrings, alike for all of its versions."""

import ast
import re
from typing import Any

# Version 3 lists the protocols that it converts from, where version 2 names the type.
PLAIN_TYPES = {r"typing\.SupportsComplex( \| typing\.Supports\w+)*": "complex",
               r"typing\.SupportsFloat( \| typing\.SupportsIndex)?": "float",
               r"typing\.SupportsInt( \| typing\.SupportsIndex)?": "int",
               r"collections\.abc\.(?=Sequence)": ""}


def signature_of(function: object) -> str:
    signature = (function.__doc__ or "").partition("\n")[0]
    for pattern, plain in PLAIN_TYPES.items():
        signature = re.sub(pattern, plain, signature)
    return signature


def defaults_of(function: object) -> dict[str, Any]:
    return {name: ast.literal_eval(value) for name, value in
            re.findall(r"(\w+): [^:=]+ = (.*?)(?=, \w+: |\) ->)", signature_of(function))}
