"""Refuses an INSERT that would lose rows.

IoTDB merges rows with the same time and tags. The driver warns of those within one request, but a frame takes several requests,
and may meet rows that are already stored.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from functools import cache
from operator import itemgetter
from typing import TYPE_CHECKING, Any

import pyodbc
from sqlalchemy import BindParameter, ColumnClause

from . import catalog
from .clock import Clock

if TYPE_CHECKING:
    from .dialect import IoTDBDialect

MERGE_OPTION = "iotdb_merge_rows"
MOST_LISTED_TAGS = 100
NOTHING_STORED = "This INSERT stored nothing"


def check_insert(dialect: "IoTDBDialect", context: Any, cursor: pyodbc.Cursor) -> None:
    table = context.compiled.compile_state.dml_table
    schema = (context.execution_options.get("schema_translate_map") or {}).get(table.schema, table.schema)
    names = catalog.key_of(cursor, schema, table.name)
    if not names and not dialect.is_tree_model:
        return
    by_name = {column.name.lower(): column for column in table.columns}
    # An INSERT makes a device that is missing.
    names = names or ["Time"]
    if dialect.is_tree_model:
        _check_measurements(context, [column for column in table.columns if column.name.lower() != "time"])
    given = [_values_of(context, by_name.get(name.lower())) for name in names]
    columns = [values for values in given if values is not None]
    if len(columns) < len(given):
        return
    times, *tags = columns
    if None in times and names[0].lower() in map(str.lower, context.compiled_parameters[0]):
        raise pyodbc.IntegrityError(
            "23000", f"{times.count(None)} of the {len(times)} rows have NULL for the time. {NOTHING_STORED}"
        )
    tags = [_as_texts(values) for values in tags]
    ticks = _as_ticks(times, dialect.clock)
    # Keeping a tuple for each row would keep the garbage collector busy, so hashes go first.
    hashes = set(map(hash, zip(ticks, *tags, strict=True)))
    keys = cache(lambda: Counter(zip(ticks, *tags, strict=True)))
    if len(hashes) < len(ticks) and (repeats := len(ticks) - len(keys())):
        key, _ = keys().most_common(1)[0]
        raise _refusal(f"{repeats} of the {len(ticks)} rows repeat the key of another", names, key, dialect.clock)

    known = [tick for tick in set(ticks) if isinstance(tick, int)]
    if not known or (dialect.is_tree_model and not catalog.key_of(cursor, schema, table.name)):
        return
    quote = dialect.identifier_preparer.quote_identifier
    time, *tag_names = map(quote, names)
    source = ".".join(quote(name) for name in (schema, table.name) if name)
    conditions, values = [f"{time} >= ? AND {time} <= ?"], [min(known), max(known)]
    for name, distinct in zip(tag_names, map(set, tags), strict=True):
        if len(distinct) <= MOST_LISTED_TAGS and None not in distinct:
            conditions.append(f"{name} IN ({', '.join('?' * len(distinct))})")
            values.extend(distinct)
    selected = ", ".join([f"CAST({time} AS BIGINT)", *tag_names])
    for row in cursor.execute(f"SELECT {selected} FROM {source} WHERE {' AND '.join(conditions)}", values):
        if hash(tuple(row)) in hashes and tuple(row) in keys():
            raise _refusal("A row has the key of one that is stored", names, tuple(row), dialect.clock)


def _values_of(context: Any, column: ColumnClause[Any] | None) -> list[Any] | None:
    """A column's value in each row, which is None where the INSERT leaves it out. None if SQL computes it."""
    state = context.compiled.compile_state
    rows: Sequence[Mapping[str, Any]] = context.compiled_parameters
    listed = state._multi_parameters or [state._dict_parameters or {}]
    if column is None:
        return [None] * (len(rows) * len(listed))
    values: list[Any] = []
    for index, given in enumerate(listed):
        name = f"{column.key}_m{index}" if state._multi_parameters else column.key
        if name not in rows[0] and state._multi_parameters and index == 0:
            name = column.key
        value = given.get(column.key, given.get(column))
        if name not in rows[0] and isinstance(value, BindParameter):
            name = value.key
        if name in rows[0]:
            values.extend(map(itemgetter(name), rows))
        elif value is None:
            values.extend([None] * len(rows))
        else:
            return None
    process = column.type.dialect_impl(context.dialect).bind_processor(context.dialect)
    return list(map(process, values)) if process else values


def _check_measurements(context: Any, columns: list[ColumnClause[Any]]) -> None:
    empty: Sequence[int] | None = None
    for column in columns:
        values = _values_of(context, column)
        if values is None:
            return
        empty = [row for row in (range(len(values)) if empty is None else empty) if values[row] is None]
        if not empty:
            return
    if empty:
        raise pyodbc.IntegrityError(
            "23000",
            f"A device cannot keep a row whose measurements are all NULL, and there are {len(empty)}. {NOTHING_STORED}. "
            f"Leave them out, or set the execution option {MERGE_OPTION}=True",
        )


def _as_texts(values: list[Any]) -> list[Any]:
    if set(map(type, values)) <= {str, type(None)}:
        return values
    return [value if value is None or isinstance(value, str) else str(value) for value in values]


def _as_ticks(times: list[Any], clock: Clock) -> list[Any]:
    def ticks_of(value: Any) -> Any:
        if not isinstance(value, datetime) and isinstance(value, str | date):
            try:
                value = datetime.fromisoformat(str(value))
            except ValueError:
                return value
        return clock.ticks_of(value) if isinstance(value, datetime) else value

    # Aware datetimes in the two repeated hours are equal to Python, so they cannot share an entry.
    distinct = set(times)
    if any(getattr(value, "tzinfo", None) for value in distinct):
        return list(map(ticks_of, times))
    return list(map({value: ticks_of(value) for value in distinct}.__getitem__, times))


def _refusal(cause: str, names: list[str], key: tuple[Any, ...], clock: Clock) -> pyodbc.IntegrityError:
    time, *tags = key
    shown = [str(clock.datetime_of(time)) if isinstance(time, int) else time or "now", *map(repr, tags)]
    return pyodbc.IntegrityError(
        "23000",
        f"{cause}, such as ({', '.join(names)}) = ({', '.join(shown)}), and IoTDB would merge them. {NOTHING_STORED}. "
        f"Make their times or tags differ, or set the execution option {MERGE_OPTION}=True to let them merge",
    )
