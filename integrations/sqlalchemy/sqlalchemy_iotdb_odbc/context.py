"""Lays out the rows of a large INSERT. SQLAlchemy's own loop over the cells takes longer than storing them."""

from operator import itemgetter
from typing import Any

from sqlalchemy import types
from sqlalchemy.engine import default

FEW_ROWS = 100


class ExecutionContext(default.DefaultExecutionContext):
    @classmethod
    def _init_compiled(  # type: ignore[override]
        cls, dialect: Any, connection: Any, pooled: Any, options: Any, compiled: Any, rows: Any, *args: Any, **kw: Any
    ) -> Any:
        plain = _plain_rows(compiled, rows) if len(rows) > FEW_ROWS else None
        laid_out = rows if plain is None else rows[:2]
        context: Any = super()._init_compiled(dialect, connection, pooled, options, compiled, laid_out, *args, **kw)
        if plain is not None:
            context.parameters = _processed(compiled, plain)
            context.compiled_parameters = rows
        return context


def _plain_rows(compiled: Any, rows: Any) -> list[Any] | None:
    """The markers' values, if every row holds just those and SQLAlchemy has nothing to add."""
    if not compiled.isinsert or compiled.insert_prefetch or any(bind.key != name for bind, name in compiled.bind_names.items()):
        return None
    names = compiled.positiontup
    if len(names) < 2 or set(map(type, rows)) != {dict} or set(map(len, rows)) != {len(set(names))}:
        return None
    try:
        return list(map(itemgetter(*names), rows))
    except KeyError:
        return None


def _processed(compiled: Any, rows: list[Any]) -> list[Any]:
    columns: list[Any] = []
    is_changed = False
    for index, name in enumerate(compiled.positiontup):
        column: Any = map(itemgetter(index), rows)
        process = compiled._bind_processors.get(name)
        is_boolean = type(compiled.binds[name].type) in (types.Boolean, types.BOOLEAN)
        if process and not (is_boolean and set(map(type, map(itemgetter(index), rows))) <= {bool, type(None)}):
            column, is_changed = map(process, column), True
        columns.append(column)
    return list(zip(*columns, strict=True)) if is_changed else rows
