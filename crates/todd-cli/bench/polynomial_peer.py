"""One operation on FLINT's `fmpq_mpoly`, with the arguments and the output of the example `timing` of todd-poly."""

import re
import sys
import time

import flint


def timed(operation: str, texts: list[str], ordering: str) -> tuple[float, int, flint.fmpq]:
    """The seconds, the number of terms, and the value at a point."""
    names = sorted(set(re.findall("[a-z]", "".join(texts))))
    ring = flint.fmpq_mpoly_ctx.get(names, ordering)
    f, g = (flint.fmpq_mpoly(text, ring) for text in texts)
    first = f * g if operation == "quotient" else f
    values = [g if name == "x" else variable for name, variable in zip(names, ring.gens(), strict=True)]
    start = time.perf_counter()
    match operation:
        case "product":
            result = first * g
        case "quotient":
            result = first / g
        case "gcd":
            result = first.gcd(g)
        case _:
            result = first.compose(*values)
    seconds = time.perf_counter() - start
    return seconds, len(result), result(*(flint.fmpq(2 + "tuxyz".index(name)) for name in names))


def main() -> None:
    """Print the results for the fastest order of monomials."""
    operation, *texts = sys.argv[1:]
    print(*min(timed(operation, texts, ordering) for ordering in ("lex", "deglex", "degrevlex")))


if __name__ == "__main__":
    main()
