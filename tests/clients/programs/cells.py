"""What the Python programs share: their arguments, input and output. See ../support/client-suite.ts."""

import sys
from ctypes import c_float
from datetime import date, datetime

NULL = "\\N"
PARSERS = {
    "BLOB": bytes.fromhex,
    "BOOLEAN": lambda text: text == "1",
    "DATE": date.fromisoformat,
    "DATETIME": datetime.fromisoformat,
    "DOUBLE": float,
    "FLOAT": lambda text: c_float(float(text)).value,
    "INT32": int,
    "INT64": int,
    "STRING": str,
    "TEXT": str,
    "TIMESTAMP": int,
}

command, connection_string, argument = sys.argv[1:]
types, *_lines = [line.rstrip("\n").split("\t") for line in sys.stdin]
rows = [[None if cell == NULL else PARSERS[kind](cell) for kind, cell in zip(types, line)] for line in _lines]


def _text(value):
    if value is None:
        return NULL
    if isinstance(value, bytes):
        return value.hex()
    return str(int(value) if isinstance(value, bool) else value)


def show(result):
    for row in result:
        print("\t".join(map(_text, row)))
