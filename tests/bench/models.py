"""The models of the benchmarks, as text. All are seeded."""
import random
from fractions import Fraction


def split(rng: random.Random, mass: Fraction) -> tuple[Fraction, Fraction]:
    first, second = rng.randint(1, 9), rng.randint(1, 9)
    return mass * first / (first + second), mass * second / (first + second)


def walk(phases: int, bound: int | None, fair: bool, targets: str = "s0") -> str:
    """Every phase has two ways up and two down. With one target no two phases behave alike."""
    rng = random.Random(phases)
    up = Fraction(1, 2) if fair else Fraction(49, 100)
    lines = ["ocmdp 1", *(f"state s{i}" for i in range(phases))]
    for i in range(phases):
        ends = [(i + 1) % phases, rng.randrange(phases), i, rng.randrange(phases)]
        outcomes = zip((*split(rng, up), *split(rng, 1 - up)), ends, ("+1", "+1", "-1", "-1"))
        lines.append(f"action s{i} step -> " + ", ".join(f"{p}: s{end} [{step}]" for p, end, step in outcomes))
    lines.append(f"bound {bound or 'inf'}")
    lines.append(f"start s0 at {3 * (bound or 10**18) // 10}")
    lines.append(f"objective max {'top' if bound else 'terminate'} {targets}")
    return "\n".join(lines) + "\n"


def ruin(bound: int) -> str:
    return f"ocmdp 1\nstate s\naction s bet -> s [+1], s [-1]\nbound {bound}\nstart s at {bound // 2}\nobjective max top *\n"


def ruin_in_prism(bound: int) -> str:
    return (
        f"dtmc\nmodule ruin\n  k : [0..{bound}] init {bound // 2};\n"
        f"  [] k > 0 & k < {bound} -> 1/2 : (k'=k+1) + 1/2 : (k'=k-1);\n"
        f"  [] k = 0 | k = {bound} -> true;\nendmodule\n"
    )
