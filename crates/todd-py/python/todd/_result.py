"""What all results share: they print in the formats of the command line, and they pickle."""

import json
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from . import _todd

Format: TypeAlias = Literal["text", "json", "csv", "latex", "tex", "gp"]

# Python refuses to print an integer of more than 4,300 digits, and can be set to refuse from 640.
SHOWN_BITS = 2000
SHOWN_ITEMS = 1000

# A notebook is slow to typeset more LaTeX than this.
SHOWN_LATEX = 10_000


def brief(value: Any) -> str:
    """Like `repr`, but a long integer is given by its length, and a long list by its beginning."""
    if isinstance(value, int) and value.bit_length() > SHOWN_BITS:
        return f"<{'negative ' * (value < 0)}integer of about {round(value.bit_length() * 0.30103)} digits>"
    if isinstance(value, Fraction):
        return f"Fraction({brief(value.numerator)}, {brief(value.denominator)})"
    if type(value) not in (list, tuple, dict):
        return repr(value)
    first = list(value)[:SHOWN_ITEMS]
    shown = [brief(key) + (f": {brief(value[key])}" if isinstance(value, dict) else "") for key in first]
    inside = ", ".join(shown + ["..."] * (len(value) > SHOWN_ITEMS))
    if isinstance(value, tuple):
        return f"({inside}{',' * (len(value) == 1)})"
    return f"[{inside}]" if isinstance(value, list) else f"{{{inside}}}"


def displayed(latex: str) -> str:
    """LaTeX for a notebook, cut after whole blocks if it is long."""
    blocks = latex.split(_todd.NEXT_DISPLAY)
    kept: list[str] = []
    length = 0
    for block in blocks:
        length += len(block)
        if length > SHOWN_LATEX:
            kept.append(rf"\text{{{len(blocks) - len(kept)} of {len(blocks)} blocks are left out; see render()}}")
            break
        kept.append(block)
    return f"$${_todd.NEXT_DISPLAY.join(kept).rstrip()}$$"


def exact(value: Any) -> Any:
    """A piece of a JSON document, with `int` and `Fraction` in place of the strings that are exact numbers."""
    if isinstance(value, dict):
        return {key: item if key.startswith("decimal") else exact(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(exact, value))
    number = _todd.parse_fraction(value) if isinstance(value, str) else None
    return value if number is None else number.numerator if number.denominator == 1 else number


@dataclass(frozen=True, eq=False, repr=False)
class Record:
    """Values with a `repr` that works at any size."""

    def __repr__(self) -> str:
        shown = (f"{each.name}={brief(getattr(self, each.name))}" for each in fields(self) if each.repr)
        return f"{type(self).__name__}({', '.join(shown)})"


class Source:
    """A native report. A pickle holds the call that made it, which is repeated only if it is printed."""

    def __init__(self, command: str, **keywords: Any) -> None:
        self._call = command, keywords
        self._document: _todd.Document | None = None
        self._json: str | None = None
        self.witness, self.notes = self.document.witness, self.document.notes

    @property
    def document(self) -> _todd.Document:
        """The report."""
        if self._document is None:
            self._document = _todd.run(*self._call)
        return self._document

    def render(self, format: Format) -> str:
        """The report in a format."""
        return self._json if format == "json" and self._json else self.document.render(format)

    def values(self) -> Any:
        """The JSON document, with its exact numbers read."""
        return exact(json.loads(self.render("json")))

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_document": None}


class SavedSource(Source):
    """A report that the command `reader` reads back from its JSON, so that a pickle computes nothing again."""

    def __init__(self, reader: str, command: str, **keywords: Any) -> None:
        super().__init__(command, **keywords)
        self._reader = reader

    def __getstate__(self) -> dict[str, Any]:
        text = self.render("json")
        return {**super().__getstate__(), "_json": text, "_call": (self._reader, {"text": text, "force": True})}


@dataclass(frozen=True, eq=False, repr=False)
class Result(Record):
    """A result of one of the commands. Results are made by the functions of this package alone."""

    _source: Source = field(repr=False, compare=False)

    @property
    def witness(self) -> str | None:
        """What the result was checked against, if `check` was set."""
        return self._source.witness

    @property
    def notes(self) -> list[str]:
        """What the command line says on stderr beside this result."""
        return self._source.notes

    def render(self, format: Format = "text", *, standalone: bool = False) -> str:
        """The document that the command line prints with this `--format`, and with `--standalone`."""
        if standalone and format not in ("latex", "tex"):
            raise ValueError("standalone makes a LaTeX document; give the format 'latex'")
        return self._source.render(format).join(self._source.document.frame if standalone else ["", ""])

    def to_json(self) -> str:
        """The JSON document, on one line."""
        return self.render("json").rstrip()

    def __str__(self) -> str:
        return "\n".join([self.render().rstrip(), *(f"note: {note}" for note in self.notes)])


@dataclass(frozen=True, eq=False, repr=False)
class Formula(Result):
    """A result that a notebook shows as LaTeX."""

    def _repr_latex_(self) -> str | None:
        return displayed(self.render("latex"))

    def _latex_(self) -> str:
        """What Sage's `latex()` gives."""
        return self.render("latex").rstrip()
