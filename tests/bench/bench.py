#!/usr/bin/env python3
"""Runs the benchmarks and prints Markdown tables.

usage: bench.py BUILD [engine] [walks] [rewards] [prism] [imports] [search] [wide] [listed] [best] [window]

CP_BASELINE may name the counterpoint-cli of another build, whose times `engine` then gives too.
"""
import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
import time
import unittest.mock
from dataclasses import dataclass
from pathlib import Path

import models

SOURCE = Path(__file__).resolve().parents[2]
CASES = SOURCE / "tests" / "cases"
PHASES = (10, 30, 100, 300)
BOUNDS = {"10^4": 10**4, "10^9": 10**9, "10^18": 10**18, "none": None}
PRISM_BEST = ["-exact", "-parambisim", "none", "-paramelimorder", "rand", "-javamaxmem", "8g"]
ENUMERATION_SECONDS = 5
BASELINE_SECONDS = 20
# The first eight of models.choices() whose best value is neither 0 nor within the gap of 1.
WIDE_SEEDS = (1, 2, 5, 6, 8, 9, 10, 11)


@dataclass
class Run:
    seconds: float
    cpu_seconds: float
    mebibytes: float
    output: str
    finished: bool


def run_once(words: list[str | Path], patience: float) -> Run:
    began = time.perf_counter()
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, cwd=CASES) as child:
        timer = threading.Timer(patience, child.kill)
        timer.start()
        output = child.stdout.read() if child.stdout else ""
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - began
        timer.cancel()
    return Run(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output, os.WIFEXITED(status))


def measure(words: list[str | Path], patience: float = 300) -> Run:
    """The median of five runs, or the only run of something slow."""
    runs = [run_once(words, patience)]
    if runs[0].seconds < 1:
        runs += [run_once(words, patience) for _ in range(4)]
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.2g} ms" if seconds < 0.01 else f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:.1f} s"


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def table(title: str, *headings: object) -> None:
    print(f"\n## {title}\n")
    row(*headings)
    row(*("---" for _ in headings))


class Bench:
    def __init__(self, build: Path, scratch: Path) -> None:
        self.build, self.scratch = build, scratch
        self.cli = build / "app" / "counterpoint-cli"

    def program(self, name: str) -> Path:
        return self.build / "tests" / "bench" / name

    def verify(self, text: str) -> Run:
        path = self.scratch / "model.ocmdp"
        path.write_text(text)
        run = measure([self.cli, "verify", path, "--json", "--timeout", "240"])
        answer = json.loads(run.output)
        if answer.get("status") != "complete":
            sys.exit(f"no certified answer: {answer}")
        return run

    def baseline(self, text: str, ours: Run) -> tuple[str, str]:
        """The other build's CPU time, and its ratio to ours."""
        if "CP_BASELINE" not in os.environ or text.startswith("ocmdp 2"):
            return "", ""
        path = self.scratch / "model.ocmdp"
        path.write_text(text)
        run = measure([os.environ["CP_BASELINE"], "verify", path, "--json", "--timeout", str(BASELINE_SECONDS)])
        if json.loads(run.output).get("status") != "complete":
            return "refused" if run.seconds < BASELINE_SECONDS else f"over {BASELINE_SECONDS} s", ""
        return duration(run.cpu_seconds), f"{run.cpu_seconds / ours.cpu_seconds:.0f}"

    def engine(self) -> None:
        table("The engine", "Work", "Time", "CPU time", "Memory", "CPU time of the baseline", "Ratio")
        works = {
            "100 phases, fair, bound 10^18": models.walk(100, 10**18, True),
            "100 phases, drifting, bound 10^18": models.walk(100, 10**18, False),
            "60 phases, fair, bound 10^100": models.walk(60, 10**100, True),
            "60 phases, drifting, bound 10^100": models.walk(60, 10**100, False),
            "60 phases that never forget, bound 10^18": models.rotating(60, 10**18),
            "1,000 phases, bound 10^18": models.walk(1000, 10**18, True),
            "1,000 states, none entered again once left": models.stages(1000),
            "One state, claims up to 1,000": models.claims(1000, 10000),
            "One state, steps of +4000 and -1": models.wide(4000, 1, "1/3000", 50),
            "One state, steps of +100 and -99": models.wide(100, 99, "11/20", 1000),
            "1,000 sparse states, bound 100": models.walk(1000, 100, True),
        }
        for name, text in works.items():
            run = self.verify(text)
            row(name, duration(run.seconds), duration(run.cpu_seconds), f"{run.mebibytes:.0f} MiB", *self.baseline(text, run))
        table("100 phases at 10^18, by multiplier", "At most", "Time", "CPU time")
        for kernel in ("plain", "avx2", "ifma"):
            with unittest.mock.patch.dict(os.environ, COUNTERPOINT_KERNEL=kernel):
                run = self.verify(works["100 phases, fair, bound 10^18"])
            row(kernel, duration(run.seconds), duration(run.cpu_seconds))
        table("The plain ladder", "Phases", "Arb, 256 bits", "Doubles on OpenBLAS")
        for phases in PHASES[:3]:
            row(phases, *(duration(float(word)) for word in measure([self.program("plain-ladder"), str(phases)]).output.split()))

    def walks(self) -> None:
        table("Walks: a whole verify", "Phases", "Walk", *BOUNDS, "Memory at 10^18")
        for phases in PHASES:
            for name, fair in (("fair", True), ("drifting", False)):
                runs = {label: self.verify(models.walk(phases, bound, fair)) for label, bound in BOUNDS.items()}
                row(phases, name, *(duration(run.seconds) for run in runs.values()), f"{runs['10^18'].mebibytes:.0f} MiB")

    def rewards(self) -> None:
        table("30 phases at 10^18, by measure", "Measure", "CPU time", "Times the probability's")
        plain = self.verify(models.walk(30, 10**18, True))
        row("Probability", duration(plain.cpu_seconds), "1.0")
        for name, measure_words, power in (("Total", "total r", 0), ("Total of the counter", "total r", 1),
                                           ("Average", "average r", 0), ("Average of the counter", "average r", 1),
                                           ("Average of its fourth power", "average r", 4)):
            run = self.verify(models.rewarded_walk(30, 10**18, measure_words, power))
            row(name, duration(run.cpu_seconds), f"{run.cpu_seconds / plain.cpu_seconds:.1f}")

    def prism(self) -> None:
        table("The fair gambler's ruin", "Bound", "Counterpoint", "PRISM, exact", "Ratio")
        for bound in (10**3, 10**4):
            ours = self.verify(models.ruin(bound))
            if shutil.which("prism") is None:
                row(bound, duration(ours.seconds), "not on the PATH", "")
                continue
            path = self.scratch / "ruin.prism"
            path.write_text(models.ruin_in_prism(bound))
            theirs = measure(["prism", path, "-pf", f"P=? [ F k={bound} ]", *PRISM_BEST])
            if "Result: 1/2" in theirs.output:
                row(bound, duration(ours.seconds), duration(theirs.seconds), f"{theirs.seconds / ours.seconds:.0f}")
            else:
                row(bound, duration(ours.seconds), "no answer", "")

    def imports(self) -> None:
        table("Importing an MDP with ten outcomes in each state", "States", "CPU time", "Memory")
        source = self.scratch / "grid.prism"
        source.write_text(models.PRISM_GRID)
        for width in (100, 1000, 10000):
            run = measure([self.cli, "import", source, "--const", f"W={width}", "--property", "Pmax=? [ F x=0 & a=3 & b=2 ]",
                           "-o", self.scratch / "grid.ocmdp"])
            row(100 * width, duration(run.cpu_seconds), f"{run.mebibytes:.0f} MiB")

    def enumeration(self, words: list[str]) -> str:
        if "--randomised" in words:
            return ""
        sizes = [words[words.index(flag) + 1] for flag in ("--intervals", "--size") if flag in words]
        numbers = [str(pow(*map(int, size.split("^"))) if "^" in size else size) for size in sizes]
        cyclic = ["cyclic"] if "--cyclic" in words else []
        run = measure([self.program("enumerate"), words[1], *numbers, *cyclic], ENUMERATION_SECONDS)
        return f"{duration(run.seconds)} for {run.output.strip()}" if run.finished else f"over {ENUMERATION_SECONDS} s"

    def search(self) -> None:
        table("Synthesis", "Case", "Answer", "Time", "Enumeration")
        for case in map(json.loads, (CASES / "cases.jsonl").read_text().splitlines()):
            if case["group"] != "search":
                continue
            run = measure([self.cli, *case["run"], "--json"])
            answer = json.loads(run.output)
            result = answer["verdict"] or ("optimal" if answer["optimal"] else "best found")
            words = " ".join(case["run"][1:]).replace(".ocmdp", "")
            row(f"`{words}`", result, duration(run.seconds), self.enumeration(case["run"]))

    def wide(self) -> None:
        table("Wide searches", "Seed", "Model", "Answer", "CPU time")
        path = self.scratch / "model.ocmdp"
        for seed in WIDE_SEEDS:
            path.write_text(text := models.choices(seed))
            run = measure([self.cli, "synth", path, "--intervals", "2", "--size", "10^18", "--json", "--timeout", "60"])
            result = "optimal" if json.loads(run.output)["optimal"] else "best found"
            row(seed, text.splitlines()[1].removeprefix("title "), result, duration(run.cpu_seconds))

    def listed(self) -> None:
        table("The best of all strategies, by listing", "Model", "Answer", "Time", "CPU time", "Memory")
        for name, text in (("200 states, bound 100", models.crowded(200, 100)), ("1000 states, bound 100", models.crowded(1000, 100)),
                           ("3 states, horizon 10^6", (CASES / "repair.ocmdp").read_text())):
            path = self.scratch / "listed.ocmdp"
            path.write_text(text)
            run = measure([self.cli, "synth", path, "--any", "--best", "--method", "listed", "--json"])
            result = "optimal" if json.loads(run.output)["optimal"] else "not proved"
            row(name, result, duration(run.seconds), duration(run.cpu_seconds), f"{run.mebibytes:.0f} MiB")

    def best(self) -> None:
        print("\n## The best of all strategies, on long counters\n", flush=True)
        subprocess.run([sys.executable, "-B", Path(__file__).with_name("best.py"), self.cli], check=True)

    def window(self) -> None:
        places = {"CP_SOURCE_DIR": str(SOURCE), "CP_BUILD_DIR": str(self.build)}
        tables = {"frames": ("The window", "Work", "Median", "95th percentile", "Longest busy spell"),
                  "edits": ("Large edits", "Edit", "Longest busy spell")}
        for part, headings in tables.items():
            table(*headings)
            done = subprocess.run([self.program("window"), "-p", f"/bench/{part}"], env=os.environ | places,
                                  stdout=subprocess.PIPE, text=True, check=True)
            print("\n".join(line for line in done.stdout.splitlines() if line.startswith("|")))


def main() -> None:
    parts = {"engine": Bench.engine, "walks": Bench.walks, "rewards": Bench.rewards, "prism": Bench.prism,
             "imports": Bench.imports, "search": Bench.search, "wide": Bench.wide, "listed": Bench.listed,
             "best": Bench.best, "window": Bench.window}
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(parts):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(sys.argv[1]).resolve(), Path(scratch))
        for name in sys.argv[2:] or parts:
            parts[name](bench)


if __name__ == "__main__":
    main()
