"""A host for core.wasm, on wasmtime's Python package, that follows docs/reference/embedding.md.
It prints a query's rows as JSON arrays.

    python host.py CORE_WASM CONNECTION_STRING SQL

It grants plain sockets and the clock. The application's memory is this process's own, through ctypes.
"""

import ctypes
import json
import socket
import struct
import sys
import time
from collections.abc import Iterator

import wasmtime

HOST_FAILED, HOST_TIMED_OUT, HOST_REFUSED, HOST_NOT_FOUND, HOST_DENIED = -1, -2, -4, -5, -7
WAIT_FOREVER, CODE_PAGE_UTF8, COPY_LIST_HEADER_BYTES, COPY_ENTRY_BYTES = -1, 65001, 8, 24
SOCKET_ERRORS = {
    TimeoutError: HOST_TIMED_OUT,
    BlockingIOError: HOST_TIMED_OUT,
    ConnectionRefusedError: HOST_REFUSED,
    socket.gaierror: HOST_NOT_FOUND,
}

SQL_HANDLE_ENV, SQL_HANDLE_DBC, SQL_HANDLE_STMT = 1, 2, 3
SQL_SUCCESS, SQL_NO_DATA, SQL_NULL_DATA, SQL_NTS = 0, 100, -1, -3
SQL_ATTR_ODBC_VERSION, SQL_OV_ODBC3, SQL_DRIVER_NOPROMPT, SQL_C_CHAR = 200, 3, 0, 1
NARROW = 0
PIECE_BYTES = 4096


def seconds(timeout_ms: int) -> float | None:
    return None if timeout_ms == WAIT_FOREVER else timeout_ms / 1000


class Host:
    """Each public method but `call` is the import of that name."""

    def __init__(self, path: str) -> None:
        self._sockets: list[socket.socket] = []
        self._error = ""
        self._store = wasmtime.Store()
        module = wasmtime.Module.from_file(self._store.engine, path)
        imports = [wasmtime.Func(self._store, wanted.type, self._import(wanted.name)) for wanted in module.imports]
        self._exports = wasmtime.Instance(self._store, module, imports).exports(self._store)
        self._copy_list = self._exports["core_start"](self._store, 1, 8, 8)

    def call(self, name: str, *arguments: object) -> int:
        """A ctypes object is passed by its address."""
        values = [value if isinstance(value, int) else ctypes.addressof(value) for value in arguments]
        result = self._exports[name](self._store, *values)
        self.app_flush()
        return result

    def _import(self, name: str) -> object:
        def run(*arguments: int) -> int | None:
            if not hasattr(self, name):
                self._error = f"this host lacks {name}"
                return HOST_DENIED
            try:
                return getattr(self, name)(*arguments)
            except OSError as error:
                self._error = str(error)
                return SOCKET_ERRORS.get(type(error), HOST_FAILED)

        return run

    def _read(self, at: int, size: int) -> bytes:
        return bytes(self._exports["memory"].read(self._store, at, at + size))

    def _write(self, at: int, data: bytes) -> int:
        if data:
            self._exports["memory"].write(self._store, data, at)
        return len(data)

    def app_read(self, address: int, out: int, size: int, count: int, stride: int) -> None:
        self._write(out, b"".join(ctypes.string_at(address + i * stride, size) for i in range(count)))

    def app_measure(self, text: int, unit_bytes: int, max_units: int) -> int:
        ends = (i for i in range(max_units) if not any(ctypes.string_at(text + i * unit_bytes, unit_bytes)))
        return next(ends, max_units)

    def app_flush(self) -> None:
        (entries,) = struct.unpack("<I", self._read(self._copy_list, 4))
        listed = self._read(self._copy_list + COPY_LIST_HEADER_BYTES, entries * COPY_ENTRY_BYTES)
        for address, source, size, count, stride in struct.iter_unpack("<QIIII", listed):
            for i in range(count):
                ctypes.memmove(address + i * stride, self._read(source + i * size, size), size)
        self._write(self._copy_list, bytes(4))

    def socket_open(self, host: int, host_size: int, port: int, timeout_ms: int) -> int:
        opened = socket.create_connection((self._read(host, host_size).decode(), port), seconds(timeout_ms))
        opened.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        opened.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        self._sockets.append(opened)
        return len(self._sockets) - 1

    def socket_send(self, number: int, data: int, size: int, timeout_ms: int) -> int:
        self._sockets[number].settimeout(seconds(timeout_ms))
        return self._sockets[number].send(self._read(data, size))

    def socket_receive(self, number: int, out: int, capacity: int, timeout_ms: int) -> int:
        self._sockets[number].settimeout(seconds(timeout_ms))
        return self._write(out, self._sockets[number].recv(capacity))

    def socket_close(self, number: int) -> None:
        self._sockets[number].close()

    def error_text(self, out: int, capacity: int) -> int:
        text = self._error.encode()
        return self._write(out, text) if len(text) <= capacity else len(text)

    def clock_epoch_ms(self) -> int:
        return time.time_ns() // 1_000_000

    def clock_monotonic_ms(self) -> int:
        return time.monotonic_ns() // 1_000_000

    def zone_offset_seconds(self) -> int:
        return time.localtime().tm_gmtoff

    def code_page(self) -> int:
        return CODE_PAGE_UTF8

    def interrupt_take(self) -> int:
        return 0

    def log_append(self, *_: int) -> None:
        """This host keeps no log."""

    def recovery_note(self, *_: int) -> None:
        """A trap ends this program."""


class Handle:
    """From here on, this is an ordinary ODBC program."""

    def __init__(self, host: Host, kind: int, parent: int) -> None:
        result = ctypes.c_int64()
        if host.call("SQLAllocHandle", kind, parent, result) != SQL_SUCCESS:
            sys.exit("A handle could not be allocated")
        self.host, self.kind, self.number = host, kind, result.value

    def call(self, name: str, *arguments: object, has_wide_form: bool = False) -> int:
        result = self.host.call(name, *([NARROW] if has_wide_form else []), self.number, *arguments)
        if result < 0:
            state, message = ctypes.create_string_buffer(6), ctypes.create_string_buffer(PIECE_BYTES)
            self.host.call("SQLGetDiagRec", NARROW, self.kind, self.number, 1, state, 0, message, len(message), 0)
            sys.exit(f"{state.value.decode()} {message.value.decode(errors='replace')}")
        return result


def read_cell(statement: Handle, column: int) -> str | None:
    piece, length, text = ctypes.create_string_buffer(PIECE_BYTES), ctypes.c_int64(), b""
    while statement.call("SQLGetData", column, SQL_C_CHAR, piece, len(piece), length) != SQL_NO_DATA:
        if length.value == SQL_NULL_DATA:
            return None
        text += piece.raw[: min(length.value, len(piece) - 1)]
    return text.decode()


def query(host: Host, connection_string: str, sql: str) -> Iterator[list[str | None]]:
    environment = Handle(host, SQL_HANDLE_ENV, 0)
    environment.call("SQLSetEnvAttr", SQL_ATTR_ODBC_VERSION, SQL_OV_ODBC3, 0)
    connection = Handle(host, SQL_HANDLE_DBC, environment.number)
    request = ctypes.create_string_buffer(connection_string.encode())
    connection.call("SQLDriverConnect", 0, request, SQL_NTS, 0, 0, 0, SQL_DRIVER_NOPROMPT, has_wide_form=True)

    statement, columns = Handle(host, SQL_HANDLE_STMT, connection.number), ctypes.c_int16()
    statement.call("SQLExecDirect", ctypes.create_string_buffer(sql.encode()), SQL_NTS, has_wide_form=True)
    statement.call("SQLNumResultCols", columns)
    while columns.value > 0 and statement.call("SQLFetch") != SQL_NO_DATA:
        yield [read_cell(statement, column + 1) for column in range(columns.value)]
    connection.call("SQLDisconnect")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    for row in query(Host(sys.argv[1]), sys.argv[2], sys.argv[3]):
        print(json.dumps(row, ensure_ascii=False))
