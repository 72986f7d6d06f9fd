#!/usr/bin/python3
"""Lists all that a folder of installed headers offers, for released/<version>/interface.tsv.

Usage: list_interface.py <include folder>. It needs python3-clang, and is run once for each release.
Each line is a kind, a name within the namespace multipfa, and what use_interface.py needs to use that name.
"""

import re
import sys
from pathlib import Path
from typing import Iterator

from clang.cindex import AccessSpecifier, Cursor, CursorKind, Diagnostic, Index, TranslationUnit, Type

Row = list[str]

RECORDS = {CursorKind.STRUCT_DECL: "struct", CursorKind.CLASS_DECL: "class"}
ONLY_NAMED = {CursorKind.CLASS_TEMPLATE, CursorKind.FUNCTION_TEMPLATE, CursorKind.USING_DECLARATION}
TRAITS = ["std::is_aggregate_v", "std::is_default_constructible_v", "std::is_copy_constructible_v",
          "std::is_move_constructible_v", "std::is_copy_assignable_v", "std::equality_comparable"]
# These only serve the promise, and are no part of it.
MACHINERY = "multipfa/io/released.h"
BOUND_MEMBERS = "BoundMembers"


def in_include_order(folder: Path) -> list[str]:
    """Each header comes after those that it includes."""
    order: list[str] = []

    def visit(header: str) -> None:
        if header not in order:
            for included in re.findall(r'#include "(multipfa/.*)"', (folder / header).read_text()):
                visit(included)
            order.append(header)

    for path in sorted(folder.glob("multipfa/*/*.h")):
        visit(str(path.relative_to(folder)))
    return [header for header in order if header != MACHINERY]


def parse(folder: Path, source: str) -> Cursor:
    unit = Index.create().parse("all.cpp", ["-std=c++20", f"-I{folder}", "-isystem/usr/include/eigen3"],
                                [("all.cpp", source)], TranslationUnit.PARSE_SKIP_FUNCTION_BODIES)
    errors = [str(found) for found in unit.diagnostics if found.severity >= Diagnostic.Error]
    if errors:
        sys.exit("\n".join(errors))
    return unit.cursor


def spelt(kind: Type) -> str:
    """In a way that holds outside a class, too."""
    text: str = kind.spelling
    for at in range(kind.get_num_template_arguments()):
        argument = kind.get_template_argument_type(at).get_declaration()
        if argument.kind in RECORDS and argument.semantic_parent.kind in RECORDS:
            text = text.replace(f"<{argument.spelling}>", f"<{argument.type.spelling}>")
    return re.sub(r" ([&*])", r"\1", text.replace("multipfa::", ""))


def can_be_overridden(method: Cursor) -> bool:
    return method.is_virtual_method() and all(child.kind != CursorKind.CXX_FINAL_ATTR
                                              for child in method.semantic_parent.get_children())


def parameters(function: Cursor) -> Row:
    """One with a default ends in `=`."""
    return [spelt(parameter.type) + ("=" if any(token.spelling == "=" for token in parameter.get_tokens()) else "")
            for parameter in function.get_arguments()]


def member_rows(record: Cursor, name: str) -> Iterator[Row]:
    members = [child for child in record.get_children() if child.access_specifier == AccessSpecifier.PUBLIC]
    bases = [spelt(child.type) for child in members if child.kind == CursorKind.CXX_BASE_SPECIFIER]
    fields = [child for child in members if child.kind == CursorKind.FIELD_DECL]
    bound = [child.underlying_typedef_type.get_canonical().get_num_template_arguments()
             for child in members if child.spelling == BOUND_MEMBERS]
    yield from (["base", name, base] for base in bases)
    if fields:
        yield ["fields", name, *(f"{spelt(field.type)} {field.spelling}" for field in fields)]
    if fields and not bases and len(fields) == len(list(record.type.get_fields())):
        yield ["binding", name, *(field.spelling for field in fields[:bound[0] if bound else None])]
    for member in members:
        if member.kind == CursorKind.CONSTRUCTOR:
            if not member.is_copy_constructor() and not member.is_move_constructor():
                yield ["constructor", name, *parameters(member)]
        elif not (bound and member.spelling in (BOUND_MEMBERS, "get")):
            yield from rows_of(member, name)


def rows_of(cursor: Cursor, scope: str) -> Iterator[Row]:
    name = f"{scope}::{cursor.spelling}"
    is_member = cursor.semantic_parent is not None and cursor.semantic_parent.kind in RECORDS
    if cursor.kind in RECORDS:
        if not is_member:
            yield ["declaration", name, RECORDS[cursor.kind]]
        if cursor.is_definition():
            yield ["traits", name]
            yield from member_rows(cursor, name)
    elif cursor.kind == CursorKind.ENUM_DECL:
        if not is_member:
            yield ["declaration", name, "enum class", spelt(cursor.enum_type)]
        values = [value for value in cursor.get_children() if value.kind == CursorKind.ENUM_CONSTANT_DECL]
        yield ["values", name, *(f"{value.spelling}={value.enum_value}" for value in values)]
        yield ["switch", name, *(value.spelling for value in values)]
    elif cursor.kind == CursorKind.FUNCTION_DECL or cursor.is_static_method():
        yield ["function", name, spelt(cursor.result_type), *parameters(cursor)]
    elif cursor.kind == CursorKind.CXX_METHOD and not re.match(r"operator(=|==|<=>)$", cursor.spelling):
        words = ["pure"] * cursor.is_pure_virtual_method() + ["virtual"] * can_be_overridden(cursor)
        words += ["const"] * cursor.is_const_method()
        yield [" ".join([*words, "method"]), name, spelt(cursor.result_type), *parameters(cursor)]
    elif cursor.kind == CursorKind.VAR_DECL:
        yield ["constant", name, spelt(cursor.type)]
    elif cursor.kind == CursorKind.TYPE_ALIAS_DECL:
        yield ["alias", name, spelt(cursor.underlying_typedef_type)]
    elif cursor.kind in ONLY_NAMED and not is_member:
        yield ["name", name]


def declarations(namespace: Cursor, scope: str) -> Iterator[tuple[Cursor, str]]:
    for child in namespace.get_children():
        if child.kind != CursorKind.NAMESPACE:
            yield child, scope
        elif child.spelling != "overloaded":
            yield from declarations(child, f"{scope}::{child.spelling}".lstrip(":"))


def add_traits(rows: list[Row], folder: Path, includes: str) -> None:
    """Asks the compiler which of TRAITS each type has."""
    asked = [(row, trait) for row in rows if row[0] == "traits" for trait in TRAITS]
    answers = "".join(f"k{at} = {trait}<multipfa::{row[1]}>," for at, (row, trait) in enumerate(asked))
    *_, enum = parse(folder, f"{includes}#include <concepts>\nenum Answers {{{answers}}};").get_children()
    for (row, trait), answer in zip(asked, enum.get_children(), strict=True):
        if answer.enum_value:
            row.append(re.sub(r"std::(is_)?|_v$", "", trait))


def main() -> None:
    folder = Path(sys.argv[1]).resolve()
    by_header = {header: [["header", header]] for header in in_include_order(folder)}
    includes = "".join(f"#include <{header}>\n" for header in by_header)
    for top in parse(folder, includes).get_children():
        if top.kind == CursorKind.NAMESPACE and top.spelling == "multipfa":
            for cursor, scope in declarations(top, ""):
                header = str(Path(cursor.location.file.name).relative_to(folder))
                by_header.get(header, []).extend(rows_of(cursor, scope))
    rows = [row for header_rows in by_header.values() for row in header_rows]
    add_traits(rows, folder, includes)
    for row in rows:
        print(*row, sep="\t")


if __name__ == "__main__":
    main()
