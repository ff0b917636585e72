# SPDX-License-Identifier: GPL-3.0-or-later
"""What the block definitions of GNU Radio Companion need in their templates."""

import json
from typing import Any


def cpp(parameter: Any) -> str:
    """A parameter as C++. One that names variables is left as it was typed."""
    code, value = str(parameter), parameter()
    if value is None:
        return "std::nullopt"
    if isinstance(value, str) and code.startswith(("'", '"')):
        return json.dumps(value, ensure_ascii=False)
    if code in ("True", "False"):
        return code.lower()
    if isinstance(value, (list, tuple)) and code.startswith(("[", "(")):
        return f"{{{code[1:-1]}}}"
    return code
