"""The types that need more than SQLAlchemy's defaults."""

from collections.abc import Callable
from datetime import datetime
from typing import TYPE_CHECKING, Any, cast

from sqlalchemy import ColumnElement, Dialect, sql, types

if TYPE_CHECKING:
    from .dialect import IoTDBDialect

REFLECTED_TYPES: dict[str, type[types.TypeEngine[Any]]] = {
    "BOOLEAN": types.BOOLEAN,
    "INT32": types.INTEGER,
    "INT64": types.BIGINT,
    "FLOAT": types.REAL,
    "DOUBLE": types.DOUBLE,
    "STRING": types.VARCHAR,
    "TEXT": types.TEXT,
    "BLOB": types.BLOB,
    "DATE": types.DATE,
    "TIMESTAMP": types.TIMESTAMP,
}


class Timestamp(types.DateTime):
    """With timezone=True it is read as ticks, since ODBC's date and time cannot tell the two repeated hours apart."""

    def column_expression(self, column: ColumnElement[datetime]) -> ColumnElement[datetime]:
        return sql.type_coerce(sql.cast(column, types.BIGINT), self) if self.timezone else column

    def result_processor(self, dialect: Dialect, coltype: object) -> Callable[[Any], Any] | None:
        if not self.timezone:
            return None
        clock = cast("IoTDBDialect", dialect).clock

        def process(value: int | datetime | None) -> datetime | None:
            # Textual SQL has no cast.
            if isinstance(value, datetime):
                return value.replace(tzinfo=clock.zone)
            return None if value is None else clock.datetime_of(value)

        return process

    def literal_processor(self, dialect: Dialect) -> Callable[[datetime], str]:
        return lambda value: f"TIMESTAMP '{value.isoformat(' ')}'"


class Date(types.Date):
    def literal_processor(self, dialect: Dialect) -> Callable[[Any], str]:
        return lambda value: f"DATE '{value.year:04}-{value.month:02}-{value.day:02}'"
