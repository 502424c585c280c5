"""Drives LibreOffice Base, without a window, through a data source and the row set that its table view shows."""

import os
import subprocess
import time
from datetime import date, datetime

import uno
from cells import argument, command, connection_string, rows, show, types
from com.sun.star.connection import NoConnectException
from com.sun.star.sdb import CommandType
from com.sun.star.sdbc import DataType
from com.sun.star.util import Date, DateTime

PIPE = f"pipe,name=iotdb_odbc_{os.getpid()};urp"
GETTERS = {
    DataType.BIT: lambda row, i: row.getBoolean(i),
    DataType.INTEGER: lambda row, i: row.getInt(i),
    DataType.BIGINT: lambda row, i: row.getLong(i),
    DataType.REAL: lambda row, i: row.getFloat(i),
    DataType.DOUBLE: lambda row, i: row.getDouble(i),
    DataType.VARCHAR: lambda row, i: row.getString(i),
    DataType.LONGVARBINARY: lambda row, i: row.getBytes(i).value,
    DataType.DATE: lambda row, i: row.getDate(i),
    DataType.TIMESTAMP: lambda row, i: row.getTimestamp(i),
}
SETTERS = {
    "BLOB": ("setBytes", DataType.LONGVARBINARY),
    "BOOLEAN": ("setBoolean", DataType.BIT),
    "DATE": ("setDate", DataType.DATE),
    "DATETIME": ("setTimestamp", DataType.TIMESTAMP),
    "DOUBLE": ("setDouble", DataType.DOUBLE),
    "FLOAT": ("setFloat", DataType.REAL),
    "INT32": ("setInt", DataType.INTEGER),
    "INT64": ("setLong", DataType.BIGINT),
    "STRING": ("setString", DataType.VARCHAR),
    "TEXT": ("setString", DataType.VARCHAR),
    "TIMESTAMP": ("setLong", DataType.BIGINT),
}


def reach(office):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    while office.poll() is None:
        try:
            return resolver.resolve(f"uno:{PIPE};StarOffice.ServiceManager")
        except NoConnectException:
            time.sleep(0.1)
    raise RuntimeError(f"LibreOffice ended with {office.returncode}")


def to_uno(value):
    if isinstance(value, datetime):
        return DateTime(value.microsecond * 1000, value.second, value.minute, value.hour, value.day, value.month, value.year, False)
    if isinstance(value, date):
        return Date(value.day, value.month, value.year)
    return uno.ByteSequence(value) if isinstance(value, bytes) else value


def from_uno(value):
    if isinstance(value, DateTime):
        return datetime(value.Year, value.Month, value.Day, value.Hours, value.Minutes, value.Seconds, value.NanoSeconds // 1000)
    return date(value.Year, value.Month, value.Day) if isinstance(value, Date) else value


def bind(statement, row):
    for i, (kind, value) in enumerate(zip(types, row), 1):
        setter, code = SETTERS[kind]
        if value is None:
            statement.setNull(i, code)
        else:
            getattr(statement, setter)(i, to_uno(value))


def read_cell(result, i, getter):
    value = getter(result, i)
    return None if result.wasNull() else from_uno(value)


def read_rows(result):
    columns = result.getMetaData()
    getters = [GETTERS[columns.getColumnType(i + 1)] for i in range(columns.getColumnCount())]
    while result.next():
        yield [read_cell(result, i, getter) for i, getter in enumerate(getters, 1)]
    # Left to be released in the background, it crashes LibreOffice if its connection closes first.
    result.close()


def open_table(services, connection, **properties):
    row_set = services.createInstance("com.sun.star.sdb.RowSet")
    for name, value in dict(properties, ActiveConnection=connection, CommandType=CommandType.TABLE, Command=argument).items():
        setattr(row_set, name, value)
    row_set.execute()
    return row_set


def run(services):
    source = services.createInstance("com.sun.star.sdb.DatabaseContext").createInstance()
    source.URL = "sdbc:odbc:" + connection_string.removeprefix("DSN=")
    connection = source.getConnection("root", "root")
    tables = connection.getTables()
    match command:
        case "tables":
            # Base knows a table by its full name.
            show((*name.rsplit(".", 1), tables.getByName(name).Type) for name in tables.getElementNames() if name.startswith(argument))
        case "columns":
            columns = tables.getByName(argument).getColumns()
            show((name, columns.getByName(name).TypeName) for name in columns.getElementNames())
        case "write":
            statement = connection.prepareStatement(argument)
            for row in rows:
                bind(statement, row)
                statement.executeUpdate()
        case "read":
            statement = connection.prepareStatement(argument)
            for row in rows:
                bind(statement, row)
            show(read_rows(statement.executeQuery()))
        case "open":
            show(read_rows(open_table(services, connection)))
        case "sort":
            quote = connection.getMetaData().getIdentifierQuoteString()
            column = f"{quote}c_int32{quote}"
            show(read_rows(open_table(services, connection, Filter=f"{column} > 246", ApplyFilter=True, Order=f"{column} DESC")))
        case _:
            raise ValueError(command)
    connection.close()


with subprocess.Popen(["soffice", "--headless", "--norestore", f"--accept={PIPE}"], stdout=subprocess.DEVNULL) as office:
    services = reach(office)
    try:
        run(services)
    finally:
        services.createInstance("com.sun.star.frame.Desktop").terminate()
