"""The telescoped cocycle on FLINT's `fmpq_mpoly`, with symbols as partial quotients.

usage: mpoly_peer.py SYMBOLS DEGREE     prints each t_ij of that even degree on a line, by rising j
"""

import sys
from math import comb

import flint


def part(count: int, degree: int) -> list[flint.fmpq_mpoly]:
    """The t_ij. Each cone adds its polynomial terms, and the poles of neighbours are joined in one exact division."""
    ring = flint.fmpq_mpoly_ctx.get((*(chr(ord("a") + k) for k in range(count)), "y"), "deglex")
    *quotients, y = ring.gens()
    zero, one = ring.constant(0), ring.constant(1)
    p, q = zero, one
    for a in reversed(quotients):
        p, q = q, a * q + p
    forms = [q * y, 1 + p * y]
    for a in quotients:
        forms.append(forms[-2] - a * forms[-1])
    h = [comb(degree, m) * flint.fmpq.bernoulli(m) * flint.fmpq.bernoulli(degree - m) for m in range(degree + 1)]
    high = [form ** (degree - 1) for form in forms]
    inner = zero
    for k in range(count + 1):
        term, power = zero, one
        for m in range(1, degree):
            power = power * forms[k + 1] if m > 1 else one
            term = term * forms[k] + h[m] * power
        if k < count:
            term += h[0] * ((high[k] - high[k + 2]) / forms[k + 1])
        inner += (-1) ** k * term
    whole = q * y * inner + h[0] * (high[1] + high[-2] * y)
    found = []
    for j in range(degree + 1):
        found.append(whole.subs({"y": 0}) / comb(degree, j))
        whole = whole.derivative("y") / (j + 1)
    return found


if __name__ == "__main__":
    print(*part(int(sys.argv[1]), int(sys.argv[2])), sep="\n")
