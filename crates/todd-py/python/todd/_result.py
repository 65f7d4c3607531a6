"""What all results share: they print in the formats of the command line, and they pickle."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from operator import index
from typing import Any, Literal, SupportsIndex, TypeAlias, TypeVar

from ._todd import Document

Format: TypeAlias = Literal["text", "json", "csv", "latex", "gp"]
Method: TypeAlias = Literal["auto", "closed", "literal", "definition"]
Integers: TypeAlias = Sequence[SupportsIndex]
Pair: TypeAlias = tuple[int, int]
Fields = TypeVar("Fields")

FORCED = (False, True, None)


def cone_arguments(
    p: SupportsIndex | None, q: SupportsIndex | None, rays: Sequence[Integers] | None
) -> tuple[Integers | None, Sequence[Integers] | None]:
    """A cone for the native module, which refuses both forms or neither. It is a copy, so a pickle may hold it."""
    if (p is None) != (q is None):
        raise TypeError("give both p and q")
    pair = None if p is None or q is None else (index(p), index(q))
    return pair, None if rays is None else [list(map(index, ray)) for ray in rays]


class Source:
    """A native report. A pickle holds the call that made it, which is repeated only if it is printed."""

    def __init__(self, call: Callable[[], tuple[Document, Any]], witness: str | None = None) -> None:
        self._call, self.witness = call, witness
        self._document: Document | None = None

    @classmethod
    def run(cls, call: Callable[[], tuple[Document, Fields]]) -> tuple["Source", Fields]:
        """Make the call, and return its other results beside the report."""
        document, fields = call()
        source = cls(call, document.witness)
        source._document = document
        return source, fields

    @property
    def document(self) -> Document:
        """The report."""
        if self._document is None:
            self._document = self._call()[0]
        return self._document

    def __reduce__(self) -> tuple[Any, ...]:
        return Source, (self._call, self.witness)


class SavedSource(Source):
    """A report that can be read back from its JSON, so that its pickle is that and nothing is computed again."""

    def __init__(self, read: Callable[[str, Any], Document], document: Document, witness: str | None = None) -> None:
        super().__init__(lambda: (document, None), witness or document.witness)
        self._read = read

    def __reduce__(self) -> tuple[Any, ...]:
        return _reread, (self._read, self.document.render("json"), self.witness)


def _reread(read: Callable[[str, Any], Document], text: str, witness: str | None) -> SavedSource:
    return SavedSource(read, read(text, FORCED), witness)


@dataclass(frozen=True, eq=False)
class Result:
    """A result of one of the commands. Results are made by the functions of this package alone."""

    _source: Source = field(repr=False, compare=False)

    @property
    def witness(self) -> str | None:
        """What the result was checked against, if `check` was set."""
        return self._source.witness

    def render(self, format: Format = "text") -> str:
        """The document that the command line prints with this `--format`."""
        return self._source.document.render(format)

    def to_json(self) -> str:
        """The JSON document, on one line."""
        return self.render("json").rstrip()

    def __str__(self) -> str:
        return self.render().rstrip()


@dataclass(frozen=True, eq=False)
class Formula(Result):
    """A result that a notebook shows as LaTeX."""

    def _repr_latex_(self) -> str | None:
        return f"$${self.render('latex').rstrip()}$$"
