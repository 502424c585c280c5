import pyodbc
from cells import argument, command, connection_string, rows, show

connection = pyodbc.connect(connection_string)
with connection, connection.cursor() as cursor:
    match command:
        case "tables":
            show((row.table_cat, row.table_name, row.table_type) for row in cursor.tables(catalog=argument))
        case "read":
            show(cursor.execute(argument, *rows))
            connection.rollback()
        case "write" | "fast_executemany":
            cursor.fast_executemany = command == "fast_executemany"
            cursor.executemany(argument, rows)
        case "describe":
            show([[column[1].__name__ for column in cursor.execute(argument).description]])
        case "read_sql":
            import pandas

            # By default pandas makes doubles of integers that have a NULL among them; with nullable types it fails on bytes.
            frame = pandas.read_sql(argument.replace("c_blob,", ""), connection, dtype_backend="numpy_nullable")
            frame.insert(1, "c_blob", pandas.read_sql(argument, connection).iloc[:, 1])
            show(frame.astype(object).where(frame.notna(), None).itertuples(index=False))
        case _:
            raise ValueError(command)
connection.close()
