#!/usr/bin/env python3
"""Usage: man-page.py PROGRAM TEMPLATE. Fills the template from the program's --help."""
import re
import sys
from pathlib import Path

sys.dont_write_bytecode = True
from commands import Command, Option, read_commands


def roff(text: str) -> str:
    escaped = text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq").replace("^", r"\(ha")
    return re.sub(r"^\.", r"\\&.", escaped, flags=re.MULTILINE)


def option_list(options: list[Option]) -> list[str]:
    return [f".TP\n.B {roff(option.spelling)}\n{roff(option.meaning)}" for option in options]


def section(command: Command, common: list[Option]) -> str:
    lines = [f".SS {roff(command.name)} {roff(command.operand)}", roff(command.summary) + "."]
    for paragraph in filter(None, command.details.split("\n\n")):
        is_example = paragraph.startswith(" ")
        lines += [".PP", f".nf\n{roff(paragraph)}\n.fi" if is_example else roff(paragraph)]
    return "\n".join(lines + option_list([option for option in command.options if option not in common]))


def main(program: str, template: str) -> None:
    commands = read_commands(program)
    common = [option for option in commands[0].options if all(option in other.options for other in commands)]
    page = Path(template).read_text(encoding="utf-8")
    page = page.replace("@COMMANDS@", "\n".join(section(command, common) for command in commands))
    sys.stdout.buffer.write(page.replace("@COMMON@", "\n".join(option_list(common))).encode())


if __name__ == "__main__":
    main(*sys.argv[1:])
