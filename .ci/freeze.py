"""Writes down the public surface of the checked-out release, as tests that later commits must still pass.

usage: python .ci/freeze.py NAME [FOLDER]       with the Python package of that release installed

The two files go to FOLDER, by default `fixtures/released`.

The Rust side is a program that calls every documented function with its released signature, and names every
constant, variant and trait implementation. The Python side is a list of names, keywords and defaults.
"""

import contextlib
import importlib
import inspect
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "UnsafeUnpin", "TrivialClone"}


class HiddenTypeError(Exception):
    """A signature names a type that is not public, so no user's program can depend on it."""


def is_hidden(item: Any) -> bool:
    """Whether the item is marked `#[doc(hidden)]`."""
    return any("doc(hidden)" in str(attribute) for attribute in item["attrs"])


class Crate:
    """The rustdoc JSON of one crate, as Rust that uses all of it."""

    def __init__(self, path: Path) -> None:
        self.doc = json.loads(path.read_text())
        self.index: dict[str, Any] = self.doc["index"]
        self.owner = ""

    def path(self, node: Any) -> str:
        """A type or trait, by a name that does not depend on private modules."""
        crate, *_, name = self.doc["paths"][str(node["id"])]["path"]
        if name == "Ratio":
            return "todd_arith::BigRational"
        return self.public_name(crate, name, self.doc["paths"][str(node["id"])]["path"]) + self.arguments(node["args"])

    @staticmethod
    def public_name(crate: str, name: str, path: list[str]) -> str:
        """Where a user finds the item."""
        if crate.startswith("todd"):
            if tuple(path) not in PUBLIC_PATHS:
                raise HiddenTypeError(name)
            return PUBLIC_PATHS[tuple(path)]
        if crate == "num_traits":
            return f"num_traits::{name}"
        if crate.startswith("num_"):
            return f"todd_arith::{name}"
        return "::".join(["serde", name] if crate.startswith("serde") else ["std", path[1], name])

    def arguments(self, node: Any) -> str:
        """What follows a name in brackets."""
        if node is None:
            return ""
        if call := node.get("parenthesized"):
            output = f" -> {self.type(call['output'])}" if call["output"] else ""
            return f"({', '.join(map(self.type, call['inputs']))}){output}"
        angle = node["angle_bracketed"]
        given = [self.type(a["type"]) if "type" in a else a["lifetime"] for a in angle["args"]]
        given += [f"{c['name']} = {self.type(c['binding']['equality']['type'])}" for c in angle["constraints"]]
        return f"<{', '.join(given)}>" if given else ""

    def bounds(self, nodes: list[Any]) -> str:
        """Traits and lifetimes, joined by +."""
        return " + ".join(map(self.bound, nodes))

    def bound(self, node: Any) -> str:
        """A trait, a lifetime, or the list of what an `impl Trait` captures."""
        if "trait_bound" in node:
            return self.path(node["trait_bound"]["trait"])
        if "use" in node:
            return f"use<{', '.join(name for captured in node['use'] for name in captured.values())}>"
        return str(node["outlives"])

    def parameter(self, node: Any) -> str:
        """A generic parameter with its bounds."""
        bounds = self.bounds(node["kind"].get("type", {}).get("bounds", []))
        return f"{node['name']}: {bounds}" if bounds else str(node["name"])

    def type(self, node: Any) -> str:
        """A type."""
        ((kind, inner),) = node.items()
        match kind:
            case "resolved_path":
                return self.path(inner)
            case "borrowed_ref":
                return f"&{inner['lifetime'] or ''} {'mut ' * inner['is_mutable']}{self.type(inner['type'])}"
            case "tuple":
                return f"({', '.join(map(self.type, inner))})"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
            case "dyn_trait":
                return f"dyn {self.path(inner['traits'][0]['trait'])}"
        return self.owner if inner == "Self" else str(inner)

    def function(self, path: str, item: Any, generics: tuple[str, ...] = ()) -> str:
        """A function with the released signature, which calls the present one."""
        function = item["inner"]["function"]
        inputs = [("this" if name == "self" else name, self.type(kind)) for name, kind in function["sig"]["inputs"]]
        inputs = [(name if name.isidentifier() else f"a{k}", kind) for k, (name, kind) in enumerate(inputs)]
        named = (p for p in function["generics"]["params"] if not p["name"].startswith("impl "))
        generics += tuple(map(self.parameter, named))
        output = self.type(function["sig"]["output"] or {"tuple": []})
        if inputs and inputs[0][0] == "this" and inputs[0][1].startswith("&"):
            generics, inputs[0] = ("'s", *generics), ("this", inputs[0][1].replace("&", "&'s", 1))
            output = output.replace("& ", "&'s ").replace("'_", "'s")
        head = f"fn f<{', '.join(generics)}>({', '.join(f'{name}: {kind}' for name, kind in inputs)}) -> {output}"
        return f"{{ {head} {{ {path}({', '.join(name for name, _ in inputs)}) }} }}"

    def shown(self, ids: list[int]) -> list[Any]:
        """The items with these ids that are not hidden."""
        return [item for item in (self.index[str(k)] for k in ids) if not is_hidden(item)]

    @staticmethod
    def is_generic(block: Any) -> bool:
        """Whether an `impl` block has a type parameter, as `impl<T> Add<T>` has."""
        return any("type" in parameter["kind"] for parameter in block["generics"]["params"])

    @staticmethod
    def lifetimes(block: Any) -> tuple[str, ...]:
        """The lifetimes that an `impl` block declares."""
        return tuple(p["name"] for p in block["generics"]["params"] if "lifetime" in p["kind"])

    def member(self, path: str, item: Any, lifetimes: tuple[str, ...]) -> str:
        """A method or an associated constant."""
        if constant := item["inner"].get("assoc_const"):
            return f"let _: {self.type(constant['type'])} = {path};"
        return self.function(path, item, lifetimes)

    def members(self, path: str, inner: Any) -> Iterator[str]:
        """The variants, methods and traits of a type."""
        self.owner = path
        for variant in self.shown(inner.get("variants", [])):
            yield f"let _ = {path}::{variant['name']};"
        traits = []
        for block in (item["inner"]["impl"] for item in self.shown(inner["impls"])):
            if block["trait"] is None:
                self.owner = path + (f"<{', '.join(self.lifetimes(block))}>" if self.lifetimes(block) else "")
                for item in self.shown(block["items"]):
                    with contextlib.suppress(HiddenTypeError):
                        yield self.member(f"{path}::{item['name']}", item, self.lifetimes(block))
            elif not (block["blanket_impl"] or block["is_negative"] or block["trait"]["path"] in UNSTABLE_TRAITS):
                with contextlib.suppress(HiddenTypeError):
                    traits += [] if self.is_generic(block) else [self.path(block["trait"])]
        bounds = " + ".join(sorted(traits)).replace("serde::Deserialize<'de>", "serde::de::DeserializeOwned")
        yield f"{{ fn has<T: {bounds}>() {{}} has::<{path}>(); }}"

    def exports(self, prefix: str, module: Any) -> Iterator[tuple[str, Any]]:
        """The path of each public item below a module, with the item, or with None if it is another crate's."""
        for item in self.shown(module["inner"]["module"]["items"]):
            export = item["inner"].get("use")
            path = f"{prefix}::{export['name'] if export else item['name']}"
            found = self.index.get(str(export["id"])) if export else item
            if found and "module" in found["inner"]:
                yield from self.exports(path, found)
            else:
                yield path, found

    def public_items(self) -> list[tuple[str, Any]]:
        """The exports of the whole crate."""
        root = self.index[str(self.doc["root"])]
        return list(self.exports(root["name"], root))

    def uses(self) -> Iterator[str]:
        """A statement for each public item."""
        for path, found in self.public_items():
            ((kind, inner),) = found["inner"].items() if found else [("foreign", found)]
            if kind == "function":
                yield self.function(path, found)
            elif kind in ("struct", "enum"):
                yield from self.members(path, inner)
            elif kind == "constant":
                yield f"let _: {self.type(inner['type'])} = {path};"
            elif kind == "trait":
                self.owner = "R"
                for method in self.shown(inner["items"]):
                    yield self.function(f"<R as {path}>::{method['name']}", method, (f"R: {path}",))
            else:
                yield f"{{ use {path}; }}"


# Where a user finds each type and trait, by the path of its definition.
PUBLIC_PATHS: dict[tuple[str, ...], str] = {}


def rust() -> str:
    """The program."""
    names = sorted(
        path.parent.parent.name for path in ROOT.glob("crates/todd-*/src/lib.rs") if "todd-py" not in str(path)
    )
    folder = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
    # Without the hidden items, rustdoc would also leave out the public ones that are defined in a hidden module.
    options = "-Z unstable-options --output-format json --document-hidden-items"
    flags = {"RUSTC_BOOTSTRAP": "1", "RUSTDOCFLAGS": options}
    command = ["cargo", "doc", "--quiet", "--no-deps", "--lib", *(f"--package={name}" for name in names)]
    subprocess.run(command, cwd=ROOT, env=os.environ | flags, check=True)
    crates = {name: Crate(folder / "doc" / f"{name}.json") for name in (name.replace("-", "_") for name in names)}
    for crate in crates.values():
        for path, item in crate.public_items():
            if item:
                PUBLIC_PATHS.setdefault(tuple(crate.doc["paths"][str(item["id"])]["path"]), path)
    lines = [line for crate in crates.values() for line in crate.uses()]
    body = "".join(f"    {line.replace('& ', '&').replace('f<>', 'f')}\n" for line in lines)
    return f"// Written by .ci/freeze.py. Never edit it: programs like this one exist.\n{{\n{body}}}\n"


def python() -> dict[str, list[list[str]] | None]:
    """Each public name, with the name, kind and default of its parameters if it is a function."""
    package = importlib.import_module("todd")
    found: dict[str, Any] = {name: getattr(package, name) for name in package.__all__}
    for name, value in list(found.items()):
        if inspect.isclass(value) and not issubclass(value, Exception):
            members = [*dir(value), *getattr(value, "__dataclass_fields__", ())]
            found |= {f"{name}.{member}": getattr(value, member, None) for member in members if member[0] != "_"}
    return {
        name: [[p.name, p.kind.name, repr(p.default)] for p in inspect.signature(value).parameters.values()]
        if inspect.isfunction(value)
        else None
        for name, value in sorted(found.items())
    }


if __name__ == "__main__":
    target = Path(sys.argv[2]) if len(sys.argv) > 2 else ROOT / "fixtures" / "released"
    target.mkdir(exist_ok=True)
    (target / f"{sys.argv[1]}.rs").write_text(rust())
    rows = (f" {json.dumps(name)}: {json.dumps(parameters)}" for name, parameters in python().items())
    (target / f"{sys.argv[1]}.json").write_text("{\n" + ",\n".join(rows) + "\n}\n")
