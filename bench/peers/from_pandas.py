"""Writes a frame with to_sql into a new table, at the SQLAlchemy URL in BENCH_URL, and checks what was stored."""

import json
import os
import sys
import time

import numpy
import pandas
import sqlalchemy
from sqlalchemy.schema import CreateSchema, DropSchema

SCHEMA = "odbc_bench_frame"
DEVICES = 100


def frame_of(rows: int) -> pandas.DataFrame:
    """With the columns of the benchmark table."""
    counter = numpy.arange(rows)
    random = numpy.random.default_rng(1)
    columns = {
        "time": pandas.to_datetime(1767225600000 + counter // DEVICES * 1000, unit="ms"),
        "site": [f"site-{row % 10}" for row in range(rows)],
        "device": [f"device-{row % DEVICES}" for row in range(rows)],
        "temperature": random.normal(20, 5, rows),
        "humidity": random.random(rows, numpy.float32),
        "counter": counter,
        "code": random.integers(0, 1000, rows, numpy.int32),
        "running": random.random(rows) < 0.5,
        "state": [f"state-{row // DEVICES % 17}" for row in range(rows)],
    }
    return pandas.DataFrame(columns)


def main() -> None:
    frame = frame_of(int(sys.argv[1]))
    engine = sqlalchemy.create_engine(os.environ["BENCH_URL"].format(schema=SCHEMA, **os.environ))
    with engine.begin() as connection:
        connection.execute(DropSchema(SCHEMA, cascade=True, if_exists=True))
        connection.execute(CreateSchema(SCHEMA))
    # IoTDB sets up a database at its first write, and PostgreSQL's is set up already.
    frame[:DEVICES].to_sql("earlier", engine, index=False)

    wall, cpu = time.monotonic(), time.process_time()
    frame.to_sql("readings", engine, index=False)
    times = {"wallSeconds": time.monotonic() - wall, "cpuSeconds": time.process_time() - cpu}

    stored = pandas.read_sql_table("readings", engine, schema=SCHEMA).astype(frame.dtypes.to_dict())
    with engine.begin() as connection:
        connection.execute(DropSchema(SCHEMA, cascade=True))
    pandas.testing.assert_frame_equal(stored.sort_values("counter", ignore_index=True), frame, check_exact=True)
    print(json.dumps({"rows": len(stored), **times}))


main()
