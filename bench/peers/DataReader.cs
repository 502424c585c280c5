// Reads the benchmark table with a DataReader, as programs do: IsDBNull and then GetValue. table.h defines the checksum.
using System;
using System.Data.Odbc;
using System.Diagnostics;

static class DataReader
{
    static ulong Mix(ulong hash, ulong word)
    {
        hash = (hash ^ word) * 0x9E3779B97F4A7C15;
        return hash ^ hash >> 32;
    }

    static ulong HashText(ulong hash, string ascii)
    {
        for (int at = 0; at < ascii.Length; at += 8)
        {
            ulong word = 0;
            for (int i = Math.Min(at + 8, ascii.Length) - 1; i >= at; i--) word = word << 8 | ascii[i];
            hash = Mix(hash, word);
        }
        return hash + (ulong)ascii.Length;
    }

    static ulong HashCell(ulong hash, object value) => value switch
    {
        long number => Mix(hash, (ulong)number) + 8,
        int number => Mix(hash, (uint)number) + 4,
        double number => Mix(hash, BitConverter.DoubleToUInt64Bits(number)) + 8,
        float number => Mix(hash, BitConverter.SingleToUInt32Bits(number)) + 4,
        bool flag => Mix(hash, flag ? 1ul : 0) + 1,
        _ => HashText(hash, (string)value),
    };

    static void Main(string[] arguments)
    {
        using var connection = new OdbcConnection(Environment.GetEnvironmentVariable("BENCH_CONNECTION") + ";Database=odbc_bench;BoolsAsChar=0");
        connection.Open();
        var (watch, cpu) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        ulong rows = 0, checksum = 0;
        using (var reader = new OdbcCommand(arguments[0], connection).ExecuteReader())
        {
            for (; reader.Read(); rows++)
            {
                ulong hash = 0;
                for (int i = 0; i < reader.FieldCount; i++) hash = reader.IsDBNull(i) ? 0 : HashCell(hash, reader.GetValue(i));
                checksum += hash;
            }
        }
        var times = $"\"wallSeconds\": {watch.Elapsed.TotalSeconds}, \"cpuSeconds\": {(Environment.CpuUsage.TotalTime - cpu).TotalSeconds}";
        Console.WriteLine($"{{\"rows\": {rows}, {times}, \"checksum\": \"{checksum:x16}\"}}");
    }
}
