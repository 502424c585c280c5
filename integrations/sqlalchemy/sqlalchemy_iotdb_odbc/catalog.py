"""ODBC's catalog functions. SQLAlchemy's schema is ODBC's catalog, which is IoTDB's database."""

import re

import pyodbc


def database_of(cursor: pyodbc.Cursor, schema: str | None) -> str:
    return schema or str(cursor.connection.getinfo(pyodbc.SQL_DATABASE_NAME))


def databases(cursor: pyodbc.Cursor) -> list[str]:
    return [row.table_cat for row in cursor.tables(catalog="%", schema="", table="")]


def tables(cursor: pyodbc.Cursor, schema: str | None, name: str | None = None) -> list[pyodbc.Row]:
    # To ODBC, an empty name means all.
    database = database_of(cursor, schema)
    if not database or name == "":
        return []
    return cursor.tables(catalog=_pattern(database), table=_pattern(name) if name else "%").fetchall()


def columns(cursor: pyodbc.Cursor, schema: str | None, table: str) -> list[pyodbc.Row]:
    database = database_of(cursor, schema)
    return cursor.columns(catalog=database, table=_pattern(table)).fetchall() if database and table else []


def key_of(cursor: pyodbc.Cursor, schema: str | None, table: str) -> list[str]:
    """The time, and then the tags."""
    database = database_of(cursor, schema)
    names = [row.column_name for row in cursor.primaryKeys(table, catalog=database)] if database and table else []
    if len(names) < 2:
        return names
    times = {row.column_name for row in columns(cursor, database, table) if row.type_name == "TIMESTAMP"}
    return sorted(names, key=lambda name: name not in times)


def _pattern(name: str) -> str:
    return re.sub(r"[\\%_]", r"\\\g<0>", name)
