using CsvHelper;
using SisrPhase.Cli.Text;

namespace SisrPhase.Cli.Tables;

/// <summary>One CSV file in memory. Pictures are drawn from tables alone, so they can be drawn again from the files.</summary>
internal sealed class Table(string name, params string[] columns)
{
    private readonly List<object?[]> rows = [];

    public string Name => name;

    public string FileName => FileOf(name);

    public IReadOnlyList<string> Columns => columns;

    public int Count => rows.Count;

    /// <summary>A column as numbers, with NaN for an empty cell.</summary>
    public double[] this[string column] => Column(column, cell => cell is double number && double.IsFinite(number) ? number : Csv.Number(Csv.Format(cell)));

    public static string FileOf(string tableName) => $"{tableName}.csv";

    public static Table Read(string path)
    {
        using CsvReader reader = CsvReader.FromText(TextFile.Read(path, 512 * TextFile.Megabyte), new CsvReaderOptions { Separator = ',' });
        try
        {
            var table = new Table(Path.GetFileNameWithoutExtension(path), [.. reader.Headers]);
            while (reader.Read())
            {
                table.rows.Add(reader.FieldCount == table.Columns.Count
                    ? [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetString)]
                    : throw new UsageException($"{path}, row {reader.RowNumber}: there are {reader.FieldCount} cells, but the header has {table.Columns.Count}."));
            }

            return table;
        }
        catch (CsvFormatException error)
        {
            throw new UsageException($"{path}: {error.Message}");
        }
    }

    /// <summary>Adds a row of numbers, text, truth values and nulls.</summary>
    public Table Add(params object?[] cells)
    {
        rows.Add(cells.Length == columns.Length ? cells : throw new ArgumentException($"{name} has {columns.Length} columns, not {cells.Length}."));
        return this;
    }

    public Table AddRows<T>(IEnumerable<T> items, Func<T, object?[]> row) => items.Aggregate(this, (table, item) => table.Add(row(item)));

    public string[] Text(string column) => Column(column, Csv.Format);

    /// <summary>The rows that have this value in a column.</summary>
    public Table Where(string column, object value)
    {
        string wanted = Csv.Format(value);
        return new Table(name, columns).AddRows(rows.Zip(Text(column)).Where(row => row.Second == wanted), row => row.First);
    }

    public void WriteTo(Stream stream)
    {
        using CsvWriter writer = Csv.Writer(stream);
        writer.WriteRow([.. columns]);
        rows.ForEach(row => writer.WriteRow(row));
    }

    private T[] Column<T>(string column, Func<object?, T> read) => Array.IndexOf(columns, column) is >= 0 and int index
        ? [.. rows.Select(row => read(row[index]))]
        : throw new UsageException($"{FileName} has no column '{column}'.");
}
