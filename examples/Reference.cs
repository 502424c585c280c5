// The reference scenario through System.Data.Odbc. It replaces the table test.fulltable.
//
//   mcs -r:System.Data.dll Reference.cs
//   mono Reference.exe [CONNECTION_STRING]

using System;
using System.Collections;
using System.Data.Odbc;
using System.Globalization;
using System.Linq;
using System.Text;

static class Reference
{
    const string DefaultConnection = "DSN=Apache IoTDB DSN;Server=127.0.0.1;UID=root;PWD=root;Database=test;loglevel=4";
    const int RowCount = 21;

    static readonly string[] Columns =
    {
        "time TIMESTAMP TIME", "flag BOOLEAN FIELD", "small INT32 FIELD", "large INT64 FIELD", "ratio FLOAT FIELD",
        "reading DOUBLE FIELD", "note TEXT FIELD", "place STRING FIELD", "payload BLOB FIELD", "seen TIMESTAMP FIELD",
        "checked DATE FIELD",
    };

    // Each of the last ten rows has a NULL in another column.
    static object[] SampleRow(int number, long startMs)
    {
        object[] row =
        {
            startMs + number * 1000,
            number % 2 == 1,
            (number - 11) * 200000000,
            9007199254740992L + number,
            number + 0.25f,
            double.Parse(number + ".123456789", CultureInfo.InvariantCulture),
            "设备运行正常" + number,
            "北京" + number + "号车间",
            Encoding.UTF8.GetBytes("raw" + number),
            1767484800000L + number,
            new DateTime(2026, 1, number + 3),
        };
        if (number > 11) row[number - 11] = null;
        return row;
    }

    static string Literal(object value)
    {
        if (value == null) return "NULL";
        if (value is string) return "'" + value + "'";
        if (value is byte[]) return Literal(Encoding.UTF8.GetString((byte[])value));
        if (value is DateTime) return Literal(((DateTime)value).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture));
        return Convert.ToString(value, CultureInfo.InvariantCulture).ToLowerInvariant();
    }

    // Values of different types are never equal here.
    static void Expect(string what, object actual, object expected)
    {
        if (StructuralComparisons.StructuralEqualityComparer.Equals(actual, expected)) return;
        throw new InvalidOperationException(
            $"{what} is {Literal(actual)} ({actual?.GetType()}), not {Literal(expected)} ({expected?.GetType()})");
    }

    static int Execute(OdbcConnection connection, string sql)
    {
        using (var command = new OdbcCommand(sql, connection)) return command.ExecuteNonQuery();
    }

    static void Write(OdbcConnection connection, long startMs)
    {
        Execute(connection, "CREATE DATABASE IF NOT EXISTS test");
        Execute(connection, "use test");
        Execute(connection, "DROP TABLE IF EXISTS fullTable");
        Execute(connection, $"CREATE TABLE fullTable ({string.Join(", ", Columns)}) WITH (TTL=315360000000)");
        for (int number = 1; number <= RowCount; number++)
        {
            string values = string.Join(", ", SampleRow(number, startMs).Select(Literal));
            Expect("The row count of an insert", Execute(connection, $"INSERT INTO fulltable VALUES ({values})"), 1);
        }
    }

    static void ReadBack(OdbcConnection connection, long startMs)
    {
        using (var command = new OdbcCommand("select * from fulltable", connection))
        using (OdbcDataReader reader = command.ExecuteReader())
        {
            Expect("The number of columns", reader.FieldCount, Columns.Length);
            for (int i = 0; i < Columns.Length; i++) Expect($"Name {i + 1}", reader.GetName(i), Columns[i].Split(' ')[0]);

            int number = 0;
            while (reader.Read())
            {
                object[] row = Columns.Select((_, i) => reader.IsDBNull(i) ? null : reader.GetValue(i)).ToArray();
                Console.WriteLine(string.Join("\t", row.Select(Literal)));
                object[] sent = SampleRow(++number, startMs);
                for (int i = 0; i < row.Length; i++) Expect($"{reader.GetName(i)} of row {number}", row[i], sent[i]);
            }
            Expect("The number of rows", number, RowCount);
            Console.WriteLine($"{number} rows, every value as written");
        }
    }

    static int Main(string[] args)
    {
        try
        {
            using (var connection = new OdbcConnection(args.Length > 0 ? args[0] : DefaultConnection))
            {
                connection.Open();
                Console.WriteLine("Driver: " + connection.Driver);
                // Rows older than the table's TTL are refused, so the times follow the clock.
                long startMs = (DateTimeOffset.UtcNow.ToUnixTimeSeconds() - RowCount) * 1000;
                Write(connection, startMs);
                ReadBack(connection, startMs);
            }
            return 0;
        }
        catch (Exception error)
        {
            Console.Error.WriteLine(error);
            return 1;
        }
    }
}
