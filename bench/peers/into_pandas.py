"""Reads the benchmark table into a DataFrame, with arrow-odbc or with the official client. See table.h."""

import json
import os
import sys
import time
from collections.abc import Callable

import numpy
import pandas

QUERY = "SELECT * FROM readings"
TYPES = ["<i8", "S16", "S16", "<f8", "<f4", "<i8", "<i4", "u1", "S16"]


def with_arrow_odbc() -> Callable[[], pandas.DataFrame]:
    import arrow_odbc
    import pyarrow

    connection = arrow_odbc.connect(os.environ["BENCH_CONNECTION"] + ";Database=odbc_bench")

    def read() -> pandas.DataFrame:
        reader = connection.read_arrow_batches(QUERY)
        return pyarrow.Table.from_batches(reader, reader.schema).to_pandas()

    return read


def with_official_client() -> Callable[[], pandas.DataFrame]:
    from iotdb.table_session import TableSession, TableSessionConfig

    address = f"{os.environ['BENCH_HOST']}:{os.environ['BENCH_PORT']}"
    session = TableSession(TableSessionConfig(node_urls=[address], database="odbc_bench", time_zone="UTC"))
    return lambda: session.execute_query_statement(QUERY).todf()


def checksum_of(frame: pandas.DataFrame) -> int:
    hashes = numpy.zeros(len(frame), numpy.uint64)
    for name, kind in zip(frame.columns, TYPES, strict=True):
        column = frame[name]
        if pandas.api.types.is_datetime64_any_dtype(column):
            column = column.dt.as_unit("ms").astype("int64")
        values = column.to_numpy().astype(kind)
        is_text = kind.startswith("S")
        sizes = numpy.char.str_len(values) if is_text else numpy.full(len(frame), values.itemsize)
        words = values.view("<u8").reshape(-1, 2).T if is_text else [values.view(f"<u{values.itemsize}")]
        for index, word in enumerate(words):
            mixed = (hashes ^ word) * numpy.uint64(0x9E3779B97F4A7C15)
            hashes = numpy.where(sizes > 8 * index, mixed ^ mixed >> numpy.uint64(32), hashes)
        hashes += sizes.astype(numpy.uint64)
    return int(hashes.sum())


def main() -> None:
    read = {"arrow-odbc": with_arrow_odbc, "official": with_official_client}[sys.argv[1]]()
    wall, cpu = time.monotonic(), time.process_time()
    frame = read()
    times = {"wallSeconds": time.monotonic() - wall, "cpuSeconds": time.process_time() - cpu}
    print(json.dumps({"rows": len(frame), **times, "checksum": f"{checksum_of(frame):016x}"}))


main()
