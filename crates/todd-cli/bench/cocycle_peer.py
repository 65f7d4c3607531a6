"""The literal cocycle of a cone in space on FLINT's `fmpq_mpoly`.

usage: cocycle_peer.py DEGREE < CONE     where CONE has the rays and the signed pieces, as JSON

It prints the seconds, and then each nonzero coefficient of the part of that degree.
"""

import json
import math
import sys
import time
from collections import Counter
from itertools import product

import flint

Form = tuple[int, ...]


def part(rays: list[list[int]], pieces: list[tuple[int, list[list[int]]]], degree: int) -> flint.fmpq_mpoly:
    """The terms are added in turn over their linear forms, and a form is cancelled as soon as it divides."""
    ring = flint.fmpq_mpoly_ctx.get(("x", 3), "lex")
    todd = [(-1) ** n * flint.fmpq.bernoulli(n) / math.factorial(n) for n in range(degree + 1)]
    exponents = [each for each in product(range(degree + 1), repeat=3) if sum(each) == degree]

    def linear(form: Form) -> flint.fmpq_mpoly:
        return sum((c * x for c, x in zip(form, ring.gens(), strict=True)), ring.constant(0))

    def over(forms: Counter[Form]) -> flint.fmpq_mpoly:
        return math.prod(map(linear, forms.elements()), start=ring.constant(1))

    total, poles = ring.constant(0), Counter[Form]()
    for sign, basis in pieces:
        coordinates = (flint.fmpq_mat(rays) * flint.fmpq_mat(basis).inv()).transpose().tolist()
        forms = [tuple(int(entry.p) for entry in row) for row in coordinates]
        a, b, c = ([todd[n] * linear(form) ** n for n in range(degree + 1)] for form in forms)
        top = sum((a[i] * b[j] * c[k] for i, j, k in exponents if todd[i] * todd[j] * todd[k]), ring.constant(0))
        scales = [math.gcd(*form) * (1 if form > (0, 0, 0) else -1) for form in forms]
        own = Counter(tuple(n // scale for n in form) for form, scale in zip(forms, scales, strict=True))
        total = total * over(own - poles) + top * over(poles - own) * sign / math.prod(scales)
        shared, poles = poles & own, poles | own
        for form in shared:
            quotient, remainder = divmod(total, linear(form))
            if remainder.is_zero():
                total, poles = quotient, poles - Counter([form])
    return total * math.prod(ring.gens()) * abs(flint.fmpz_mat(rays).det()) / over(poles)


if __name__ == "__main__":
    cone = json.load(sys.stdin)
    start = time.perf_counter()
    found = part(cone["rays"], cone["pieces"], int(sys.argv[1]))
    print(time.perf_counter() - start, *found.coeffs())
