#!/usr/bin/env python3
"""Usage: man-page.py PROGRAM TEMPLATE. Fills the template from the program's --help, so that the two agree."""
import re
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

Option = tuple[str, str]


class Command(NamedTuple):
    usage: str
    summary: str
    options: list[Option]
    details: str


def help_text(*words: str) -> str:
    return subprocess.run([*words, "--help"], check=True, capture_output=True, encoding="utf-8").stdout


def roff(text: str) -> str:
    escaped = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq").replace("^", r"\(ha")
    return re.sub(r"^\.", r"\\&.", escaped, flags=re.MULTILINE)


def read_command(program: str, name: str) -> Command:
    usage, summary, _, options, *details = help_text(program, name).strip().split("\n\n")
    return Command(usage=f"{name} {usage.split()[-1]}",
                   summary=summary,
                   options=re.findall(r"^  (-.*?)  +(.*)$", options, flags=re.MULTILINE),
                   details="\n\n".join(details))


def option_list(options: list[Option]) -> list[str]:
    return [f".TP\n.B {roff(flag)}\n{roff(meaning)}" for flag, meaning in options]


def section(command: Command, common: list[Option]) -> str:
    lines = [f".SS {roff(command.usage)}", roff(command.summary) + "."]
    for paragraph in filter(None, command.details.split("\n\n")):
        is_example = paragraph.startswith(" ")
        lines += [".PP", f".nf\n{roff(paragraph)}\n.fi" if is_example else roff(paragraph)]
    return "\n".join(lines + option_list([option for option in command.options if option not in common]))


def main(program: str, template: str) -> None:
    names = re.findall(r"^  (\w+) ", help_text(program), flags=re.MULTILINE)
    commands = [read_command(program, name) for name in names]
    common = [option for option in commands[0].options if all(option in other.options for other in commands)]
    page = Path(template).read_text(encoding="utf-8")
    page = page.replace("@COMMANDS@", "\n".join(section(command, common) for command in commands))
    sys.stdout.buffer.write(page.replace("@COMMON@", "\n".join(option_list(common))).encode())


if __name__ == "__main__":
    main(*sys.argv[1:])
