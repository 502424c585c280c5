import arrow_odbc
import pyarrow
from cells import argument, command, connection_string, rows, show, types

ARROW_TYPES = {
    "BLOB": pyarrow.binary(),
    "BOOLEAN": pyarrow.bool_(),
    "DATE": pyarrow.date32(),
    "DATETIME": pyarrow.timestamp("ms"),
    "DOUBLE": pyarrow.float64(),
    "FLOAT": pyarrow.float32(),
    "INT32": pyarrow.int32(),
    "INT64": pyarrow.int64(),
    "STRING": pyarrow.string(),
    "TEXT": pyarrow.string(),
    "TIMESTAMP": pyarrow.int64(),
}


def read(**options):
    parameters = [str(value) for row in rows for value in row]
    return connection.read_arrow_batches(argument, parameters=parameters or None, **options)


def show_batches(reader):
    for batch in reader:
        show(zip(*(column.to_pylist() for column in batch.columns)))


connection = arrow_odbc.connect(connection_string)
match command:
    case "read":
        show_batches(read())
    case "read_utf16":
        show_batches(read(batch_size=100, payload_text_encoding=arrow_odbc.TextEncoding.UTF16))
    case "describe":
        show([read().schema.types])
    case "insert":
        columns = [pyarrow.array(cells, ARROW_TYPES[kind]) for kind, cells in zip(types, zip(*rows))]
        table = pyarrow.table(columns, ["time"] + [f"c_{kind.replace('DATETIME', 'TIMESTAMP').lower()}" for kind in types[1:]])
        connection.insert_into_table(reader=table.to_reader(), table=argument, chunk_size=100)
    case _:
        raise ValueError(command)
