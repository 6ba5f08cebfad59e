#!/usr/bin/env python3
"""Imports the PRISM models of the Quantitative Verification Benchmark Set, and compares with its published values.

usage: qvbs.py CLI BENCHMARKS [MODEL...]

BENCHMARKS is the folder of that name in a checkout of github.com/ahartmanns/qcomp. Every question is asked of a
model's smallest instance, and the first that matches also of its largest with at most a million states.
"""
import json
import resource
import subprocess
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

CPU_SECONDS = 60
MOST_STATES = 10**6
TOLERANCE = 1e-6  # most published values come from doubles


@dataclass
class Instance:
    states: float
    files: list[Path]
    constants: str
    values: dict[str, Any]


def instances(index: Path, model: dict[str, Any]) -> list[Instance]:
    found = []
    for file in model["files"]:
        paths = [index.parent / name for name in file["original-file"]]
        for setting in file.get("open-parameter-values", []):
            counts = [float(count["number"]) for count in setting.get("states", []) if count["number"] != "∞"]
            constants = ",".join(f"{value['name']}={json.dumps(value['value'])}" for value in setting.get("values", []))
            values = {result["property"]: result["value"] for result in setting.get("results", [])}
            if values and paths[0].exists():
                found.append(Instance(max(counts, default=float("inf")), paths, constants, values))
    return sorted(found, key=lambda instance: instance.states)


def agrees(answer: dict[str, Any], published: Any) -> bool:
    if isinstance(published, bool):
        return (answer["verdict"] == "yes") == published
    if published == "∞":
        return answer["lower"] == "inf"
    if isinstance(published, dict) and "num" in published:
        published = Fraction(published["num"], published["den"])
    low, high = (published["lower"], published["upper"]) if isinstance(published, dict) else (published, published)
    return float(low) * (1 - TOLERANCE) <= float(answer["lower"]) <= float(high) * (1 + TOLERANCE)


def run(words: list[str]) -> tuple[int, dict[str, Any]]:
    """The limit is on CPU time, so that a busy machine gives the same table."""
    done = subprocess.run([*words, "--timeout", "inf", "--json"], capture_output=True, text=True,
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS)))
    return done.returncode, json.loads(done.stdout) if done.returncode >= 0 else {}


def outcome(cli: str, instance: Instance, question: str, command: str, document: Path) -> str:
    words = [cli, "import", str(instance.files[0]), "--properties", str(instance.files[-1]), "--question", question]
    words += ["--const", instance.constants] if instance.constants else []
    code, answer = run([*words, "-o", str(document)])
    if code == 2:
        reason = answer["errors"][0]["message"]
        return "too large" if "limit" in reason else f"refused: {reason.split(';')[0]}"
    if code == 0:
        with document.open() as lines:
            has_starts = any(line.startswith('state "starts: ') for line in lines)
        code, answer = run([cli, "synth" if has_starts else command, str(document)])
    if code not in (0, 1) or (answer["verdict"] is None and not answer.get("optimal", True)):
        return "unsolved"
    if question not in instance.values:
        return "answered, with no published value"
    return "matched" if agrees(answer, instance.values[question]) else "WRONG"


def report(cli: str, index: Path, document: Path) -> None:
    model = json.loads(index.read_text(encoding="utf-8-sig"))
    known = instances(index, model) if model["original"].startswith("PRISM") else []
    if not known:
        return
    command = "synth" if model["type"] == "mdp" else "verify"
    questions = defaultdict(list)
    for question in model["properties"]:
        questions[outcome(cli, known[0], question["name"], command, document)].append(question["name"])
    large = [instance for instance in known[1:] if instance.states <= MOST_STATES]
    asked = [name for name in questions.get("matched", []) if large and name in large[-1].values]
    larger = f"{large[-1].states:.0f}: {outcome(cli, large[-1], asked[0], command, document)}" if asked else ""
    listed = "; ".join(f"{result}: {', '.join(names)}" for result, names in questions.items())
    print(f"| {index.parent.name} | {known[0].states:.0f} | {listed} | {larger} |", flush=True)


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    sys.set_int_max_str_digits(0)
    with tempfile.TemporaryDirectory() as scratch:
        for index in sorted(Path(sys.argv[2]).glob("*/*/index.json")):
            if index.parts[-3] in ("ctmc", "dtmc", "mdp") and index.parent.name in (sys.argv[3:] or [index.parent.name]):
                report(sys.argv[1], index, Path(scratch) / "model.ocmdp")


if __name__ == "__main__":
    main()
