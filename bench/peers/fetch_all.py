"""Reads the benchmark table with pyodbc's fetchall. table.h defines the checksum."""

import json
import os
import struct
import sys
import time
from typing import Any

import pyodbc

FORMATS = ["<q", "", "", "<d", "<f", "<q", "<i", "<?", ""]
WORD = (1 << 64) - 1


def hash_of(row: Any) -> int:
    result = 0
    for value, form in zip(row, FORMATS, strict=True):
        cell = struct.pack(form, value) if form else value.encode()
        for at in range(0, len(cell), 8):
            result = (result ^ int.from_bytes(cell[at : at + 8], "little")) * 0x9E3779B97F4A7C15 & WORD
            result ^= result >> 32
        result = result + len(cell) & WORD
    return result


def main() -> None:
    connection = pyodbc.connect(os.environ["BENCH_CONNECTION"] + ";Database=odbc_bench;BoolsAsChar=0", autocommit=True)
    wall, cpu = time.monotonic(), time.process_time()
    rows = connection.execute(sys.argv[1]).fetchall()
    times = {"wallSeconds": time.monotonic() - wall, "cpuSeconds": time.process_time() - cpu}
    print(json.dumps({"rows": len(rows), **times, "checksum": f"{sum(map(hash_of, rows)) & WORD:016x}"}))


main()
