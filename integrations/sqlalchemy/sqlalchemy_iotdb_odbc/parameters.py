"""Values on their way to pyodbc."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from operator import attrgetter, itemgetter
from typing import Any

from pyodbc import SQL_TYPE_TIMESTAMP, SQL_VARBINARY, SQL_WVARCHAR
from sqlalchemy import util

from .clock import Clock

ARRAY_BYTES = 32 << 20
ARRAY_ROWS = 50_000

Row = Sequence[Any]
InputSize = tuple[int, int, int] | None


def single(row: Row) -> tuple[Row, list[InputSize]]:
    """pyodbc drops a datetime's zone and cuts its fraction, so it goes as text that is declared a timestamp."""
    values = [value.isoformat(" ") if isinstance(value, datetime) else value for value in row]
    return values, [(SQL_TYPE_TIMESTAMP, 29, 9) if isinstance(value, datetime) else None for value in row]


def arrays_of(rows: Sequence[Row], clock: Clock) -> Iterator[tuple[Sequence[Row], list[InputSize]]]:
    """Parts the rows for fast_executemany, each part with its input sizes.

    Without them, pyodbc reserves the declared size for every text and BLOB, and refuses a longer one.
    """
    for start in range(0, len(rows), ARRAY_ROWS):
        part = rows[start : start + ARRAY_ROWS]
        sizes: list[InputSize] = []
        for index in range(len(part[0])):
            column = list(map(itemgetter(index), part))
            kinds = set(map(type, column))
            sizes.append(_input_size(column, kinds))
            times = _only(datetime, column, kinds)
            _warn_of_fractions(times, clock)
            if any(map(attrgetter("tzinfo"), times)):
                part = [_with_ticks(row, index, clock) for row in part]
        step = max(1, ARRAY_BYTES // sum((2 * size[1] + 8 if size else 24 for size in sizes), 1))
        for first in range(0, len(part), step):
            yield part[first : first + step], sizes


def _warn_of_fractions(times: Sequence[datetime], clock: Clock) -> None:
    """pyodbc cuts them before the driver could warn."""
    if any(fraction * clock.ticks_per_second % 1_000_000 for fraction in set(map(attrgetter("microsecond"), times))):
        util.warn("The server keeps milliseconds, so finer fractions of a second are cut off")


def _only(kind: Any, column: list[Any], kinds: set[type]) -> list[Any]:
    # Looking at each value costs more than sending it, and most columns hold one type.
    matches = [issubclass(each, kind) for each in kinds]
    if all(matches):
        return column
    return [value for value in column if isinstance(value, kind)] if any(matches) else []


def _input_size(column: list[Any], kinds: set[type]) -> InputSize:
    if texts := _only(str, column, kinds):
        # A character takes up to two UTF-16 units. To pyodbc, a size of 0 means data at execution.
        return SQL_WVARCHAR, 2 * max(map(len, texts)) + 1, 0
    if blobs := _only(bytes | bytearray, column, kinds):
        return SQL_VARBINARY, max(map(len, blobs)) + 1, 0
    return (SQL_WVARCHAR, 1, 0) if kinds == {type(None)} else None


def _with_ticks(row: Row, index: int, clock: Clock) -> Row:
    value = row[index]
    return (*row[:index], clock.ticks_of(value), *row[index + 1 :]) if isinstance(value, datetime) else row
