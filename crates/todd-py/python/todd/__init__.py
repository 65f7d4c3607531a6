"""Exact Todd series of lattice cones, generalized Dedekind sums, and what follows from them.

Any object with `__index__` goes in; `int` and `fractions.Fraction` come out. Bad input raises
`ValueError` or `TypeError`. These keywords mean the same wherever they appear:

- `check` computes the result a second, independent way, and raises `CheckError` on a difference.
- `force` runs a request whose estimated work or memory exceeds the limits.
- `threads` is the number of threads, by default all cores. Results never depend on it.

>>> import todd
>>> todd.dedekind_sum(3, 7)
Fraction(-1, 14)
"""

from ._cone import Cone, ConeFamily, Lesson, PointedCone, Singularity, SpaceCone, cone, explain
from ._distribution import Distribution, ExponentialSum, Point, Stage, distribution, exponential_sums, merge, points
from ._evaluation import Evaluation, evaluate
from ._fan import Fan, fan
from ._identities import Case, Identity, Law, Outcome, Reciprocity, Verification, laws, reciprocity, verify
from ._polynomial import Polynomial, Quotient, TruncatedSeries, symbols, td
from ._polytopes import Ehrhart, GeneratingFunction, Piecewise, count, ehrhart, generating_function, merge_counts
from ._proofs import Proof, prove
from ._series import AmbientSeries, Family, Series, SpaceSeries, series
from ._sums import cone_sum, dedekind_split, dedekind_sum, dedekind_sums, dedekind_weight
from ._todd import VERSION as _VERSION
from ._todd import CheckError, LimitError
from ._zeta import RayClass, RayTable, ZetaTable, partial_zeta, zeta

__version__ = _VERSION
__all__ = [
    "AmbientSeries",
    "Case",
    "CheckError",
    "Cone",
    "ConeFamily",
    "Distribution",
    "Ehrhart",
    "Evaluation",
    "ExponentialSum",
    "Family",
    "Fan",
    "GeneratingFunction",
    "Identity",
    "Law",
    "Lesson",
    "LimitError",
    "Outcome",
    "Piecewise",
    "Point",
    "PointedCone",
    "Polynomial",
    "Proof",
    "Quotient",
    "RayClass",
    "RayTable",
    "Reciprocity",
    "Series",
    "Singularity",
    "SpaceCone",
    "SpaceSeries",
    "Stage",
    "TruncatedSeries",
    "Verification",
    "ZetaTable",
    "cone",
    "cone_sum",
    "count",
    "dedekind_split",
    "dedekind_sum",
    "dedekind_sums",
    "dedekind_weight",
    "distribution",
    "ehrhart",
    "evaluate",
    "explain",
    "exponential_sums",
    "fan",
    "generating_function",
    "laws",
    "merge",
    "merge_counts",
    "partial_zeta",
    "points",
    "prove",
    "reciprocity",
    "series",
    "symbols",
    "td",
    "verify",
    "zeta",
]
