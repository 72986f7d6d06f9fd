#!/usr/bin/env python3
"""Writes C++ that uses every name of a release in each way that docs/library.md promises.

Usage: use_interface.py <interface.tsv> <output.cpp> [<not_kept.tsv>]
The compiler's errors name the line of interface.tsv that no longer holds.
"""

import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Callable

PREAMBLE = """#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

template <typename Type>
using Is = Type;
"""


@dataclass
class Entry:
    line: int
    kind: str
    name: str
    details: list[str]

    @property
    def namespace(self) -> str:
        return "multipfa::" + self.name.split("::")[0]

    @property
    def scope(self) -> str:
        return self.name.rpartition("::")[0]

    @property
    def last_name(self) -> str:
        return self.name.rpartition("::")[2]


def declared(types: list[str]) -> str:
    return ", ".join(f"Is<{kind.rstrip('=')}> a{at}" for at, kind in enumerate(types))


def passed(types: list[str]) -> list[str]:
    return [f"static_cast<decltype(a{at})&&>(a{at})" for at in range(len(types))]


def calls(entry: Entry, result: str, callee: str, types: list[str], first: str = "") -> str:
    """With all arguments, and without those that have a default. The linker then needs the definition."""
    needed = [kind for kind in types if not kind.endswith("=")]
    return " ".join(f"Is<{result}> call_{entry.line}_{len(given)}({', '.join(filter(None, [first, declared(given)]))})"
                    f" {{ return {callee}({', '.join(passed(given))}); }}"
                    for given in ([types] if needed == types else [types, needed]))


def override(method: Entry) -> str:
    result, *types = method.details
    return f"Is<{result}> {method.last_name}({declared(types)}) {'const' * ('const' in method.kind)} override;"


class Uses:
    """Each method turns one kind of entry into one line of C++."""

    def __init__(self, entries: list[Entry], not_kept: set[tuple[str, str]]) -> None:
        self.entries = entries
        self.not_kept = not_kept
        self.overloads = Counter(entry.name for entry in entries if entry.kind.endswith(("function", "method")))

    def find(self, kind: str, name: str) -> list[Entry]:
        return [entry for entry in self.entries if (entry.kind, entry.name) == (kind, name)]

    def holds_references(self, name: str) -> bool:
        return any("& " in field for entry in self.find("fields", name) for field in entry.details)

    def pure_methods(self, name: str) -> list[Entry]:
        own = [method for method in self.entries if method.scope == name and "pure" in method.kind]
        return own + [method for base in self.find("base", name) for method in self.pure_methods(base.details[0])]

    def traits(self, entry: Entry) -> str:
        tests = [f"std::{trait}" if trait == "equality_comparable" else f"std::is_{trait}_v" for trait in entry.details]
        code = [f"static_assert({test}<{entry.name}>);" for test in tests]
        pure = self.pure_methods(entry.name)
        if any(method.scope == entry.name for method in pure):
            code += sorted({f"using namespace {method.namespace};" for method in pure})
            code.append(f"struct Derived{entry.line} : {entry.name} {{ {' '.join(map(override, pure))} }};")
            code.append(f"static_assert(!std::is_abstract_v<Derived{entry.line}>);")
        return " ".join(code)

    def base(self, entry: Entry) -> str:
        return f"static_assert(std::derived_from<{entry.name}, {entry.details[0]}>);"

    def fields(self, entry: Entry) -> str:
        types = [field.rpartition(" ")[0] for field in entry.details]
        names = [field.rpartition(" ")[2] for field in entry.details]
        code = [f"static_assert(std::is_same_v<decltype({entry.name}::{name}), {kind}>);"
                for kind, name in zip(types, names)]
        if "aggregate" not in self.find("traits", entry.name)[0].details:
            return " ".join(code)
        bases = [base.details[0] for base in self.find("base", entry.name)]
        code.append(f"{entry.name} by_place_{entry.line}({declared(bases + types)})"
                    f" {{ return {{{', '.join(passed(bases + types))}}}; }}")
        if not bases:
            named = ", ".join(f".{name} = {value}" for name, value in zip(names, passed(types)))
            code.append(f"{entry.name} by_name_{entry.line}({declared(types)}) {{ return {{{named}}}; }}")
        if not bases and not self.holds_references(entry.name):
            # A new member among others of its type would take their values without an error.
            code.append(f"struct Then{entry.line} {{ {declared(types).replace(', Is<', '; Is<')}; }};")
            code += [f"static_assert(offsetof({entry.name}, {name}) == offsetof(Then{entry.line}, a{at}));"
                     for at, name in enumerate(names)]
        return " ".join(code)

    def binding(self, entry: Entry) -> str:
        value = f"value_{entry.line}"
        bind = f"auto& [{', '.join(f'a{at}' for at in range(len(entry.details)))}] = {value};"
        same = " && ".join(f"&a{at} == &{value}.{name}" for at, name in enumerate(entry.details))
        if self.holds_references(entry.name):
            return f"bool binds_{entry.line}({entry.name}& {value}) {{ {bind} return {same}; }}"
        return f"extern {entry.name} {value}; static_assert([] {{ {bind} return {same}; }}());"

    def values(self, entry: Entry) -> str:
        return " ".join(f"static_assert(static_cast<long long>({entry.name}::{value.replace('=', ') == ')});"
                        for value in entry.details)

    def switch(self, entry: Entry) -> str:
        cases = " ".join(f"case {entry.name}::{value}:" for value in entry.details)
        return f"void switch_{entry.line}({entry.name} value) {{ switch (value) {{ {cases} break; }} }}"

    def address(self, entry: Entry, pointer: str) -> str:
        code = f"auto typed_{entry.line}() {{ return static_cast<{pointer}>(&{entry.name}); }}"
        if self.overloads[entry.name] == 1 and ("address", entry.name) not in self.not_kept:
            code += f" auto untyped_{entry.line}() {{ return &{entry.name}; }}"
        return code

    def function(self, entry: Entry) -> str:
        result, *types = entry.details
        return self.address(entry, f"Is<{result}> (*)({declared(types)})") + calls(entry, result, entry.name, types)

    def method(self, entry: Entry) -> str:
        result, *types = entry.details
        const = "const" * ("const" in entry.kind)
        code = self.address(entry, f"Is<{result}> ({entry.scope}::*)({declared(types)}) {const}")
        code += calls(entry, result, f"self.{entry.last_name}", types, f"{const} {entry.scope}& self")
        if "virtual" in entry.kind:
            code += f" struct Overrides{entry.line} : {entry.scope} {{ {override(entry)} }};"
        return code

    def constructor(self, entry: Entry) -> str:
        return calls(entry, entry.name, entry.name, entry.details)

    def constant(self, entry: Entry) -> str:
        return f"static_assert(std::is_same_v<decltype({entry.name}), {entry.details[0]}>);"

    def alias(self, entry: Entry) -> str:
        return f"static_assert(std::is_same_v<{entry.name}, {entry.details[0]}>);"

    def name(self, entry: Entry) -> str:
        return f"using {entry.name};"


def forward_declaration(entry: Entry) -> str:
    keyword, *underlying = entry.details
    return f"namespace multipfa::{entry.scope} {{ {keyword} {' : '.join([entry.last_name, *underlying])}; }}"


def source_of(interface: Path, not_kept: set[tuple[str, str]]) -> str:
    rows = [line.split("\t") for line in interface.read_text().splitlines()]
    entries = [Entry(line, row[0], row[1], row[2:]) for line, row in enumerate(rows, 1)]
    uses = Uses(entries, not_kept)
    before, after = [], []
    for entry in entries:
        place = f'#line {entry.line} "{interface}"\n'
        is_kept = (entry.kind, entry.name) not in not_kept
        if entry.kind == "header":
            # The names that follow must come from this header, and not from a later one.
            after.append(f"{place}#include <{entry.name}>\n")
        elif entry.kind == "declaration":
            before += [f"{place}{forward_declaration(entry)}\n"] * is_kept
        elif is_kept or entry.kind == "binding":
            use: Callable[[Entry], str] = getattr(uses, entry.kind.split()[-1])
            code = f"{place}namespace {entry.namespace}::used {{ {use(entry)} }}\n"
            after.append(code if is_kept else f"#ifdef MULTIPFA_BIND_AS_1_0\n{code}#endif\n")
    return "".join([PREAMBLE, *before, *after])


def main() -> None:
    interface, output, *exceptions = map(Path, sys.argv[1:])
    rows = [line.split("\t") for path in exceptions for line in path.read_text().splitlines()]
    output.write_text(source_of(interface, {(use, name) for release, use, name in rows
                                            if release == interface.parent.name}))


if __name__ == "__main__":
    main()
