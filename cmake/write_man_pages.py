# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes the man pages from what the programs' --help says. Usage: BIN_FOLDER OUT_FOLDER"""

import gzip
import re
import subprocess
import sys
from pathlib import Path


def output_of(program: Path, *words: str) -> str:
    return subprocess.run([program, *words], check=True, stdout=subprocess.PIPE, text=True).stdout


def escaped(text: str) -> str:
    for plain, roff in (("\\", r"\e"), ("-", r"\-"), ("'", r"\(aq"), ('"', r"\(dq")):
        text = text.replace(plain, roff)
    return re.sub(r"(?m)^\.", r"\\&.", text)


def table(text: str) -> list[str]:
    """Rows of a term and its meaning, which may go on in lines indented further."""
    lines = []
    for row in re.split(r"\n(?=  \S)", "\n" + text)[1:]:
        row = re.sub(r"(-\w) \[ (\S+) \]", r"\1, \2", row.strip())
        _, term, meaning = re.split(r"^((?:-\w, )?\S+(?: [A-Z_]+(?=\s))?)", row, maxsplit=1)
        lines += [".TP", f'.B "{escaped(term)}"', escaped(" ".join(meaning.split()))]
    return lines


def body(help_text: str) -> list[str]:
    lines = []
    for paragraph in help_text.strip().split("\n\n"):
        heading, _, rest = paragraph.partition("\n")
        if paragraph.startswith("Usage: "):
            usage = " ".join(paragraph.split()[1:])
            lines += [".PP", f'.B "{escaped(usage)}"']
        elif heading.endswith(":") and rest.startswith("  -"):
            lines += table(rest)
        elif re.match(r"  [a-z]+  ", paragraph):
            lines += table(paragraph)
        elif paragraph.startswith("  "):
            lines += [".PP", ".EX", escaped(paragraph), ".EE"]
        else:
            lines += [".PP", escaped(paragraph)]
    return lines


def write_page(path: Path, version: str, summary: str, lines: list[str], other: str) -> None:
    name = path.name.removesuffix(".1.gz")
    summary = summary[0].lower() + summary[1:].rstrip(".")
    page = [f'.TH {name.upper()} 1 "" "gr-{version}" "User Commands"', ".nh", ".ad l",
            ".SH NAME", f"{name} \\- {escaped(summary)}", ".SH DESCRIPTION", *lines,
            ".SH SEE ALSO", f".BR {other} (1),", "and the manual in share/doc/gr-cellsync."]
    path.write_bytes(gzip.compress("\n".join(page + [""]).encode(), mtime=0))


def main(programs: Path, out: Path) -> None:
    out.mkdir(exist_ok=True)
    command = programs / "cellsync"
    version = output_of(command, "--version").strip()

    summary, overview = output_of(command, "--help").split("\n\n", 1)
    lines = body(overview)
    for name in re.findall(r"(?m)^  ([a-z]+)  ", overview):
        lines += [f".SH {name.upper()}", *body(output_of(command, name, "--help"))]
    write_page(out / "cellsync.1.gz", version, summary, lines, "cellsync-plot")

    # Not by its first line, which a deep prefix makes too long for the kernel.
    plot_help = output_of(Path(sys.executable), str(programs / "cellsync-plot"), "--help")
    summary = plot_help.split("\n\n")[1].split(":")[0]
    write_page(out / "cellsync-plot.1.gz", version, summary, body(plot_help), "cellsync")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
