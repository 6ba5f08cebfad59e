#!/usr/bin/env python3
"""Imports PRISM's own regression tests, and compares with the results that their comments state.

usage: regressions.py CLI TESTS

TESTS is prism-tests, or a folder in it, in a checkout of github.com/prismmodelchecker/prism. Prints each property that
does not match, and then the totals.
"""
import json
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

SECONDS = "10"
TOLERANCE = 1e-4  # many results come from PRISM's iterations
RESULT = re.compile(r"\s*//\s*RESULT\s*(?:\((.*?)\))?\s*:\s*(\S+)")
DEFINITION = re.compile(r"\s*(const|label|formula)\b")
OTHER_KINDS = re.compile(r"^\s*(pta|pomdp|popta|smg|csg|imdp|idtmc|lts)\b|->\s*\[", re.MULTILINE)


def properties(text: str) -> Iterator[tuple[str, str, str]]:
    """Each property with a result: its constants, the result, and a file with it alone."""
    lines = text.splitlines()
    definitions = "".join(line + "\n" for line in lines if DEFINITION.match(line))
    results: list[tuple[str, str]] = []
    for line in lines:
        if found := RESULT.match(line):
            results.append((found[1] or "", found[2]))
        elif line.split("//")[0].strip() and not DEFINITION.match(line):
            for constants, result in results:
                yield constants.replace(" ", ""), result, definitions + line
            results = []


def agrees(answer: dict[str, Any], result: str) -> bool | None:
    """None where the result is an expression or a range."""
    if result in ("true", "false"):
        return answer["verdict"] == ("yes" if result == "true" else "no")
    if result.lstrip("+").startswith("Inf"):
        return answer["lower"] == "inf"
    try:
        expected = float(Fraction(result.lstrip("~")))
    except ValueError:
        return None
    return abs(float(answer["lower"]) - expected) <= TOLERANCE * abs(expected) + 1e-9


def outcome(cli: str, model: Path, constants: str, result: str, folder: Path) -> str:
    def run(*words: str | Path) -> tuple[int, dict[str, Any]]:
        done = subprocess.run([cli, *words, "--timeout", SECONDS, "--json"], capture_output=True, text=True)
        return done.returncode, json.loads(done.stdout)

    code, answer = run("import", model, "--properties", folder / "one.props", "--question", "1",
                       "-o", folder / "one.ocmdp", *(["--const", constants] if constants else []))
    if code == 2:
        return f"refused: {answer['errors'][0]['message']}"
    if code == 0:
        code, answer = run("synth", folder / "one.ocmdp")
    if code not in (0, 1) or (answer["verdict"] is None and not answer["optimal"]):
        return f"unsolved: {answer.get('reason') or answer.get('errors')}"
    verdict = agrees(answer, result)
    return "not compared" if verdict is None else "matched" if verdict else f"DIFFERS: {answer['lower']}, {answer['verdict']}"


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    totals: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        for listed in sorted(Path(sys.argv[2]).rglob("*.props")):
            found = re.match(r".*?\.(prism|pm|nm|sm)\b", listed.name)
            model = listed.with_name(found[0]) if found else None
            if model is None or not model.exists() or OTHER_KINDS.search(model.read_text(errors="replace")):
                continue
            switches = "".join(path.read_text() for path in listed.parent.glob(f"{model.name}*.args"))
            usual = re.search(r"-const ([^\s:]+)(\s|$)", switches)
            for constants, result, text in properties(listed.read_text(errors="replace")):
                if result == "?" or result.startswith("Error"):
                    continue
                given = dict(part.split("=") for part in f"{usual[1] if usual else ''},{constants}".split(",") if part)
                Path(scratch, "one.props").write_text(text)
                came = outcome(sys.argv[1], model, ",".join(map("=".join, given.items())), result, Path(scratch))
                totals[came.split(":")[0]] += 1
                if came != "matched":
                    print(f"{listed.name} | {constants} | {text.splitlines()[-1]} | {result} | {came}", flush=True)
    print(dict(totals))


if __name__ == "__main__":
    main()
