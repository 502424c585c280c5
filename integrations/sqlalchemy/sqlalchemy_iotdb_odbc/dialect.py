"""Connecting, executing and reflecting."""

import re
from collections.abc import Sequence
from contextlib import closing
from typing import Any, cast

import pyodbc
from sqlalchemy import URL, Connection, exc, types, util
from sqlalchemy.engine import default, interfaces, reflection

from . import catalog, compiler, parameters, row_keys
from .clock import Clock, zone_named
from .context import ExecutionContext
from .types import REFLECTED_TYPES, Date, Timestamp
from .url import connection_string, keys_of

SQL_IC_SENSITIVE = 3


def _cursor(connection: Connection) -> closing[pyodbc.Cursor]:
    return closing(cast(pyodbc.Cursor, connection.connection.cursor()))


def _pass_on_warnings(cursor: pyodbc.Cursor) -> None:
    for state, message in cursor.messages or ():
        util.warn(f"{state} {message!s}")


class IoTDBDialect(default.DefaultDialect):
    name = "iotdb"
    driver = "odbc"
    default_paramstyle = "qmark"
    execution_ctx_cls = ExecutionContext
    preparer = compiler.Preparer
    statement_compiler = compiler.StatementCompiler
    ddl_compiler = compiler.DDLCompiler
    type_compiler_cls = compiler.TypeCompiler
    colspecs = {types.DateTime: Timestamp, types.Date: Date}  # noqa: RUF012

    supports_statement_cache = True
    supports_native_boolean = True
    supports_multivalues_insert = True
    supports_alter = False
    supports_empty_insert = False
    supports_sane_multi_rowcount = False
    postfetch_lastrowid = False

    def __init__(self, fast_executemany: bool = True, **kw: Any) -> None:
        super().__init__(**kw)
        self.fast_executemany = fast_executemany
        self.clock = Clock()
        self.is_tree_model = False

    @classmethod
    def import_dbapi(cls) -> Any:
        return pyodbc

    def create_connect_args(self, url: URL) -> interfaces.ConnectArgsType:
        keys = keys_of(url)
        self.clock.zone = zone_named(keys["timezone"])
        return [connection_string(keys)], {}

    def initialize(self, connection: Connection) -> None:
        super().initialize(connection)
        with _cursor(connection) as cursor:
            self.is_tree_model = cursor.connection.getinfo(pyodbc.SQL_IDENTIFIER_CASE) == SQL_IC_SENSITIVE
            self.clock.ticks_per_second = 10 ** cursor.getTypeInfo(pyodbc.SQL_TYPE_TIMESTAMP).fetchall()[0].maximum_scale

    def _get_server_version_info(self, connection: Connection) -> tuple[int, ...]:
        with _cursor(connection) as cursor:
            return tuple(map(int, re.findall(r"\d+", cursor.connection.getinfo(pyodbc.SQL_DBMS_VER))[:3]))

    def _get_default_schema_name(self, connection: Connection) -> Any:
        with _cursor(connection) as cursor:
            return catalog.database_of(cursor, None) or None

    def is_disconnect(self, e: Exception, connection: Any, cursor: Any) -> bool:
        state = str(e.args[0]) if isinstance(e, pyodbc.Error) and e.args else ""
        return state.startswith("08") or "closed connection" in state or "connection has been closed" in state

    def do_ping(self, dbapi_connection: Any) -> bool:
        # The driver answers SELECT 1 by itself.
        with closing(dbapi_connection.cursor()) as cursor:
            cursor.execute("SHOW VERSION")
        return True

    def get_isolation_level_values(self, dbapi_conn: Any) -> list[interfaces.IsolationLevel]:
        return ["READ UNCOMMITTED", "AUTOCOMMIT"]

    def get_isolation_level(self, dbapi_connection: Any) -> interfaces.IsolationLevel:
        return "READ UNCOMMITTED"

    def set_isolation_level(self, dbapi_connection: Any, level: interfaces.IsolationLevel) -> None:
        dbapi_connection.autocommit = level == "AUTOCOMMIT"

    def detect_autocommit_setting(self, dbapi_conn: Any) -> bool:
        return bool(dbapi_conn.autocommit)

    def do_rollback(self, dbapi_connection: Any) -> None:
        try:
            dbapi_connection.rollback()
        except pyodbc.Error as error:
            if error.args[0] != "HYC00":
                raise
            # An error here would hide the one that caused the rollback.
            dbapi_connection.commit()
            util.warn("IoTDB has no transactions, so what was written stays in spite of the rollback")

    def do_execute(self, cursor: Any, statement: str, values: Any, context: Any = None) -> None:
        if not statement and context is not None and context.isddl:
            return
        is_insert = self._check_insert(context)
        values, sizes = parameters.single(values)
        cursor.setinputsizes(sizes)
        cursor.execute(statement, values)
        if is_insert:
            # pandas asks once the cursor is closed.
            context._rowcount = cursor.rowcount
        _pass_on_warnings(cursor)

    def do_execute_no_params(self, cursor: Any, statement: str, context: Any = None) -> None:
        self.do_execute(cursor, statement, (), context)

    def do_executemany(self, cursor: Any, statement: str, rows: Sequence[Any], context: Any = None) -> None:
        is_insert = self._check_insert(context)
        cursor.fast_executemany = self.fast_executemany
        for array, sizes in parameters.arrays_of(rows, self.clock):
            cursor.setinputsizes(sizes)
            cursor.executemany(statement, array)
            _pass_on_warnings(cursor)
        if is_insert:
            # pyodbc gives -1.
            context._rowcount = len(rows)

    def _check_insert(self, context: Any) -> bool:
        """Whether the statement is an insert() of values. Raises if it would lose rows."""
        if context is None or not context.isinsert or context.compiled.compile_state.statement.select is not None:
            return False
        if not context.execution_options.get(row_keys.MERGE_OPTION):
            with _cursor(context.root_connection) as cursor:
                row_keys.check_insert(self, context, cursor)
        return True

    def _tables(self, connection: Connection, schema: str | None, name: str | None = None) -> list[pyodbc.Row]:
        with _cursor(connection) as cursor:
            return catalog.tables(cursor, schema, name)

    def _table(self, connection: Connection, schema: str | None, name: str) -> pyodbc.Row:
        for row in self._tables(connection, schema, name):
            return row
        raise exc.NoSuchTableError(f"{schema}.{name}" if schema else name)

    @reflection.cache
    def get_schema_names(self, connection: Connection, **kw: Any) -> list[str]:
        with _cursor(connection) as cursor:
            return catalog.databases(cursor)

    @reflection.cache
    def get_table_names(self, connection: Connection, schema: str | None = None, **kw: Any) -> list[str]:
        return [row.table_name for row in self._tables(connection, schema) if "VIEW" not in row.table_type]

    @reflection.cache
    def get_view_names(self, connection: Connection, schema: str | None = None, **kw: Any) -> list[str]:
        return [row.table_name for row in self._tables(connection, schema) if "VIEW" in row.table_type]

    @reflection.cache
    def has_table(self, connection: Connection, table_name: str, schema: str | None = None, **kw: Any) -> bool:
        self._ensure_has_table_connection(connection)
        return bool(self._tables(connection, schema, table_name))

    @reflection.cache
    def get_columns(
        self, connection: Connection, table_name: str, schema: str | None = None, **kw: Any
    ) -> list[interfaces.ReflectedColumn]:
        with _cursor(connection) as cursor:
            rows = catalog.columns(cursor, schema, table_name)
        if not rows:
            raise exc.NoSuchTableError(f"{schema}.{table_name}" if schema else table_name)
        return [
            {
                "name": row.column_name,
                "type": REFLECTED_TYPES.get(row.type_name, types.NullType)(),
                "nullable": bool(row.nullable),
                "default": None,
                "comment": row.remarks or None,
            }
            for row in rows
        ]

    @reflection.cache
    def get_pk_constraint(
        self, connection: Connection, table_name: str, schema: str | None = None, **kw: Any
    ) -> interfaces.ReflectedPrimaryKeyConstraint:
        with _cursor(connection) as cursor:
            names = catalog.key_of(cursor, schema, table_name)
        if not names:
            self._table(connection, schema, table_name)
        return {"name": None, "constrained_columns": names}

    @reflection.cache
    def get_table_comment(
        self, connection: Connection, table_name: str, schema: str | None = None, **kw: Any
    ) -> interfaces.ReflectedTableComment:
        return {"text": self._table(connection, schema, table_name).remarks or None}

    @reflection.cache
    def _get_none(self, connection: Connection, table_name: str, schema: str | None = None, **kw: Any) -> list[Any]:
        self._table(connection, schema, table_name)
        return []

    get_foreign_keys = get_indexes = get_unique_constraints = get_check_constraints = _get_none
