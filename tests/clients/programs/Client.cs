// See ../support/client-suite.ts.
using System;
using System.Collections;
using System.Data;
using System.Data.Common;
using System.Data.Odbc;
using System.Globalization;
using System.IO;
using System.Linq;
using System.Reflection;

#if NET
static class Schema
{
    public static DataTable Get(OdbcConnection connection, string collection, params string[] restrictions) =>
        connection.GetSchema(collection, restrictions);
}
#else
// Mono's OdbcConnection.GetSchema throws with any driver, because its assembly lacks the resource that lists the collections.
// So this gives a list to the class behind GetSchema, which makes the ODBC calls.
static class Schema
{
    static readonly string[] Collections = { "Tables", "Columns", "Indexes", "DataTypes", "DataSourceInformation", "ReservedWords" };

    static Stream ListCollections()
    {
        var set = new DataSet();
        DataTable list = set.Tables.Add("MetaDataCollections");
        foreach (string name in new[] { "CollectionName", "PopulationMechanism", "PopulationString", "MinimumVersion", "MaximumVersion" })
            list.Columns.Add(name);
        list.Columns.Add("NumberOfRestrictions", typeof(int));
        foreach (string name in Collections)
        {
            list.Rows.Add(name, "PrepareCollection", null, null, null, 4);
            DataTable table = set.Tables.Add(name);
            foreach (FieldInfo field in typeof(DbMetaDataColumnNames).GetFields()) table.Columns.Add(field.Name);
            table.Columns.Add("SQLType");
        }
        set.Tables["DataSourceInformation"].Rows.Add();
        var stream = new MemoryStream();
        set.WriteXml(stream, XmlWriteMode.WriteSchema);
        stream.Position = 0;
        return stream;
    }

    public static DataTable Get(OdbcConnection connection, string collection, params string[] restrictions)
    {
        Type type = typeof(OdbcConnection).Assembly.GetType("System.Data.Odbc.OdbcMetaDataFactory");
        object[] arguments = { ListCollections(), connection.ServerVersion, connection.ServerVersion, connection };
        object factory = Activator.CreateInstance(type, BindingFlags.Instance | BindingFlags.NonPublic, null, arguments, null);
        return (DataTable)type.GetMethod("GetSchema").Invoke(factory, new object[] { connection, collection, restrictions });
    }
}
#endif

static class Client
{
    static string[] types;

    static string Text(object value)
    {
        if (value is DBNull) return "\\N";
        if (value is bool flag) return flag ? "1" : "0";
        if (value is byte[] bytes) return BitConverter.ToString(bytes).Replace("-", "");
        if (value is float single) return single.ToString("G9");
        if (value is double real) return real.ToString("G17");
        if (value is DateTime moment) return moment.ToString(moment == moment.Date ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.fffffff");
        return value.ToString();
    }

    static void Show(IEnumerable cells) => Console.WriteLine(string.Join("\t", cells.Cast<object>().Select(Text)));

    static void Show(DataTable table, params string[] columns)
    {
        foreach (DataRow row in table.Rows) Show(columns.Length == 0 ? row.ItemArray : columns.Select(name => row[name]));
    }

    static object Parse(string cell, int index)
    {
        if (cell == "\\N") return DBNull.Value;
        switch (types.ElementAtOrDefault(index))
        {
            case "BLOB": return Enumerable.Range(0, cell.Length / 2).Select(i => Convert.ToByte(cell.Substring(2 * i, 2), 16)).ToArray();
            case "BOOLEAN": return cell == "1";
            case "DATE": case "DATETIME": return DateTime.Parse(cell);
            case "DECIMAL": return decimal.Parse(cell);
            case "DOUBLE": return double.Parse(cell);
            case "FLOAT": return float.Parse(cell);
            case "INT32": return int.Parse(cell);
            case "INT64": case "TIMESTAMP": return long.Parse(cell);
            default: return cell;
        }
    }

    static OdbcCommand Bind(OdbcCommand command, object[] row)
    {
        command.Parameters.Clear();
        foreach (object value in row ?? new object[0]) command.Parameters.AddWithValue("", value);
        return command;
    }

    static void ShowRows(OdbcCommand command, CommandBehavior behavior)
    {
        using (OdbcDataReader reader = command.ExecuteReader(behavior))
            while (reader.Read())
                Show(Enumerable.Range(0, reader.FieldCount).Select(i => reader.IsDBNull(i) ? DBNull.Value : reader.GetValue(i)));
    }

    // Each edit is a line of input: a row's number and then "delete", or a column and its new value. "add" has a row's cells.
    // A line "meanwhile" has SQL that runs after the rows were read.
    static void Edit(OdbcDataAdapter adapter, object[][] edits)
    {
        var builder = new OdbcCommandBuilder(adapter);
        var table = new DataTable();
        adapter.Fill(table);
        foreach (object[] edit in edits)
        {
            if (edit[0].Equals("meanwhile")) new OdbcCommand((string)edit[1], adapter.SelectCommand.Connection).ExecuteNonQuery();
            else if (edit[0].Equals("add")) table.Rows.Add(edit.Skip(1).ToArray());
            else if (edit[1].Equals("delete")) table.Rows[Convert.ToInt32(edit[0])].Delete();
            else table.Rows[Convert.ToInt32(edit[0])][(string)edit[1]] = edit[2];
        }
        Show(new object[] { adapter.Update(table) });
        builder.Dispose();
    }

    static void ShowTransactions(OdbcConnection connection, string write)
    {
        using (OdbcTransaction transaction = connection.BeginTransaction())
        {
            Show(new object[] { transaction.IsolationLevel, transaction.Connection == connection });
            transaction.Rollback();
        }
        using (OdbcTransaction transaction = connection.BeginTransaction())
        {
            new OdbcCommand(write, connection, transaction).ExecuteNonQuery();
            try { transaction.Rollback(); }
            catch (OdbcException error) { Show(new object[] { error.Errors[0].SQLState }); }
        }
    }

    static void Run(OdbcConnection connection, string name, string argument, object[][] rows)
    {
        var command = new OdbcCommand(argument, connection);
        var table = new DataTable();
        switch (name)
        {
            case "tables":
                Show(Schema.Get(connection, "Tables", argument), "TABLE_CAT", "TABLE_NAME", "TABLE_TYPE");
                break;
            case "columns":
                Show(Schema.Get(connection, "Columns", argument, null, "readings"), "COLUMN_NAME", "TYPE_NAME");
                break;
            case "indexes":
                Show(Schema.Get(connection, "Indexes", argument, null, "readings"), "INDEX_NAME", "COLUMN_NAME");
                break;
            case "schema":
                string[] words = argument.Split(' ');
                Show(Schema.Get(connection, words[0]), words.Skip(1).ToArray());
                break;
            case "read":
                ShowRows(Bind(command, rows.FirstOrDefault()), CommandBehavior.Default);
                break;
            case "sequential":
                ShowRows(command, CommandBehavior.SequentialAccess);
                break;
            case "fill":
                new OdbcDataAdapter(command) { MissingSchemaAction = MissingSchemaAction.AddWithKey }.Fill(table);
                Show(table);
                break;
            case "load":
                foreach (string query in argument.Split('|'))
                {
                    table = new DataTable();
                    using (OdbcDataReader reader = new OdbcCommand(query, connection).ExecuteReader(CommandBehavior.KeyInfo))
                        table.Load(reader);
                    Show(new object[] { table.Rows.Count, table.PrimaryKey.Length });
                }
                break;
            case "plain-fill":
                new OdbcDataAdapter(command).Fill(table);
                Show(table);
                break;
            case "plain-load":
                using (OdbcDataReader reader = command.ExecuteReader())
                    table.Load(reader);
                Show(table);
                break;
            case "edit":
                Edit(new OdbcDataAdapter(command), rows);
                break;
            case "execute":
                Show(new object[] { command.ExecuteNonQuery() });
                break;
            case "transactions":
                ShowTransactions(connection, argument);
                break;
            case "keys":
                using (OdbcDataReader reader = command.ExecuteReader(CommandBehavior.SchemaOnly | CommandBehavior.KeyInfo))
                    Show(reader.GetSchemaTable(), "ColumnName", "DataType", "IsKey");
                break;
            case "write":
                using (command.Transaction = connection.BeginTransaction())
                {
                    foreach (object[] row in rows) Bind(command, row).ExecuteNonQuery();
                    command.Transaction.Commit();
                }
                break;
            case "update":
                var adapter = new OdbcDataAdapter($"SELECT * FROM {argument}", connection);
                adapter.InsertCommand = new OdbcCommandBuilder(adapter).GetInsertCommand();
                adapter.Fill(table);
                foreach (object[] row in rows) table.Rows.Add(row);
                adapter.Update(table);
                break;
            default:
                throw new ArgumentException(name);
        }
    }

    static int Main(string[] arguments)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        string[] lines = Console.In.ReadToEnd().Split('\n');
        types = lines[0].Split('\t');
        object[][] rows = lines.Skip(1).Where(line => line != "").Select(line => line.Split('\t').Select(Parse).ToArray()).ToArray();
        try
        {
            using (var connection = new OdbcConnection(arguments[1]))
            {
                connection.Open();
                Run(connection, arguments[0], arguments[2], rows);
            }
            return 0;
        }
        catch (Exception error)
        {
            // .NET would abort, and leave a core file.
            Console.Error.WriteLine(error);
            return 1;
        }
    }
}
