"""Lays out the rows of a large INSERT by column. SQLAlchemy's own loop over the cells takes longer than storing them."""

from operator import itemgetter
from typing import Any

from sqlalchemy.engine import default

FEW_ROWS = 100


class ExecutionContext(default.DefaultExecutionContext):
    @classmethod
    def _init_compiled(  # type: ignore[override]
        cls, dialect: Any, connection: Any, pooled: Any, options: Any, compiled: Any, rows: Any, *args: Any, **kw: Any
    ) -> Any:
        columns = _plain_columns(compiled, rows) if len(rows) > FEW_ROWS else None
        laid_out = rows if columns is None else rows[:2]
        context: Any = super()._init_compiled(dialect, connection, pooled, options, compiled, laid_out, *args, **kw)
        if columns is not None:
            processors = map(compiled._bind_processors.get, compiled.positiontup)
            processed = (map(process, column) if process else column for process, column in zip(processors, columns, strict=True))
            context.parameters = list(zip(*processed, strict=True))
            context.compiled_parameters = rows
        return context


def _plain_columns(compiled: Any, rows: Any) -> list[list[Any]] | None:
    """Each marker's values, if every row holds just those and SQLAlchemy has nothing to add."""
    if not compiled.isinsert or compiled.insert_prefetch or any(bind.key != name for bind, name in compiled.bind_names.items()):
        return None
    names = compiled.positiontup
    if set(map(type, rows)) != {dict} or set(map(len, rows)) != {len(set(names))}:
        return None
    try:
        return [list(map(itemgetter(name), rows)) for name in names] or None
    except KeyError:
        return None
