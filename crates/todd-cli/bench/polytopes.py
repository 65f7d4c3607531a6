"""Seeded polytopes, and LattE, barvinok and Normaliz on them."""

import itertools
import math
import random
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import flint
from measure import Command

HERE = Path(__file__).resolve().parent
LATTE = Path(sysconfig.get_path("purelib")) / "sage_wheels/bin/count"

# The longest that a peer may take in its trial.
TRIAL_SECONDS = 40.0

Row = list[int]


def table(rows: list[Row]) -> str:
    """One row to a line."""
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


@dataclass(frozen=True)
class Polytope:
    """Rows (b, a1, ..., an) for b + a·x >= 0, and for b + a·x = 0."""

    inequalities: list[Row]
    equations: list[Row] = field(default_factory=list)

    def save(self, path: Path) -> Path:
        """Write it as a file of LattE."""
        rows, count = self.equations + self.inequalities, len(self.equations)
        linearity = "linearity " + table([[count, *range(1, count + 1)]]) if count else ""
        path.write_text(table([[len(rows), len(rows[0])], *rows]) + linearity)
        return path


def primitive(row: Row) -> Row:
    """The row without its common factor."""
    return [entry // math.gcd(*row) for entry in row]


def simplex(dimension: int, digits: int) -> Polytope:
    """With random lattice points as vertices. Its facets are the columns of the inverse of their matrix."""
    generator = random.Random(100 * dimension + digits)
    vertices = [[1, *(generator.randrange(10**digits) for _ in range(dimension))] for _ in range(dimension + 1)]
    facets, _ = flint.fmpq_mat(vertices).inv().transpose().numer_denom()
    return Polytope([primitive(list(map(int, row))) for row in facets.tolist()])


def polygon(count: int) -> Polytope:
    """Its vertices lie near a parabola and have 9 digits over 7, so that Pick's theorem does not apply."""
    generator, gap = random.Random(count), 10**9 // count
    points = [(x, x * x // 10**9) for x in (gap * k + generator.randrange(gap // 2) for k in range(count))]
    sides = itertools.pairwise([*points, points[0]])
    return Polytope([primitive([x * v - y * u, 7 * (y - v), 7 * (u - x)]) for (x, y), (u, v) in sides])


def knapsack(count: int) -> Polytope:
    """The ways to pay 10^9 with so many coins of five digits."""
    coins = random.Random(count).sample(range(10**4, 10**5), count)
    signs = [[int(k == place) for k in range(count + 1)] for place in range(1, count + 1)]
    return Polytope(signs, [[10**9, *(-coin for coin in coins)]])


def dense(dimension: int) -> str:
    """A polynomial with every term up to degree 10."""
    generator = random.Random(dimension)
    exponents = (each for each in itertools.product(range(11), repeat=dimension) if sum(each) <= 10)
    powers = ("".join(f"*x{k}^{e}" for k, e in enumerate(each, 1) if e) for each in exponents)
    return " + ".join(f"{generator.randint(1, 9)}{term}" for term in powers)


def families() -> Iterator[tuple[str, Polytope, str]]:
    """Each with its name, and with the polynomial that is summed, if there is one."""
    yield "polygon of 1,000 vertices", polygon(1000), ""
    for dimension, digits in [(3, 30), (4, 5), (4, 6)]:
        yield f"simplex of dimension {dimension}, {digits} digits", simplex(dimension, digits), ""
    for count in (6, 7):
        yield f"knapsack in {count} variables", knapsack(count), ""
    yield "sum of degree 10 on a triangle, 6 digits", simplex(2, 6), dense(2)
    # No peer sums over a random tetrahedron within its trial, even with entries of one digit.
    corner = Polytope([[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [10**6, -2, -3, -5]])
    yield "sum of degree 10 on x, y, z ≥ 0, 2x + 3y + 5z ≤ 10⁶", corner, dense(3)


def normaliz_input(polytope: Polytope, goals: str) -> str:
    """A file of Normaliz."""
    blocks = [("inhom_equations", polytope.equations), ("inhom_inequalities", polytope.inequalities)]
    text = "".join(f"{name} {len(own)}\n{table([[*row[1:], row[0]] for row in own])}" for name, own in blocks if own)
    return f"amb_space {len(polytope.inequalities[0]) - 1}\n{text}{goals}\n"


def peers(polytope: Polytope, weight: str, folder: Path) -> Iterator[tuple[str, Command]]:
    """Each peer in each setting that is ever its best, the likeliest first."""
    problem = folder / "problem"
    barvinok = [sys.executable, "-S", str(HERE / "barvinok_peer.py"), sysconfig.get_path("purelib")]
    kinds = [(polytope.equations, "="), (polytope.inequalities, ">=")]
    names = [f"x{k}" for k in range(1, len(polytope.inequalities[0]))]
    if weight:
        sides = [
            f"{row[0]} + {' + '.join(map('{}*{}'.format, row[1:], names))} {sign} 0"
            for rows, sign in kinds
            for row in rows
        ]
        problem.write_text(f"{{ [{','.join(names)}] -> {weight} : {' and '.join(sides)} }}")
        for summation in ("laurent", "euler", "bernoulli", "laurent_old"):
            yield (
                f"barvinok `--summation={summation}`",
                Command([*barvinok, f"--summation={summation}"], problem, own_clock=True),
            )
        return
    rows = [[kind, *row[1:], row[0]] for kind, (own, _) in enumerate(kinds) for row in own]
    problem.write_text(table([[len(rows), len(rows[0])], *rows]))
    for options in [
        "--primal --index=500",
        "--primal --index=100",
        "--primal --index=2000",
        "--specialization=todd",
        "",
    ]:
        yield (
            f"barvinok `{options}`".removesuffix(" ``"),
            Command([*barvinok, *options.split()], problem, own_clock=True),
        )
    for options in [
        "--irrational-primal --exponential --maxdet=100",
        "--irrational-all-primal --exponential --maxdet=1000",
        "",
    ]:
        words = [str(LATTE), "--redundancy-check=none", *options.split(), str(polytope.save(folder / "latte"))]
        yield f"LattE `{options}`".removesuffix(" ``"), Command(words)
    (folder / "normaliz.in").write_text(normaliz_input(polytope, "NumberLatticePoints"))
    yield (
        "Normaliz",
        Command(["bash", "-c", "normaliz -x=1 normaliz && grep -oE '^[0-9]+ lattice' normaliz.out | cut -d' ' -f1"]),
    )


def parametric_sets() -> Iterator[tuple[str, str]]:
    """Vector partition functions, as sets of isl."""

    def partitions(parts: list[list[int]]) -> str:
        names, sums = [f"x{k}" for k in range(len(parts))], [f"n{i}" for i in range(len(parts[0]))]
        sides = [" + ".join(f"{p[i]}*{x}" for p, x in zip(parts, names, strict=True) if p[i]) for i in range(len(sums))]
        rows = [*map("{} = {}".format, sides, sums), *map("{} >= 0".format, names)]
        return f"[{','.join(sums)}] -> {{ [{','.join(names)}] : {' and '.join(rows)} }}"

    roots = [[int(i <= k <= j) for k in range(4)] for i in range(4) for j in range(i, 4)]
    cells = [[int(k in (i, 3 + j)) for k in range(5)] for i in range(3) for j in range(3)]
    yield "Kostant's function of A₄", partitions(roots)
    yield "partitions into 10 parts", partitions([[k] for k in range(1, 11)])
    yield "3 × 3 tables by their margins", partitions(cells)


def fastest_peer(polytope: Polytope, weight: str, folder: Path, likeliest: str = "") -> tuple[str, Command]:
    """Try each once, for no longer than the best so far."""
    best: tuple[float, str, Command] | None = None
    for name, command in sorted(peers(polytope, weight, folder), key=lambda peer: peer[0] != likeliest):
        try:
            seconds = command.run(folder / "output", limit=best[0] + 0.2 if best else TRIAL_SECONDS)
        except subprocess.CalledProcessError:
            continue
        if (folder / "output").read_text().strip() and (best is None or seconds < best[0]):
            best = seconds, name, command
    if best is None:
        sys.exit(f"no peer answers within {TRIAL_SECONDS:.0f} seconds")
    return best[1:]
