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


def crowded(states: int, bound: int) -> str:
    """Every state has two actions, each with a way up and a way down to any state."""
    rng = random.Random(states)
    lines = ["ocmdp 2", *(f"state s{i}" for i in range(states))]
    for i in range(states):
        for action in "ab":
            up = rng.randint(6, 12)
            lines.append(f"action s{i} {action} -> {up}/20: s{rng.randrange(states)} [+1], s{rng.randrange(states)} [-1]")
    targets = " ".join(f"s{i}" for i in range(states) if i % 3)
    lines += [f"bound {bound}", f"start s0 at {3 * bound // 10}", f"question top: max reach {targets} when {bound}"]
    return "\n".join(lines) + "\n"


def rewarded_walk(phases: int, bound: int, measure: str, power: int) -> str:
    """The fair walk, earning in one state. For an average both ends stay."""
    lines = [line for line in walk(phases, bound, True).splitlines()[1:] if not line.startswith(("bound", "objective"))]
    ends = ["floor stay", f"bound {bound} stay"] if measure.startswith("average") else [f"bound {bound}"]
    return "\n".join(["ocmdp 2", *lines, *ends, f"reward r in s0 = counter^{power}", f"question q: max {measure}", ""])


def rotating(phases: int, bound: int) -> str:
    """The state follows the counter round a ring, so no jump forgets where it began."""
    rng = random.Random(phases)
    lines = ["ocmdp 1", *(f"state s{i}" for i in range(phases))]
    for i in range(phases):
        lines.append(f"action s{i} step -> {rng.randint(4, 6)}/10: s{(i + 1) % phases} [+1], s{(i - 1) % phases} [-1]")
    return "\n".join([*lines, f"bound {bound}", f"start s0 at {bound // 3 // phases * phases + bound % phases}", "objective max top s0", ""])


def stages(states: int) -> str:
    """Each state loops for a while, and then gives way to one of the next three."""
    rng = random.Random(states)
    lines = ["ocmdp 1", *(f"state s{i}" for i in range(states + 1))]
    for i in range(states):
        up, down = (min(i + rng.randint(1, 3), states) for _ in range(2))
        lines.append(f"action s{i} go -> 1/80: s{i} [+1], 1/20: s{i} [-1], 1/2: s{up} [+1], s{down} [-1]")
    lines.append(f"action s{states} rest -> s{states}")
    return "\n".join([*lines, "bound 10^18", "start s0 at 12", f"objective max reach s{states}", ""])


def claims(widest: int, surplus: int) -> str:
    outcomes = ", ".join(f"5/(3*{widest}^2): s [{1 - claim}]" for claim in range(1, widest + 1))
    return f"ocmdp 1\nstate s\naction s day -> s [+1], {outcomes}\nstart s at {surplus}\nobjective min terminate *\n"


def wide(up: int, down: int, chance: str, start: int) -> str:
    return (f"ocmdp 1\nstate s\naction s bet -> {chance}: s [+{up}], s [-{down}]\nbound 10^18\nstart s at {start}\n"
            "objective min terminate *\n")


def ruin(bound: int) -> str:
    return f"ocmdp 1\nstate s\naction s bet -> s [+1], s [-1]\nbound {bound}\nstart s at {bound // 2}\nobjective max top *\n"


def ruin_in_prism(bound: int) -> str:
    return (
        f"dtmc\nmodule ruin\n  k : [0..{bound}] init {bound // 2};\n"
        f"  [] k > 0 & k < {bound} -> 1/2 : (k'=k+1) + 1/2 : (k'=k-1);\n"
        f"  [] k = 0 | k = {bound} -> true;\nendmodule\n"
    )


def choices(seed: int) -> str:
    """Two or three states with two actions each, and a counter of 10^18 that drifts, is fair, or is the time left."""
    rng = random.Random(seed)
    kind, n_states = ("drifting", "fair", "horizon")[seed % 3], rng.randint(2, 3)
    lines = ["ocmdp 1", f"title {n_states} states, {kind}", *(f"state s{i}" for i in range(n_states))]
    for i in range(n_states):
        for action in "ab":
            ends = [f"s{rng.randrange(n_states)}" for _ in range(3)]
            if kind == "horizon":
                rare = (f"{rng.randint(1, 9)}e-18: {end} [-1]" for end in (rng.choice(("won", "lost")), f"s{(i + 1) % n_states}"))
                outcomes = [*rare, f"s{i} [-1]"]
            else:
                up = Fraction(1, 2) if kind == "fair" else Fraction(rng.randint(3, 7), 10)
                odds = (*split(rng, up), 1 - up)
                outcomes = [f"{p}: {end} [{step}]" for p, end, step in zip(odds, ends, ("+1", "+1", "-1"))]
            lines.append(f"action s{i} {action} -> " + ", ".join(outcomes))
    if kind == "horizon":
        lines += ["state won", "state lost", "start s0 at 10^18", "objective max reach won"]
    else:
        start = rng.choice(("5", "10^18/2", "10^18-5"))
        lines += ["bound 10^18", f"start s0 at {start}", f"objective {rng.choice(('max', 'min'))} {rng.choice(('top', 'terminate'))} s0"]
    return "\n".join(lines) + "\n"


PRISM_GRID = """mdp
const int W;
module grid
  x : [0..10^6] init 5; a : [0..W-1]; b : [0..99];
  [near] x>0 & x<10^6 -> 0.2:(a'=mod(a+1,W))&(x'=x+1) + 0.2:(b'=mod(b+1,100))&(x'=x-1) + 0.2:(a'=0) + 0.2:(b'=0) + 0.2:(x'=x+1);
  [far] x>0 & x<10^6 -> 0.2:(a'=mod(a+7,W))&(x'=x-1) + 0.2:(b'=mod(b+3,100))&(x'=x+1) + 0.2:(a'=1) + 0.2:(b'=1) + 0.2:(x'=x-1);
endmodule
"""
