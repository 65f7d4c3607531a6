"""Calls that were written against a release still bind. `.ci/freeze.py` lists the names of each release."""

import inspect
import json
from pathlib import Path

import pytest

import todd

RELEASES = sorted((Path(__file__).parent / "../../../fixtures/released").glob("*.json"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_names_keywords_and_defaults_are_kept(release):
    names = json.loads(release.read_text())
    assert len(names) > 100
    for name, released in names.items():
        owner, _, member = name.partition(".")
        assert owner in todd.__all__
        value = getattr(todd, owner)
        if member in getattr(value, "__dataclass_fields__", ()):
            continue
        value = getattr(value, member) if member else value
        if released is None:
            continue
        present = inspect.signature(value).parameters
        for position, (keyword, kind, default) in enumerate(released):
            assert present[keyword].kind.name == kind, (name, keyword)
            assert kind == "KEYWORD_ONLY" or list(present)[position] == keyword, (name, keyword)
            assert default in (repr(present[keyword].default), repr(inspect.Parameter.empty)), (name, keyword)
        added = set(present) - {keyword for keyword, _, _ in released}
        required = [present[keyword] for keyword in added if present[keyword].default is inspect.Parameter.empty]
        assert all(parameter.kind is inspect.Parameter.VAR_POSITIONAL for parameter in required), name
