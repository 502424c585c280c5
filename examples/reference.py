"""The reference scenario through pyodbc. It replaces the table test.fulltable.

    python reference.py [CONNECTION_STRING]
"""

import sys
import time
from datetime import date

import pyodbc

DEFAULT_CONNECTION = "DSN=Apache IoTDB DSN;Server=127.0.0.1;UID=root;PWD=root;Database=test;loglevel=4"
ROW_COUNT = 21
COLUMNS = {
    "time": "TIMESTAMP TIME",
    "flag": "BOOLEAN FIELD",
    "small": "INT32 FIELD",
    "large": "INT64 FIELD",
    "ratio": "FLOAT FIELD",
    "reading": "DOUBLE FIELD",
    "note": "TEXT FIELD",
    "place": "STRING FIELD",
    "payload": "BLOB FIELD",
    "seen": "TIMESTAMP FIELD",
    "checked": "DATE FIELD",
}


def sample_row(number: int, start_ms: int) -> list[object]:
    """Each of the last ten rows has a NULL in another column."""
    row: list[object] = [
        start_ms + number * 1000,
        number % 2 == 1,
        (number - 11) * 200_000_000,
        2**53 + number,
        number + 0.25,
        float(f"{number}.123456789"),
        f"设备运行正常{number}",
        f"北京{number}号车间",
        f"raw{number}".encode(),
        1_767_484_800_000 + number,
        date(2026, 1, number + 3),
    ]
    if number > 11:
        row[number - 11] = None
    return row


def literal(value: object) -> str:
    if value is None:
        return "NULL"
    if isinstance(value, bytes):
        return f"'{value.decode()}'"
    return f"'{value}'" if isinstance(value, (str, date)) else str(value).lower()


def expect(what: str, actual: object, expected: object) -> None:
    if type(actual) is not type(expected) or actual != expected:
        sys.exit(f"{what} is {actual!r}, not {expected!r}")


def run_scenario(connection_string: str) -> None:
    connection = pyodbc.connect(connection_string)
    print("Driver:", connection.getinfo(pyodbc.SQL_DRIVER_NAME))

    with connection.cursor() as cursor:
        columns = ", ".join(f"{name} {definition}" for name, definition in COLUMNS.items())
        cursor.execute("CREATE DATABASE IF NOT EXISTS test")
        cursor.execute("use test")
        cursor.execute("DROP TABLE IF EXISTS fullTable")
        cursor.execute(f"CREATE TABLE fullTable ({columns}) WITH (TTL=315360000000)")

    # Rows older than the table's TTL are refused, so the times follow the clock.
    start_ms = (int(time.time()) - ROW_COUNT) * 1000
    written = [sample_row(number, start_ms) for number in range(1, ROW_COUNT + 1)]
    with connection.cursor() as cursor:
        for row in written:
            cursor.execute(f"INSERT INTO fulltable VALUES ({', '.join(map(literal, row))})")
            expect("The row count of an insert", cursor.rowcount, 1)
            connection.commit()

    with connection.cursor() as cursor:
        cursor.execute("select * from fulltable")
        expect("The list of columns", [column[0] for column in cursor.description], list(COLUMNS))
        rows = cursor.fetchall()
    connection.close()

    expect("The number of rows", len(rows), ROW_COUNT)
    for number, (row, sent) in enumerate(zip(rows, written), 1):
        print(*map(literal, row), sep="\t")
        for name, actual, expected in zip(COLUMNS, row, sent):
            expect(f"{name} of row {number}", actual, expected)
    print(len(rows), "rows, every value as written")


if __name__ == "__main__":
    run_scenario(sys.argv[1] if len(sys.argv) > 1 else DEFAULT_CONNECTION)
