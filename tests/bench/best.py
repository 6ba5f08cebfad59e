#!/usr/bin/env python3
"""Asks for the best of all strategies in seeded random models, at a bound of 10^18 and with none.

usage: best.py CLI [--seeds 0:200] [--seconds 5]
       best.py --show SEED

Time is CPU time. The models follow no plan that the method knows of: every feature is drawn by itself.
"""
import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

MEASURES = ("reach", "avoid", "before", "total", "until", "discount", "average")
# A loaded machine must not be mistaken for a slow method.
PATIENCE = 4


def measure_of(seed: int) -> str:
    return MEASURES[seed // 2 % len(MEASURES)]


def outcomes(rng: random.Random, n_states: int, kind: str, resets: bool, continuous: bool) -> str:
    if kind == "fair":
        step = rng.choice((1, 1, 2))
        a, b = rng.randint(1, 4), rng.randint(1, 4)
        weights, updates = [a, 5 - a, b, 5 - b], [f"+{step}", f"+{step}", f"-{step}", f"-{step}"]
    else:
        weights = [rng.randint(1, 9) for _ in range(rng.choice((2, 3, 3)))]
        steps = ("-1", "-1", "-1", "-2") if kind == "horizon" else ("-3", "-2", "-1", "-1", "0", "+1", "+1", "+1", "+2", "+2")
        updates = [f"={rng.randint(1, 9)}" if resets and rng.random() < 0.15 else rng.choice(steps) for _ in weights]
    total = "" if continuous else f"/{sum(weights)}"
    return ", ".join(f"{w}{total}: s{rng.randrange(n_states)} [{u}]" for w, u in zip(weights, updates))


def event(rng: random.Random, n_states: int, bounded: bool) -> str:
    places = ("0", "0", f"0..{rng.randint(1, 3)}", f"{rng.randint(10, 40)}..", "far" if bounded else "far..")
    states = "*" if rng.random() < 0.3 else f"s{rng.randrange(n_states)}"
    return f"{states} when {rng.choice(places)}"


def model(seed: int) -> str:
    rng = random.Random(seed)
    n_states, bounded, measure = rng.randint(1, 6), seed % 2 == 0, measure_of(seed)
    kind = rng.choice(("free", "free", "free", "free", "fair", "horizon"))
    resets, continuous = rng.random() < 0.25, rng.random() < 0.25
    # A total over a play that cannot end is nearly always inf, and an average over one that can is 0.
    stay = {"average": 0.8, "total": 0.2}.get(measure, 0.4)
    lines = ["ocmdp 2", "const far = 10^18", "counter k"]
    lines += ["time continuous"] * continuous + ["floor stay"] * (rng.random() < stay)
    lines += ["bound far" + " stay" * (rng.random() < stay)] * bounded
    lines += [f"state s{q}" for q in range(n_states)]
    for q in range(n_states):
        for action in "abc"[: rng.choice((2, 2, 2, 3))]:
            guard = rng.choice((f" when {rng.randint(2, 30)}..", " when 0..10^9")) if action != "a" and rng.random() < 0.1 else ""
            lines.append(f"action s{q} {action}{guard} -> {outcomes(rng, n_states, kind, resets, continuous)}")
    amounts = ("1", "1", "k", "k", "k^2/3") + (("-k", "5 - k/2") if measure in ("discount", "average") else ())
    lines += [f"reward cost in s{rng.randrange(n_states)} = {rng.choice(amounts)}",
              f"reward cost by a when {rng.randint(1, 4)}.. = {rng.randint(1, 5)}",
              f"reward cost by b once = {rng.randint(0, 3)}"]
    far_start = rng.random() < (0.8 if kind == "horizon" else 0.2)
    lines.append(f"start s0 at {'far/2' if far_start else rng.randint(4, 9)}")
    goal, barrier = event(rng, n_states, bounded), event(rng, n_states, bounded)
    discount = rng.choice(("1/20", "9/10") if continuous else ("9/10", "99/100"))
    asked = {"reach": f"reach {goal}", "avoid": f"avoid {goal}", "before": f"reach {goal} before {barrier}",
             "total": "total cost", "until": f"total cost until {goal}",
             "discount": f"total cost discount {discount}", "average": "average cost"}[measure]
    lines.append(f"question q: {rng.choice(('max', 'min'))} {asked}")
    return "\n".join(lines) + "\n"


@dataclass
class Result:
    seconds: float
    is_proved: bool
    value: str
    limit: str


def rank(number: str) -> tuple[int, int, Decimal]:
    """Orders decimals whose exponents are too long for Decimal."""
    mantissa, _, exponent = number.partition("e")
    value = Decimal(mantissa)
    if value.is_infinite() or value == 0:
        return 2 * int(value.compare(0)), 0, Decimal(0)
    sign, digits, _ = value.as_tuple()
    return 1 - 2 * sign, (1 - 2 * sign) * (value.adjusted() + int(exponent or 0)), Decimal((sign, digits, 1 - len(digits)))


def is_refuted(text: str, answer: dict[str, str]) -> bool:
    """Whether the engine's value of the strategy passes the limit."""
    if answer.get("lower") is None:
        return False
    if "question q: max" in text:
        return rank(answer["lower"]) > rank(answer["limit"])
    return rank(answer["upper"]) < rank(answer["limit"])


def solve(cli: Path, seed: int, seconds: float) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "model.ocmdp"
        path.write_text(model(seed))
        words: list[str | Path] = [cli, "synth", path, "--any", "--best", "--json", "--timeout", str(PATIENCE * seconds)]
        with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as child:
            output = child.stdout.read() if child.stdout else ""
            usage = os.wait4(child.pid, 0)[2]
    answer = json.loads(output or "{}")
    if is_refuted(model(seed), answer):
        sys.exit(f"seed {seed}: the strategy passes the limit")
    spent = usage.ru_utime + usage.ru_stime
    return Result(spent, bool(answer.get("optimal")) and spent <= seconds, str(answer.get("lower")), str(answer.get("limit")))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("cli", type=Path, nargs="?")
    parser.add_argument("--seeds", default="0:200", help="FROM:END, or a list with commas")
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--show", type=int, help="print one model")
    args = parser.parse_args()
    if args.show is not None:
        print(model(args.show), end="")
        return 0
    if args.cli is None:
        parser.error("name the counterpoint-cli to run")
    seeds = range(*map(int, args.seeds.split(":"))) if ":" in args.seeds else list(map(int, args.seeds.split(",")))
    results: dict[int, Result] = {}
    for seed in seeds:
        result = results[seed] = solve(args.cli.resolve(), seed, args.seconds)
        if not result.is_proved or result.seconds > args.seconds / 4:
            print(f"seed {seed}, {'slow' if result.is_proved else 'OPEN'} in {result.seconds:.1f} s:",
                  model(seed).splitlines()[-1].partition(": ")[2], result.value, result.limit, file=sys.stderr, flush=True)
    print("| Measure | Models | Proved | Of those, 0, 1 or infinite | Median time |\n| --- | --- | --- | --- | --- |")
    for measure in (*MEASURES, "all"):
        own = [result for seed, result in results.items() if measure in (measure_of(seed), "all")]
        proved = Counter(result.value.lstrip("-") in ("0", "1", "inf") for result in own if result.is_proved)
        if own:
            median = sorted(result.seconds for result in own)[len(own) // 2]
            print(f"| {measure} | {len(own)} | {proved.total()} | {proved[True]} | {median:.2f} s |")
    return 0


if __name__ == "__main__":
    sys.exit(main())
