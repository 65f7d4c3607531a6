"""barvinok's `card`, through islpy. The input is a set of isl.

The output is the seconds that it took, the length of its answer without spaces, and its values at some points.
"""

import importlib
import random
import sys
import time

SAMPLES = 6


def main() -> None:
    """Count."""
    isl = importlib.import_module("islpy")
    points = isl.Set(sys.stdin.read())
    start = time.perf_counter()
    formula = points.card()
    seconds = time.perf_counter() - start
    names, generator = points.get_var_names(isl.dim_type.param), random.Random(1)
    samples = []
    for _ in range(SAMPLES):
        at = {name: generator.randrange(100, 300) for name in names}
        samples.append(f"{','.join(f'{name}={value}' for name, value in at.items())}={formula.eval_with_dict(at)}")
    print(seconds, len("".join(str(formula).split())), *samples)


if __name__ == "__main__":
    main()
