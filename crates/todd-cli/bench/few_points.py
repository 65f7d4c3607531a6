"""Seeded problems that suit Normaliz: few points among many vertices, small boxes, and Ehrhart series."""

import itertools
import random
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

from measure import Command
from polytopes import Polytope, Row, normaliz_input

# Each of the random systems gets this long.
REACH_SECONDS = 10.0


def box(count: int, low: int, high: int | None = None) -> list[Row]:
    """The rows low <= x, and x <= high if that is given, for so many variables."""
    units = [[int(k == place) for k in range(count)] for place in range(count)]
    above = [] if high is None else [[high, *(-entry for entry in unit)] for unit in units]
    return [[-low, *unit] for unit in units] + above


def squares(n: int, total: int, *, diagonals: bool = False) -> Polytope:
    """The n × n tables whose rows and columns, and perhaps diagonals, add up to the total."""
    cells = list(itertools.product(range(n), repeat=2))
    lines = [[cell[side] == k for cell in cells] for side in (0, 1) for k in range(n)]
    if diagonals:
        lines += [[i == j for i, j in cells], [i + j == n - 1 for i, j in cells]]
    return Polytope(box(n * n, 0), [[-total, *map(int, line)] for line in lines])


def order_polytope(n: int) -> Polytope:
    """The maps from an n × n grid to [0, 1] that keep its order."""
    cells = list(itertools.product(range(n), repeat=2))
    covers = [((i, j), above) for i, j in cells for above in ((i + 1, j), (i, j + 1)) if above in cells]
    rises = [[0, *((cell == above) - (cell == below) for cell in cells)] for below, above in covers]
    return Polytope(box(n * n, 0, 1) + rises)


def counts() -> Iterator[tuple[str, Polytope]]:
    """Each with its name."""
    generator = random.Random(20)
    weights = [generator.randint(10, 99) for _ in range(20)]
    coins = generator.sample(range(10**5, 10**6), 7)
    yield "magic 6 × 6 squares of sum 2", squares(6, 2, diagonals=True)
    yield "Birkhoff polytope B₆", squares(6, 1)
    yield "0/1 knapsack of 20 items", Polytope([*box(20, 0, 1), [sum(weights) // 2, *(-each for each in weights)]])
    yield "10 dice that total 35", Polytope(box(10, 1, 6), [[-35] + [1] * 10])
    yield "thin simplex of dimension 6", Polytope(box(7, 0), [[-2 * 10**7, *coins]])


def ehrhart_problems() -> Iterator[tuple[str, Polytope]]:
    """Each with its name."""
    yield "order polytope of a 4 × 4 grid", order_polytope(4)
    yield "partitions into 10 parts", Polytope(box(10, 0), [[-1, *range(1, 11)]])
    yield "Birkhoff polytope B₅", squares(5, 1)


def normaliz_series(polytope: Polytope, folder: Path) -> Command:
    """Normaliz, which prints the numerator and the denominator of the Ehrhart series."""
    (folder / "series.in").write_text(normaliz_input(polytope, "EhrhartSeries"))
    return Command(["bash", "-c", "normaliz -x=1 series && grep -m1 -A3 '^Ehrhart series' series.out"])


def coefficient(series: str, t: int) -> int:
    """L(t), from what `normaliz_series` prints."""
    _, numerator, _, denominator = series.splitlines()
    values = [*map(int, numerator.split()), *[0] * t]
    for exponent, times in re.findall(r"(\d+): ?(\d+)", denominator):
        for _, k in itertools.product(range(int(times)), range(int(exponent), t + 1)):
            values[k] += values[k - int(exponent)]
    return values[t]


def sparse_systems() -> Iterator[Polytope]:
    """40 systems in 10 to 20 variables from -8 to 7, with up to 20 rows of 2 to 4 coefficients up to 10."""
    generator = random.Random(40)
    for _ in range(40):
        count = generator.randint(10, 20)
        rows = [[generator.randint(0, 20)] + [0] * count for _ in range(generator.randint(1, 20))]
        for row in rows:
            for place in generator.sample(range(1, count + 1), generator.randint(2, 4)):
                row[place] = generator.choice((-1, 1)) * generator.randint(1, 10)
        yield Polytope(box(count, -8, 7) + rows)


def answer_in_time(command: Command, folder: Path) -> str | None:
    """The count that a command prints, unless it fails or takes too long."""
    try:
        command.run(folder / "output", limit=REACH_SECONDS)
    except subprocess.CalledProcessError:
        return None
    return next(reversed((folder / "output").read_text().split()), None)
