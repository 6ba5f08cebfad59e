#!/usr/bin/env python3
"""Usage: completion.py PROGRAM bash|zsh|fish. Prints the shell's completion, made from the program's --help."""
import re
import shlex
import sys

sys.dont_write_bytecode = True
from commands import Command, Option, read_commands

PROGRAM = "counterpoint-cli"
# Options whose values are names that the document declares, and the keyword that declares them.
DECLARED_BY = {"--question": "question", "--strategy": "strategy", "--vary": "const"}
NAME_AFTER = r"s/^KEYWORD  *\([^ :=#]*\).*/\1/p"


def choices(command: Command, value: str) -> list[str]:
    """The words that --help offers for a value or an operand of this name."""
    table = [row.split() for row in re.findall(r"^  \w+   .*$", command.details, flags=re.MULTILINE)]
    listed = re.search(rf"^{re.escape(value)} is (.*?)\. ", command.details)
    if "|" in value:
        return value.split("|")
    if value == "SUBJECT":
        return [row[0] for row in table]
    if value == "FORMAT":
        return sorted({word for row in table for word in row[1:]})
    return re.split(", | or ", listed[1]) if listed else []


def is_path(value: str) -> bool:
    return value.strip("[]").startswith(("FILE", "OUT"))


def keyword(option: Option) -> str:
    return DECLARED_BY.get(option.flags[-1], "")


def bash_reply(command: Command, value: str, declared_by: str = "") -> str:
    if declared_by:
        return f"words=$(_counterpoint_cli_names {declared_by})"
    return "return" if is_path(value) else f"words={shlex.quote(' '.join(choices(command, value)))}"


def bash(commands: list[Command]) -> list[str]:
    lines = [f"""_counterpoint_cli_names() {{
    local word
    for word in "${{COMP_WORDS[@]}}"; do
        [[ $word == *.ocmdp && -f $word ]] && sed -n "{NAME_AFTER.replace('KEYWORD', '$1')}" -- "$word"
    done
}}

_counterpoint_cli() {{
    local typed=${{COMP_WORDS[COMP_CWORD]}} before=${{COMP_WORDS[COMP_CWORD - 1]}} words word
    COMPREPLY=()
    [[ $typed == = ]] && typed=
    [[ $before == = ]] && before=${{COMP_WORDS[COMP_CWORD - 2]}}
    case $COMP_CWORD,${{COMP_WORDS[1]}},$before,$typed in
    1,*) words='{' '.join(command.name for command in commands)} --help --version' ;;"""]
    for command in commands:
        for option in (option for option in command.options if option.value):
            patterns = " | ".join(f"*,{command.name},{flag},*" for flag in option.flags)
            lines.append(f"    {patterns}) {bash_reply(command, option.value, keyword(option))} ;;")
        flags = " ".join(option.flags[-1] for option in command.options)
        lines.append(f"    *,{command.name},*,-*) words='{flags}' ;;")
        lines.append(f"    *,{command.name},*) {bash_reply(command, command.operand)} ;;")
    # Not compgen -W, which would expand what a document's names contain.
    return lines + [f"""    esac
    compopt +o default 2>/dev/null
    while read -r word; do
        [[ -n $word && $word == "$typed"* ]] && COMPREPLY+=("$(printf %q "$word")")
    done <<<"${{words// /$'\\n'}}"
    return 0
}}
complete -o default -F _counterpoint_cli {PROGRAM}"""]


def zsh_action(command: Command, value: str, declared_by: str = "") -> str:
    if declared_by:
        return f"_counterpoint_cli_names {declared_by}"
    return "_files" if is_path(value) else f"({' '.join(words)})" if (words := choices(command, value)) else " "


def zsh(commands: list[Command]) -> list[str]:
    names = " ".join(shlex.quote(f"{command.name}:{command.summary}") for command in commands)
    lines = [f"""#compdef {PROGRAM}
_counterpoint_cli_names() {{
    local file
    for file in ${{(M)words:#*.ocmdp}}; do
        [[ -f $file ]] && compadd -- ${{(f)"$(sed -n "{NAME_AFTER.replace('KEYWORD', '${@[-1]}')}" -- $file)"}}
    done
}}

local -a names=({names})
((CURRENT == 2)) && {{ _describe command names; return }}
shift words; ((CURRENT--))
case $words[1] in"""]
    for command in commands:
        specs = [f"1:{command.operand}:{zsh_action(command, command.operand)}"]
        for option in command.options:
            meaning = re.sub(r"([][\\:])", r"\\\1", option.meaning)
            value = f":{option.value}:{zsh_action(command, option.value, keyword(option))}" if option.value else ""
            specs += [f"*{flag}{'=' * bool(value and flag[1] == '-')}[{meaning}]{value}" for flag in option.flags]
        lines.append(f"{command.name}) _arguments {shlex.join(specs)} ;;")
    return lines + ["esac"]


def fish_quote(text: str) -> str:
    return "'" + re.sub(r"([\\'])", r"\\\1", text) + "'"


def fish_value(command: Command, value: str, declared_by: str = "") -> str:
    if declared_by:
        return f"-f -a '(__counterpoint_cli_names {declared_by})'"
    return "-F" if is_path(value) else f"-f -a {fish_quote(' '.join(choices(command, value)))}"


def fish(commands: list[Command]) -> list[str]:
    lines = [f"""function __counterpoint_cli_names
    for file in (commandline -op | string match '*.ocmdp')
        test -f $file; and sed -n "{NAME_AFTER.replace('KEYWORD', '$argv')}" -- $file
    end
end"""]
    for command in commands:
        lines.append(f"complete -c {PROGRAM} -n __fish_use_subcommand -f -a {command.name} "
                     f"-d {fish_quote(command.summary)}")
        start = f"complete -c {PROGRAM} -n '__fish_seen_subcommand_from {command.name}'"
        lines.append(f"{start} {fish_value(command, command.operand)}")
        for option in command.options:
            flags = " ".join(f"-l {flag[2:]}" if flag[1] == "-" else f"-s {flag[1:]}" for flag in option.flags)
            value = f" -r {fish_value(command, option.value, keyword(option))}" if option.value else ""
            lines.append(f"{start} {flags}{value} -d {fish_quote(option.meaning)}")
    return lines


if __name__ == "__main__":
    script = {"bash": bash, "zsh": zsh, "fish": fish}[sys.argv[2]](read_commands(sys.argv[1]))
    sys.stdout.buffer.write(("\n".join(script) + "\n").encode())
