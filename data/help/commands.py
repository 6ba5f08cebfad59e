"""Reads the commands and options of counterpoint-cli from its --help, so that what is made from them agrees with it."""
import re
import subprocess
from typing import NamedTuple


class Option(NamedTuple):
    spelling: str  # such as "-o, --output=OUT"
    meaning: str

    @property
    def flags(self) -> list[str]:
        return self.spelling.partition("=")[0].split(", ")

    @property
    def value(self) -> str:
        """The name of its value, or "" for a switch."""
        return self.spelling.partition("=")[2]


class Command(NamedTuple):
    name: str
    operand: str
    summary: str
    options: list[Option]
    details: str


def help_text(*words: str) -> str:
    return subprocess.run([*words, "--help"], check=True, capture_output=True, encoding="utf-8").stdout


def read_command(program: str, name: str) -> Command:
    usage, summary, _, options, *details = help_text(program, name).strip().split("\n\n")
    return Command(name=name, operand=usage.split()[-1], summary=summary,
                   options=[Option(*row) for row in re.findall(r"^  (-.*?)  +(.*)$", options, flags=re.MULTILINE)],
                   details="\n\n".join(details))


def read_commands(program: str) -> list[Command]:
    return [read_command(program, name) for name in re.findall(r"^  (\w+) ", help_text(program), flags=re.MULTILINE)]
