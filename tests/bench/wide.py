#!/usr/bin/env python3
"""Searches every pure strategy of two intervals, with the cut anywhere up to 10^18, in eight models.

usage: wide.py CLI [SECONDS]

They are the first eight of models.choices() whose best value is neither 0 nor within the gap of 1.
"""
import json
import sys
import tempfile
from pathlib import Path

import models
from bench import duration, row, run_once, table

SEEDS = (1, 2, 5, 6, 8, 9, 10, 11)
USUAL_SECONDS = 20


def shorten(decimal: str) -> str:
    mantissa, mark, exponent = decimal.partition("e")
    return mantissa[:8] + mark + exponent


def search(cli: Path, seconds: float) -> None:
    table("Wide searches", "Seed", "Model", "Value", "Answer", "CPU time")
    with tempfile.TemporaryDirectory() as folder:
        for seed in SEEDS:
            path = Path(folder) / "model.ocmdp"
            path.write_text(text := models.choices(seed))
            run = run_once([cli, "synth", path, "--intervals", "2", "--size", "10^18", "--json", "--timeout", str(seconds)], 2 * seconds)
            answer = json.loads(run.output)
            result = "optimal" if answer["optimal"] else f"limit {shorten(answer['limit'])}"
            row(seed, text.splitlines()[1].removeprefix("title "), shorten(answer["lower"]), result, duration(run.cpu_seconds))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    search(Path(sys.argv[1]).resolve(), float(sys.argv[2]) if len(sys.argv) > 2 else USUAL_SECONDS)
