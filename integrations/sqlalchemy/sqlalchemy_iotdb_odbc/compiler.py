"""SQL as the driver takes it, which is mostly standard."""

import re
from typing import TYPE_CHECKING, Any, cast

from sqlalchemy import Column, exc, schema, types
from sqlalchemy.sql import compiler

if TYPE_CHECKING:
    from .dialect import IoTDBDialect


class Preparer(compiler.IdentifierPreparer):
    def _requires_quotes(self, value: str) -> bool:
        # The reserved words differ by model and release.
        return True


class StatementCompiler(compiler.SQLCompiler):
    def limit_clause(self, select: Any, **kw: Any) -> str:
        parts = {"LIMIT": select._limit_clause, "OFFSET": select._offset_clause}
        return "".join(f" {word} {self.process(count, **kw)}" for word, count in parts.items() if count is not None)


class TypeCompiler(compiler.GenericTypeCompiler):
    def visit_float(self, type_: types.Float[Any], **kw: Any) -> str:
        # IoTDB's FLOAT has 32 bits, and Python's float 64.
        return "REAL" if type_.precision is not None and type_.precision <= 24 else "DOUBLE PRECISION"

    visit_FLOAT = visit_float

    def visit_datetime(self, type_: types.DateTime, **kw: Any) -> str:
        return "TIMESTAMP"

    def visit_text(self, type_: types.Text, **kw: Any) -> str:
        # pandas gives Text for all strings and no key. As VARCHAR they are tags, which keep rows of one time apart.
        column = kw.get("type_expression")
        return "VARCHAR" if isinstance(column, Column) and not column.table.primary_key else "TEXT"

    def visit_unicode_text(self, type_: types.UnicodeText, **kw: Any) -> str:
        return self.visit_text(type_, **kw)


class DDLCompiler(compiler.DDLCompiler):
    def visit_create_index(self, create: schema.CreateIndex, *args: Any, **kw: Any) -> str:
        """IoTDB has no indexes. A plain one changes no answer, and pandas asks for one by default, so nothing is sent."""
        if create.element.unique:
            raise exc.CompileError("IoTDB has no unique indexes. Put the time and the text columns in a primary key")
        return ""

    def visit_drop_index(self, drop: schema.DropIndex, **kw: Any) -> str:
        return ""

    def visit_create_schema(self, create: schema.CreateSchema, **kw: Any) -> str:
        return f"CREATE DATABASE {'IF NOT EXISTS ' if create.if_not_exists else ''}{self._database(create.element)}"

    def visit_drop_schema(self, drop: schema.DropSchema, **kw: Any) -> str:
        if not drop.cascade:
            raise exc.CompileError("IoTDB drops a database with all its tables. Say so with cascade=True")
        return f"DROP DATABASE {'IF EXISTS ' if drop.if_exists else ''}{self._database(drop.element)}"

    def _database(self, name: str) -> str:
        if not cast("IoTDBDialect", self.dialect).is_tree_model:
            return self.preparer.quote(name)
        if not re.fullmatch(r"root(\.(\w+|`([^`]|``)+`))+", name):
            raise exc.CompileError(f"A database of the tree model is a path such as root.plant, not {name!r}")
        return name
