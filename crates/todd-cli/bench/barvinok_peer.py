"""barvinok, as the library in the wheel islpy-barvinok, which is the only way to its options.

The arguments are the folder of packages and the options. The input is a matrix of PolyLib to count, or a polynomial of
isl to sum. The output is the seconds that this took, without the start of Python, and then the result.
"""

import ctypes
import sys
import time
from pathlib import Path
from typing import Any

# PolyLib is not to find the vertices before they are asked for.
LAZY = 0x80000001


def load(name: str) -> ctypes.CDLL:
    """One of the wheel's libraries."""
    path = next(Path(sys.argv[1]).glob(f"islpy_barvinok.libs/lib{name}-*"))
    return ctypes.CDLL(str(path), ctypes.RTLD_GLOBAL)


def call(library: ctypes.CDLL, name: str, *arguments: Any) -> ctypes.c_void_p:
    """Call a function that returns a pointer."""
    function = library[name]
    function.restype = ctypes.c_void_p
    return ctypes.c_void_p(function(*arguments))


def main() -> None:
    """Count or sum."""
    gmp, polylib, isl, barvinok = map(load, ["gmp", "polylibgmp", "isl", "barvinok"])
    start = time.perf_counter()
    options = call(barvinok, "barvinok_options_new_with_defaults")
    words = [word.encode() for word in sys.argv[1:]]
    call(barvinok, "barvinok_options_parse", options, len(words), (ctypes.c_char_p * (len(words) + 1))(*words), 1)
    if any(b"summation" in word for word in words[1:]):
        kinds = ctypes.byref(ctypes.c_char.in_dll(barvinok, "barvinok_options_args"))
        context = call(isl, "isl_ctx_alloc_with_options", kinds, options)
        weight = call(isl, "isl_pw_qpolynomial_read_from_str", context, sys.stdin.buffer.read())
        text = call(isl, "isl_pw_qpolynomial_to_str", call(barvinok, "isl_pw_qpolynomial_sum", weight))
    else:
        polytope = call(polylib, "Constraints2Polyhedron", call(polylib, "Matrix_Read"), ctypes.c_uint(LAZY))
        count = (ctypes.c_long * 4)()
        call(gmp, "__gmpz_init", count)
        call(barvinok, "barvinok_count_with_options", polytope, count, options)
        text = call(gmp, "__gmpz_get_str", None, 10, count)
    print(time.perf_counter() - start, ctypes.string_at(text).decode().strip("{ }"))


if __name__ == "__main__":
    main()
